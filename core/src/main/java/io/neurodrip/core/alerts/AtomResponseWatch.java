package io.neurodrip.core.alerts;

import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.pointprocess.TruncatedGaussian;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Decides after each stimulus whether one response is as at its baseline, lost, or shifted.
 *
 * <p>Each other hypothesis has a CUSUM of log-likelihood ratios against the present one, and takes
 * over when that reaches a threshold. The way back needs evidence of its own, which is the
 * hysteresis. A baseline is only an estimate, so it is first moved towards the hypothesis that it
 * is compared with, by about its error.
 */
final class AtomResponseWatch {
  private static final int USUAL = 0;
  private static final int LOST = 1;

  /** In standard errors. */
  private static final double ALPHA_GUARD = 1;

  private static final double LATENCY_GUARD = 2;

  /** The share of the threshold that clears an alert. */
  private static final double CLEARING = 0.75;

  /** One stimulus adds at most this, so that a burst of events alone decides nothing. */
  private static final double MAX_STEP = 4;

  private static final int MAX_SHIFTS = 24;

  /** A response with no more jitter than this shows in the average of its trials. */
  private static final double LOCKED_JITTER = 0.035;

  /** A response, and the baseline as it is compared with it. */
  private record Hypothesis(
      double alpha, TruncatedGaussian kernel, double usualAlpha, TruncatedGaussian usualKernel) {}

  /** What has been seen since a CUSUM last stood at 0. */
  private static final class Run {
    double sum;
    double overLost;
    double stimuli;
    double events;
    double delays;
  }

  /**
   * What followed one stimulus.
   *
   * @param others the intensity at each delay from all but this stimulus
   * @param observed the start and end of each observed range of delays in turn
   */
  record Trial(double[] delays, double[] others, double[] observed) {
    double mass(DoubleBinaryOperator between) {
      return IntStream.range(0, observed.length / 2)
          .mapToDouble(i -> between.applyAsDouble(observed[2 * i], observed[2 * i + 1]))
          .sum();
    }

    double logLikelihood(double alpha, TruncatedGaussian kernel) {
      double sum = -alpha * mass(kernel::mass);
      for (int e = 0; e < delays.length; e++) {
        sum += Math.log(others[e] + alpha * kernel.density(delays[e]));
      }
      return sum;
    }
  }

  final Baseline baseline;
  private final List<Hypothesis> hypotheses = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private int present = USUAL;

  AtomResponseWatch(Baseline baseline, AlertRules rules) {
    this.baseline = baseline;
    double alpha = baseline.alpha();
    TruncatedGaussian kernel = baseline.kernel();
    Support support = kernel.support();
    hypotheses.add(new Hypothesis(alpha, kernel, alpha, kernel));
    double weak = alpha - ALPHA_GUARD * baseline.alphaError();
    hypotheses.add(new Hypothesis(rules.get(Limit.LOST_SHARE) * weak, kernel, weak, kernel));
    double guard = LATENCY_GUARD * baseline.latencyError();
    double least =
        Math.max(
            rules.get(Limit.SHIFT_SHARE) * Math.abs(kernel.mean()),
            Math.max(0.8 * kernel.deviation(), 3 * guard));
    // A jitter that was estimated too small would make ordinary answers look early or late.
    double sigma = kernel.sigma() + guard;
    double spacing = Math.max(1.2 * kernel.deviation(), support.width() / MAX_SHIFTS);
    double middle = (support.from() + support.to()) / 2;
    for (int side = -1; side <= 1; side += 2) {
      TruncatedGaussian guarded =
          TruncatedGaussian.nearest(kernel.m() + side * guard, sigma, support);
      for (double shift = least;
          Math.abs(kernel.mean() + side * shift - middle) < support.width() / 2;
          shift += Math.min(shift, spacing)) {
        TruncatedGaussian shifted =
            TruncatedGaussian.nearest(
                kernel.m() + side * shift, Math.max(sigma, Math.min(shift, spacing) / 2), support);
        hypotheses.add(new Hypothesis(alpha, shifted, alpha, guarded));
      }
    }
    hypotheses.forEach(hypothesis -> runs.add(new Run()));
  }

  boolean isUsual() {
    return present == USUAL;
  }

  /** The most evidence for any change. */
  double suspicion() {
    return runs.stream().mapToDouble(run -> run.sum).max().orElseThrow();
  }

  /** Takes a trial, and reports what it decides. */
  void add(Trial trial, double threshold, double time, String name, AlertBoard board) {
    double[] likelihoods =
        hypotheses.stream()
            .mapToDouble(one -> trial.logLikelihood(one.alpha, one.kernel))
            .toArray();
    int best = present;
    double most = 0;
    for (int h = 0; h < likelihoods.length; h++) {
      Hypothesis other = hypotheses.get(h == USUAL ? present : h);
      double usual =
          h == USUAL || present == USUAL
              ? trial.logLikelihood(other.usualAlpha, other.usualKernel)
              : Double.NaN;
      Run run = runs.get(h);
      double ofPresent = present == USUAL ? usual : likelihoods[present];
      run.sum += Math.min(MAX_STEP, (h == USUAL ? usual : likelihoods[h]) - ofPresent);
      run.overLost += likelihoods[h] - likelihoods[LOST];
      tally(run, trial, hypotheses.get(h).kernel);
      if (run.sum <= 0) {
        runs.set(h, new Run());
      } else if (run.sum >= (h == USUAL ? CLEARING : 1) * threshold
          && run.sum > most
          && (h == LOST || run.overLost > threshold / 2)) {
        best = h;
        most = run.sum;
      }
    }
    if (best != present) {
      announce(best, time, name, board);
      present = best;
      runs.replaceAll(run -> new Run());
    }
  }

  /** Counts the events near a kernel, less the background's, as evidence for people to read. */
  private void tally(Run run, Trial trial, TruncatedGaussian kernel) {
    double from = Math.max(kernel.support().from(), kernel.m() - 3 * kernel.sigma());
    double to = Math.min(kernel.support().to(), kernel.m() + 3 * kernel.sigma());
    double background =
        baseline.background()
            * trial.mass((start, end) -> Math.max(0, Math.min(to, end) - Math.max(from, start)));
    run.stimuli += trial.mass(kernel::mass);
    run.events -= background;
    run.delays -= background * (from + to) / 2;
    for (double delay : trial.delays) {
      run.events += delay >= from && delay <= to ? 1 : 0;
      run.delays += delay >= from && delay <= to ? delay : 0;
    }
  }

  private void announce(int next, double time, String name, AlertBoard board) {
    Run run = runs.get(next);
    double usual = baseline.kernel().mean();
    double latency = run.events >= 3 ? run.delays / run.events : hypotheses.get(next).kernel.mean();
    double size = run.events / run.stimuli;
    String label = baseline.label();
    boolean isLocked = baseline.kernel().deviation() <= LOCKED_JITTER;
    Subject lost = new Subject(AlertKind.RESPONSE_LOST, baseline.atom(), label, "");
    Subject shifted = new Subject(AlertKind.LATENCY_SHIFT, baseline.atom(), label, "");
    if (next == LOST) {
      Object[] evidence = {label, baseline.alpha(), Math.max(0, size), run.stimuli, name};
      board.clear(shifted, time, Observation.ATOM_WEAKER.say(evidence));
      board.report(Observation.ATOM_WEAKER.of(lost, time, evidence).locked(isLocked));
      return;
    }
    board.report(Observation.ATOM_BACK.of(lost, time, label, size, run.stimuli, name));
    board.report(
        next == USUAL
            ? Observation.ATOM_ON_TIME.of(shifted, time, label, 1000 * latency, run.stimuli, name)
            : Observation.ATOM_SHIFTED
                .of(shifted, time, label, 1000 * usual, 1000 * latency, run.stimuli, name)
                .locked(isLocked));
  }

  /**
   * Saves a watch, or restores one in its place. The hypotheses are derived from the baseline, and
   * another release or CPU may derive more or fewer; the evidence for shifts then starts again.
   */
  AtomResponseWatch transfer(StateTransfer state, AlertRules rules) {
    AtomResponseWatch moved = new AtomResponseWatch(baseline.transfer(state), rules);
    int savedPresent = state.integer(present);
    int count = state.version() >= 3 ? state.integer(runs.size()) : moved.runs.size();
    moved.present = Math.min(savedPresent, moved.runs.size() - 1);
    for (int h = 0; h < count; h++) {
      Run from = runs.get(Math.min(h, runs.size() - 1));
      Run to = h <= LOST || count == moved.runs.size() ? moved.runs.get(h) : new Run();
      to.sum = state.real(from.sum);
      to.overLost = state.real(from.overLost);
      to.stimuli = state.real(from.stimuli);
      to.events = state.real(from.events);
      to.delays = state.real(from.delays);
    }
    return moved;
  }
}
