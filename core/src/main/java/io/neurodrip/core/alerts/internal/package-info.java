/** The alerts that follow from the spectra of the EEG. Not API. */
@NullMarked
package io.neurodrip.core.alerts.internal;

import org.jspecify.annotations.NullMarked;
