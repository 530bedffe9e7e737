/** Finds the waveforms that recur in a signal and stand out from its background. */
@NullMarked
package io.neurodrip.core.discovery;

import org.jspecify.annotations.NullMarked;
