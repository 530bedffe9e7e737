/** The trends of the EEG as a whole: spectra, amplitude and suppression. Not API. */
@NullMarked
package io.neurodrip.core.vitals.internal;

import org.jspecify.annotations.NullMarked;
