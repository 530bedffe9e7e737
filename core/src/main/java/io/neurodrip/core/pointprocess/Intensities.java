package io.neurodrip.core.pointprocess;

import io.neurodrip.core.dictionary.Legend;
import java.util.List;

/**
 * Every atom's fit over one stretch of time.
 *
 * @param observed the seconds of it that were not masked
 * @param legend that of the one dictionary whose activations were fitted
 */
public record Intensities(
    double start, double end, double observed, Legend legend, List<AtomIntensity> atoms) {}
