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

  /** Of a part of a response, the first peak counts unless a later one is this much larger. */
  private static final double PRECEDENCE = 1.35;

  private final Timescale scale;
  private final boolean isPart;

  /** The frames in which the peak is sought, and its sign or 0. */
  private double earliest;

  private double latest;
  private int polarity;

  /** The one channel that shows a part which was found unasked, or else −1. */
  private int lead = -1;

  /** Whether a user has put the peak where it is. */
  private boolean isMoved;

  /** Each channel's value at the peak. */
  private final double[] map;

  /** On the shown channel, what the responses to neighbouring stimuli add to the mean. */
  private final double[] foreign;

  private int channel;

  /** In frames of the span, or −1. */
  private double peak = -1;

  Waveform(Timescale scale, int channels, Region region) {
    isPart = !region.name().isEmpty();
    seekIn(region);
    this.scale = scale;
    map = new double[channels];
    foreign = new double[scale.length()];
  }

  void seekIn(Region region) {
    earliest = region.from();
    latest = region.to();
    lead = isPart ? region.lead() : -1;
  }

  /** Seeks the peak where a protocol's site says that it is. */
  void follow(Site site) {
    lead = -1;
    polarity = site.channels().size() == 1 ? site.polarity() : 0;
    if (site.peak() != null) {
      earliest = scale.frameAt(site.peak().from()) - 0.5;
      latest = scale.frameAt(site.peak().to()) + 0.5;
    }
  }

  /** From the next revision on, the peak is the one that is nearest to a frame. */
  void moveTo(double frame) {
    peak = Math.max(0, Math.min(scale.length() - 1, frame));
    isMoved = true;
  }

  /**
   * Takes the label's own {@code wave}, and the baseline's {@code mean} that it is part of.
   *
   * @param keepsPeak whether to follow the peak that it has, even if another has grown larger
   */
  void revise(Matrix own, Matrix mean, Whitener whitener, BitSet inUse, boolean keepsPeak) {
    Matrix wave = isPart && scale.isEarly() ? withoutDrift(own) : own;
    int[] used =
        inUse.stream()
            .filter(c -> whitener.sizes()[c] > 0 && (lead < 0 || c == lead || !inUse.get(lead)))
            .toArray();
    double[] sizes = whitener.sizes();
    double[] field = new double[wave.rows];
    for (int t = 0; t < field.length; t++) {
      int row = t;
      field[t] =
          Math.sqrt(
              Arrays.stream(used).mapToDouble(c -> Math.pow(wave.get(row, c) / sizes[c], 2)).sum());
    }
    if (polarity != 0 && !isMoved) {
      Arrays.setAll(field, t -> polarity * wave.get(t, 0));
    }
    int best = choosePeak(field, (keepsPeak && lead < 0) || isMoved);
    peak = Cubic.peakNear(field, best);
    Arrays.setAll(map, c -> inUse.get(c) ? wave.get(best, c) : 0);
    IntToDoubleFunction clarity = c -> Math.abs(map[c]) / sizes[c] * (c == channel ? LOYALTY : 1);
    channel = best(Arrays.stream(used), clarity);
    Arrays.setAll(foreign, t -> mean.get(t, channel) - own.get(t, channel));
  }

  /** A faint wave rides on what is left of the slow background, which would decide its peak. */
  private static Matrix withoutDrift(Matrix wave) {
    int reach = wave.rows / 5;
    return Matrix.of(
        wave.rows,
        wave.columns,
        (t, c) ->
            wave.get(t, c)
                - IntStream.rangeClosed(Math.max(0, t - reach), Math.min(wave.rows - 1, t + reach))
                    .mapToDouble(near -> wave.get(near, c))
                    .average()
                    .orElseThrow());
  }

  private int choosePeak(double[] field, boolean keepsPeak) {
    IntStream peaks =
        IntStream.range(0, field.length)
            .filter(t -> t == 0 || field[t] >= field[t - 1])
            .filter(t -> t == field.length - 1 || field[t] >= field[t + 1]);
    int[] allowed = peaks.filter(t -> isMoved || (t >= earliest && t < latest)).toArray();
    if (allowed.length == 0) {
      return (int) Math.max(0, Math.min(field.length - 1, (earliest + latest) / 2));
    }
    if (keepsPeak && peak >= 0) {
      return best(Arrays.stream(allowed), t -> -Math.abs(t - peak));
    }
    IntToDoubleFunction height =
        t -> field[t] * (peak >= 0 && Math.abs(t - peak) < 2 ? LOYALTY : 1);
    int highest = best(Arrays.stream(allowed), height);
    return !isPart || polarity != 0
        ? highest
        : Arrays.stream(allowed)
            .filter(t -> PRECEDENCE * height.applyAsDouble(t) >= height.applyAsDouble(highest))
            .findFirst()
            .orElse(highest);
  }

  /** The candidate with the highest score, or 0 if there is none. */
  private static int best(IntStream candidates, IntToDoubleFunction score) {
    return candidates.boxed().max(Comparator.comparingDouble(score::applyAsDouble)).orElse(0);
  }

  /** The channel that shows it best. */
  int channel() {
    return channel;
  }

  double latency() {
    return scale.timeAt(peak);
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
    isMoved = state.version() >= 6 && state.flag(isMoved);
  }
}
