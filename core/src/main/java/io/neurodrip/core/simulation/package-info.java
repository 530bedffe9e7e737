/** A seeded, simulated patient whose truth is known. */
@NullMarked
package io.neurodrip.core.simulation;

import org.jspecify.annotations.NullMarked;
