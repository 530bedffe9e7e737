/** Recordings in files, read as streams in constant memory. */
@NullMarked
package io.neurodrip.connectors.recordings;

import org.jspecify.annotations.NullMarked;
