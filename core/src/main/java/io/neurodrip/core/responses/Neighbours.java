package io.neurodrip.core.responses;

import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** How often other stimuli, of any label, lie at each lag around the trials of one label. */
final class Neighbours {
  private static final int MAX_LABELS = 16;

  private final Timescale scale;

  /** By label, a count per frame of lag, from minus the span to plus the span. */
  private final Map<String, double[]> counts = new TreeMap<>();

  private double trials;

  Neighbours(Timescale scale) {
    this.scale = scale;
  }

  private double[] blank() {
    return new double[2 * scale.length() + 1];
  }

  /** Takes a trial's stimulus, and those near it. */
  void add(Stimulus stimulus, Collection<Stimulus> around, double weight) {
    trials += weight;
    for (Stimulus other : around) {
      double place = (other.onset() - stimulus.onset()) * scale.rate() + scale.length();
      if (place >= 0
          && place < 2 * scale.length()
          && !other.equals(stimulus)
          && LabelSlots.admit(
              counts, other.label(), MAX_LABELS, lags -> Arrays.stream(lags).sum())) {
        double[] lags = counts.computeIfAbsent(other.label(), label -> blank());
        lags[(int) place] += weight * (1 - place % 1);
        lags[(int) place + 1] += weight * (place % 1);
      }
    }
  }

  /** The stimuli of a label per trial that come so many frames after the trial's own. */
  double at(String label, int lag) {
    double[] lags = counts.get(label);
    return lags == null || Math.abs(lag) > scale.length() ? 0 : lags[lag + scale.length()] / trials;
  }

  /** The stimuli of a label per trial, at any lag. */
  double total(String label) {
    return Arrays.stream(counts.getOrDefault(label, new double[0])).sum() / Math.max(trials, 1e-9);
  }

  Set<String> labels() {
    return counts.keySet();
  }

  /** The stimuli per trial of all labels but one. */
  double totalBeside(String label) {
    return counts.keySet().stream()
        .filter(other -> !other.equals(label))
        .mapToDouble(this::total)
        .sum();
  }

  void transfer(StateTransfer state) {
    trials = state.real(trials);
    state.entries(
        counts,
        this::blank,
        lags -> {
          state.fill(lags);
          return lags;
        });
  }
}
