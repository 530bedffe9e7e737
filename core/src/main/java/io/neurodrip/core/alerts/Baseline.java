package io.neurodrip.core.alerts;

import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.pointprocess.TruncatedGaussian;
import io.neurodrip.core.state.StateTransfer;

/**
 * An atom's usual response to a label.
 *
 * @param stimuli how many it was learned from
 * @param background the atom's events a second that no stimulus explains
 * @param alphaError a standard error, as is {@code latencyError}
 */
public record Baseline(
    int atom,
    String label,
    int stimuli,
    double background,
    double alpha,
    double alphaError,
    TruncatedGaussian kernel,
    double latencyError) {
  static Baseline blank(Support support) {
    return new Baseline(0, "", 0, 1, 1, 0, TruncatedGaussian.nearest(0, 1, support), 0);
  }

  Baseline transfer(StateTransfer state) {
    return new Baseline(
        state.integer(atom),
        state.text(label),
        state.integer(stimuli),
        state.real(background),
        state.real(alpha),
        state.real(alphaError),
        new TruncatedGaussian(state.real(kernel.m()), state.real(kernel.sigma()), kernel.support()),
        state.real(latencyError));
  }
}
