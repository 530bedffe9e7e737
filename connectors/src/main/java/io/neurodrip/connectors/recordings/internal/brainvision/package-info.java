/** Reads BrainVision's header, marker and data files. */
@NullMarked
package io.neurodrip.connectors.recordings.internal.brainvision;

import org.jspecify.annotations.NullMarked;
