/** Reads XDF, as LabRecorder saves it. */
@NullMarked
package io.neurodrip.connectors.recordings.xdf;

import org.jspecify.annotations.NullMarked;
