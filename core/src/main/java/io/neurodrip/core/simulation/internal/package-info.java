/** Simulations for the demo and the tests. Not API. */
@NullMarked
package io.neurodrip.core.simulation.internal;

import org.jspecify.annotations.NullMarked;
