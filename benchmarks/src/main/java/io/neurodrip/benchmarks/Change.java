package io.neurodrip.benchmarks;

import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A known change that is made to a real recording's response, from one of its stimuli on. */
enum Change {
  /** Each stimulus moves to a random time before the next, so nothing follows it any more. */
  LOST(AlertKind.RESPONSE_LOST),

  /** Each stimulus moves 50 ms earlier. */
  LATER(AlertKind.LATENCY_SHIFT),

  /** After each stimulus, 60% of the recording's own response is taken away. */
  WEAKER(AlertKind.RESPONSE_LOST),
  /** The recording's own response is taken away from 250 ms on, so that its early waves stay. */
  LATE_PART_LOST(AlertKind.RESPONSE_LOST);

  private static final double RESPONSE_SECONDS = 1;

  final AlertKind kind;

  Change(AlertKind kind) {
    this.kind = kind;
  }

  Signal apply(Signal signal, String label, double from, SplittableRandom random) {
    if (this == WEAKER || this == LATE_PART_LOST) {
      return weakened(
          signal, label, from, this == WEAKER ? time -> 0.6 : time -> time < 0.25 ? 0 : 1);
    }
    double[] onsets = signal.onsets(label);
    List<Stimulus> moved = new ArrayList<>(signal.stimuli());
    moved.removeIf(one -> one.label().equals(label) && one.onset() >= from);
    for (int i = 0; i < onsets.length; i++) {
      double next = i + 1 < onsets.length ? onsets[i + 1] : 2 * onsets[i] - onsets[i - 1];
      if (onsets[i] >= from) {
        moved.add(
            new Stimulus(
                this == LATER ? onsets[i] - 0.05 : random.nextDouble(onsets[i], next), label));
      }
    }
    return signal.with(moved);
  }

  /** The response is found by least squares over all labels at once, at the recording's rate. */
  private static Signal weakened(
      Signal signal, String label, double from, DoubleUnaryOperator shareAt) {
    double sfreq = signal.layout().sfreq();
    int length = (int) (RESPONSE_SECONDS * sfreq);
    int channels = signal.channels();
    List<Stimulus> stimuli =
        signal.stimuli().stream()
            .filter(one -> one.onset() + 2 * RESPONSE_SECONDS < signal.duration())
            .toList();
    List<String> labels =
        Stream.concat(Stream.of(label), stimuli.stream().map(Stimulus::label)).distinct().toList();
    DMatrixRMaj overlaps = new DMatrixRMaj(labels.size() * length, labels.size() * length);
    DMatrixRMaj sums = new DMatrixRMaj(overlaps.numRows, channels);
    double[][] centred = new double[channels][];
    for (int c = 0; c < channels; c++) {
      int channel = c;
      centred[c] =
          IntStream.range(0, signal.samples())
              .mapToDouble(t -> signal.values()[t * channels + channel])
              .toArray();
      new Filters(sfreq, new Band(0.1, sfreq), Mains.NONE, 1)
          .applyBothWays(centred[c], 0, signal.samples(), true);
    }
    for (Stimulus one : stimuli) {
      int at = (int) Math.round(one.onset() * sfreq);
      int row = labels.indexOf(one.label()) * length;
      for (int i = 0; i < length * channels; i++) {
        sums.add(row + i / channels, i % channels, centred[i % channels][at + i / channels]);
      }
      for (Stimulus other : stimuli) {
        int lag = (int) Math.round(other.onset() * sfreq) - at;
        for (int t = Math.max(0, lag); t < Math.min(length, length + lag); t++) {
          overlaps.add(row + t, labels.indexOf(other.label()) * length + t - lag, 1);
        }
      }
    }
    IntStream.range(0, overlaps.numRows).forEach(i -> overlaps.add(i, i, 1e-3));
    DMatrixRMaj responses = sums.createLike();
    CommonOps_DDRM.solve(overlaps, sums, responses);
    float[] values = signal.values().clone();
    for (double onset : signal.onsets(label)) {
      int at = ((int) Math.round(onset * sfreq)) * channels;
      for (int i = 0; onset >= from && i < Math.min(length * channels, values.length - at); i++) {
        int lag = i / channels;
        values[at + i] -=
            (float) (shareAt.applyAsDouble(lag / sfreq) * responses.get(lag, i % channels));
      }
    }
    return new Signal(signal.layout(), values, signal.stimuli());
  }
}
