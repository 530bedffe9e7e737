/** Stimulus-locked epochs: running averages with their alerts, and single trials for a decoder. */
@NullMarked
package io.neurodrip.core.epochs;

import org.jspecify.annotations.NullMarked;
