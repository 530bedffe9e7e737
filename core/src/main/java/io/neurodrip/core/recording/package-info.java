/** What a recording is made of, and what is found in it. Times are seconds from its sample 0. */
@NullMarked
package io.neurodrip.core.recording;

import org.jspecify.annotations.NullMarked;
