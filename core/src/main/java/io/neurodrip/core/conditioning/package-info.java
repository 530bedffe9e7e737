/** From an amplifier's samples to the signal that atoms describe. Every step is causal. */
@NullMarked
package io.neurodrip.core.conditioning;

import org.jspecify.annotations.NullMarked;
