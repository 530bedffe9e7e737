package io.neurodrip.core.pointprocess;

import java.util.List;

/**
 * One atom's fit. What cannot be estimated is NaN.
 *
 * @param baseline events a second that no stimulus explains
 * @param nll the fit's negative log-likelihood
 */
public record AtomIntensity(
    int atom, int events, double baseline, double nll, List<Response> drivers) {}
