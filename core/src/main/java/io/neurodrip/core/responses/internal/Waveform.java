package io.neurodrip.core.responses.internal;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.Function;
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
    double[] field =
        IntStream.range(0, wave.rows)
            .mapToDouble(
                t ->
                    Math.sqrt(
                        Arrays.stream(used)
                            .mapToDouble(c -> Math.pow(wave.get(t, c) / whitener.sizes()[c], 2))
                            .sum()))
            .toArray();
    int best =
        IntStream.range(0, field.length)
            .boxed()
            .filter(
                t ->
                    (t == 0 || field[t] >= field[t - 1])
                        && (t == field.length - 1 || field[t] >= field[t + 1]))
            .max(
                Comparator.comparingDouble(
                    t ->
                        keepsPeak && peak >= 0
                            ? -Math.abs(t - peak)
                            : field[t] * (peak >= 0 && Math.abs(t - peak) < 2 ? LOYALTY : 1)))
            .orElse(0);
    peak = Cubic.peakNear(field, best);
    Arrays.setAll(map, c -> inUse.get(c) ? wave.get(best, c) : 0);
    channel =
        Arrays.stream(used)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    c -> Math.abs(map[c]) / whitener.sizes()[c] * (c == channel ? LOYALTY : 1)))
            .orElse(0);
    Arrays.setAll(foreign, t -> mean.get(t, channel) - wave.get(t, channel));
  }

  double latency() {
    return scale.from() + peak / scale.rate();
  }

  /** Takes the mean of the baseline's trials, and of the recent ones. */
  LabelState.Picture picture(Matrix baseline, Matrix recent) {
    Function<Matrix, double[]> shown =
        mean ->
            IntStream.range(0, mean.rows)
                .mapToDouble(t -> mean.get(t, channel) - foreign[t])
                .toArray();
    return new LabelState.Picture(
        channel,
        scale.from(),
        1 / scale.rate(),
        shown.apply(baseline),
        shown.apply(recent),
        map.clone());
  }

  void transfer(StateTransfer state) {
    state.fill(map);
    state.fill(foreign);
    channel = state.integer(channel);
    peak = state.real(peak);
  }
}
