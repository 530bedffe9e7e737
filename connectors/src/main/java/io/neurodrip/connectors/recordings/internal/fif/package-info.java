/** Reads raw FIF files. */
@NullMarked
package io.neurodrip.connectors.recordings.internal.fif;

import org.jspecify.annotations.NullMarked;
