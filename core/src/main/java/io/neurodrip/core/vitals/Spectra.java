package io.neurodrip.core.vitals;

import java.util.List;
import org.apiguardian.api.API;

/**
 * Each channel's spectrum of the 2 s before a whole second.
 *
 * @param sound unknown where there was a fault
 * @param bridged with missing and clipped values bridged, as a seizure's may be
 */
@API(status = API.Status.INTERNAL)
public record Spectra(double time, List<Spectrum> sound, List<Spectrum> bridged) {}
