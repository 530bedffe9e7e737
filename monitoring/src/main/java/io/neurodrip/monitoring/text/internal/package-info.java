/** Text whose Java form is not API. */
@NullMarked
package io.neurodrip.monitoring.text.internal;

import org.jspecify.annotations.NullMarked;
