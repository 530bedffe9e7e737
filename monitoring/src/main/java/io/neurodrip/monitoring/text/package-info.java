/** Results for a terminal. */
@NullMarked
package io.neurodrip.monitoring.text;

import org.jspecify.annotations.NullMarked;
