/** Reads EDF and BDF, with their annotations. */
@NullMarked
package io.neurodrip.connectors.recordings.edf;

import org.jspecify.annotations.NullMarked;
