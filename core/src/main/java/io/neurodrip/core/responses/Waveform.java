package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A baseline as people read it: its peak's latency, the channel that shows it, and its map. */
final class Waveform {
  /** Another peak must be this much larger to take over, so that the latency does not hop. */
  private static final double LOYALTY = 1.25;

  private final Timescale scale;

  /** Each channel's value at the peak. */
  private final double[] map;

  /** On the shown channel, what the responses to neighbouring stimuli add to the mean. */
  private final double[] foreign;

  private int channel;

  /** In frames of the span, or −1. */
  private double peak = -1;

  Waveform(Timescale scale, int channels) {
    this.scale = scale;
    map = new double[channels];
    foreign = new double[scale.length()];
  }

  /**
   * Takes the label's own {@code wave}, and the baseline's {@code mean} that it is part of.
   *
   * @param keepsPeak whether to follow the peak that it has, even if another has grown larger
   */
  void revise(Matrix wave, Matrix mean, Whitener whitener, BitSet inUse, boolean keepsPeak) {
    int[] used = inUse.stream().filter(c -> whitener.sizes()[c] > 0).toArray();
    double[] sizes = whitener.sizes();
    double[] field = new double[wave.rows];
    for (int t = 0; t < field.length; t++) {
      int row = t;
      field[t] =
          Math.sqrt(
              Arrays.stream(used).mapToDouble(c -> Math.pow(wave.get(row, c) / sizes[c], 2)).sum());
    }
    int best = choosePeak(field, keepsPeak);
    peak = Cubic.peakNear(field, best);
    Arrays.setAll(map, c -> inUse.get(c) ? wave.get(best, c) : 0);
    IntToDoubleFunction clarity = c -> Math.abs(map[c]) / sizes[c] * (c == channel ? LOYALTY : 1);
    channel = best(Arrays.stream(used), clarity);
    Arrays.setAll(foreign, t -> mean.get(t, channel) - wave.get(t, channel));
  }

  private int choosePeak(double[] field, boolean keepsPeak) {
    IntStream peaks =
        IntStream.range(0, field.length)
            .filter(t -> t == 0 || field[t] >= field[t - 1])
            .filter(t -> t == field.length - 1 || field[t] >= field[t + 1]);
    return keepsPeak && peak >= 0
        ? best(peaks, t -> -Math.abs(t - peak))
        : best(peaks, t -> field[t] * (peak >= 0 && Math.abs(t - peak) < 2 ? LOYALTY : 1));
  }

  /** The candidate with the highest score, or 0 if there is none. */
  private static int best(IntStream candidates, IntToDoubleFunction score) {
    return candidates.boxed().max(Comparator.comparingDouble(score::applyAsDouble)).orElse(0);
  }

  double latency() {
    return scale.from() + peak / scale.rate();
  }

  /** Takes the mean of the baseline's trials, and of the recent ones. */
  LabelState.Picture picture(Matrix baseline, Matrix recent) {
    return new LabelState.Picture(
        channel, scale.from(), 1 / scale.rate(), shown(baseline), shown(recent), map.clone());
  }

  private double[] shown(Matrix mean) {
    return IntStream.range(0, mean.rows)
        .mapToDouble(t -> mean.get(t, channel) - foreign[t])
        .toArray();
  }

  void transfer(StateTransfer state) {
    state.fill(map);
    state.fill(foreign);
    channel = state.integer(channel);
    peak = state.real(peak);
  }
}
