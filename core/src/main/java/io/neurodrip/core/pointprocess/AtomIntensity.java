package io.neurodrip.core.pointprocess;

import java.util.List;

/**
 * One atom's fit. What cannot be estimated is NaN.
 *
 * @param baseline events a second that no stimulus explains
 * @param nll the fit's negative log-likelihood
 * @param judgedFrom if above 0, the atom was made from the data before this time, which is left out
 */
public record AtomIntensity(
    int atom,
    int events,
    double baseline,
    double nll,
    Goodness goodness,
    double judgedFrom,
    List<Response> drivers) {
  AtomIntensity judged(double cutoff, double suppressionCutoff) {
    List<Response> judged =
        drivers.stream().map(response -> response.judged(cutoff, suppressionCutoff)).toList();
    return new AtomIntensity(atom, events, baseline, nll, goodness, judgedFrom, judged);
  }
}
