/** Reads raw FIF files. */
@NullMarked
package io.neurodrip.connectors.recordings.fif;

import org.jspecify.annotations.NullMarked;
