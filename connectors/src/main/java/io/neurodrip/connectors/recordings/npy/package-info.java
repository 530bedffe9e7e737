/** Reads a NumPy array of channels by samples. */
@NullMarked
package io.neurodrip.connectors.recordings.npy;

import org.jspecify.annotations.NullMarked;
