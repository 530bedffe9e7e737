/** Reads BrainVision's header, marker and data files. */
@NullMarked
package io.neurodrip.connectors.recordings.brainvision;

import org.jspecify.annotations.NullMarked;
