package io.neurodrip.core.vitals.internal;

import java.util.List;

/**
 * Each channel's spectrum of the 2 s before a whole second.
 *
 * @param sound unknown where there was a fault
 * @param bridged with missing and clipped values bridged, as a seizure's may be
 */
public record Spectra(double time, List<Spectrum> sound, List<Spectrum> bridged) {}
