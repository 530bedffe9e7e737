package io.neurodrip.core.pointprocess;

import java.util.List;

/**
 * Every atom's fit over one stretch of time.
 *
 * @param observed the seconds of it that were not masked
 */
public record Intensities(double start, double end, double observed, List<AtomIntensity> atoms) {}
