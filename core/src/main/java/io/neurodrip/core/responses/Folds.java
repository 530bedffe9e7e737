package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A baseline's trials, added up in a few folds so that each fold can be scored with the template of
 * the others. New trials wait in a batch, which joins the lightest fold or is dropped.
 */
final class Folds {
  static final int COUNT = 5;

  /** A batch is a share of the baseline so far, within these bounds. */
  private static final int MIN_BATCH = 2;

  private static final int MAX_BATCH = 40;

  final List<TrialSums> all = new ArrayList<>();
  private final Timescale scale;
  private final int channels;
  private TrialSums batch;

  Folds(Timescale scale, int channels) {
    this.scale = scale;
    this.channels = channels;
    batch = blank();
  }

  private TrialSums blank() {
    return new TrialSums(scale.trialLength(), channels);
  }

  void addToBatch(Matrix trial, BitSet used, double weight) {
    batch.add(trial, used, weight);
  }

  /**
   * Lets the batch join the baseline once it has a tenth as many trials, or half as many if the
   * baseline {@code isAmple}, and returns whether it has joined.
   */
  boolean takeBatch(boolean isAmple) {
    if (batch.trials < Math.max(MIN_BATCH, Math.min(MAX_BATCH, trials() / (isAmple ? 2 : 10)))) {
      return false;
    }
    if (all.size() < COUNT) {
      all.add(batch);
    } else {
      Collections.min(all, Comparator.comparingDouble(fold -> fold.weight)).add(batch);
    }
    dropBatch();
    return true;
  }

  void dropBatch() {
    batch = batch.trials == 0 ? batch : blank();
  }

  /**
   * Whether the batch holds far more trials than the baseline. A doubt that they could not settle
   * is then that baseline's own error.
   */
  boolean isOutgrown() {
    return batch.trials > 2 * trials();
  }

  /** The trials of the baseline, without those of the batch. */
  int trials() {
    return all.stream().mapToInt(fold -> fold.trials).sum();
  }

  double weight() {
    return all.stream().mapToDouble(fold -> fold.weight).sum();
  }

  /** The {@code wanted} channels for which every fold holds trials. */
  BitSet learned(BitSet wanted) {
    BitSet learned = (BitSet) wanted.clone();
    all.forEach(fold -> wanted.stream().filter(c -> !fold.has(c)).forEach(learned::clear));
    return learned;
  }

  /** The baseline's mean over the span. */
  Matrix mean() {
    TrialSums sums = blank();
    all.forEach(sums::add);
    return scale.span(sums.mean());
  }

  void transferFolds(StateTransfer state) {
    state.items(all, this::blank, fold -> fold.transfer(state));
  }

  void transferBatch(StateTransfer state) {
    batch.transfer(state);
  }
}
