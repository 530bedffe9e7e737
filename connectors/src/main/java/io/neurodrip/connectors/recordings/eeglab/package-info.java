/** Reads EEGLAB's sets, in both of MATLAB's formats. */
@NullMarked
package io.neurodrip.connectors.recordings.eeglab;

import org.jspecify.annotations.NullMarked;
