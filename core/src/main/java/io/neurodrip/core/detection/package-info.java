/** From samples to activations and masks: conditioning, coding and masking, put together. */
@NullMarked
package io.neurodrip.core.detection;

import org.jspecify.annotations.NullMarked;
