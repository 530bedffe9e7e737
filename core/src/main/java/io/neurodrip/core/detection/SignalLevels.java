package io.neurodrip.core.detection;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.masking.ErrorHistory;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The ordinary size of a signal, from patches of it of which up to three quarters may be artifact.
 *
 * <p>Violent patches, and channels that are dead or far louder than their peers, play no part.
 */
public final class SignalLevels {
  /** λ in robust standard deviations of an atom's correlation with the signal. */
  private static final double DEVIATIONS = 2;

  /** Over a silent background that would be near zero, so λ is at least this share of a peak. */
  private static final double PEAK_SHARE = 0.2;

  /** Peaks are taken over this many atom lengths. */
  private static final int PEAK_LENGTHS = 4;

  private final float[] frames;
  private final int channels;
  private final int patch;

  /** The ordinary patches: their first frames, and their mean square per channel. */
  private final int[] starts;

  private final double[][] power;

  /** Per channel, the median over those patches. */
  private final double[] usual;

  /** Measures the patches of {@code patch} frames that begin at the ascending {@code starts}. */
  public SignalLevels(float[] frames, int channels, int[] starts, int patch) {
    this.frames = frames;
    this.channels = channels;
    this.patch = patch;
    double[][] all = Arrays.stream(starts).mapToObj(this::powerAt).toArray(double[][]::new);
    double[] sizes =
        Arrays.stream(all)
            .mapToDouble(row -> Quantiles.select(row.clone(), channels, 0.75))
            .toArray();
    double[] alive = Arrays.stream(sizes).filter(size -> size > 0).toArray();
    double limit =
        alive.length == 0 ? 0 : ErrorHistory.VIOLENT * Quantiles.select(alive, alive.length, 0.25);
    int[] ordinary =
        IntStream.range(0, all.length).filter(i -> sizes[i] > 0 && sizes[i] <= limit).toArray();
    this.starts = Arrays.stream(ordinary).map(i -> starts[i]).toArray();
    power = Arrays.stream(ordinary).mapToObj(i -> all[i]).toArray(double[][]::new);
    usual = new double[channels];
    if (power.length > 0) {
      Arrays.setAll(
          usual, c -> Quantiles.median(Arrays.stream(power).mapToDouble(row -> row[c]).toArray()));
    }
  }

  private double[] powerAt(int start) {
    double[] sums = new double[channels];
    for (int t = start; t < start + patch; t++) {
      for (int c = 0; c < channels; c++) {
        double value = frames[t * channels + c];
        sums[c] += value * value / patch;
      }
    }
    return sums;
  }

  /** How many ordinary patches there are. The other methods need at least one. */
  public int patches() {
    return starts.length;
  }

  /** One scale for all the channels that share a unit, which keeps the atoms' topographies. */
  public double[] scale(List<Channel> described) {
    Map<String, List<Integer>> groups =
        IntStream.range(0, channels)
            .boxed()
            .collect(Collectors.groupingBy(c -> group(described.get(c))));
    double[] scale = new double[channels];
    for (List<Integer> group : groups.values()) {
      double[] alive =
          group.stream().mapToDouble(c -> usual[c]).filter(value -> value > 0).toArray();
      group.forEach(c -> scale[c] = alive.length == 0 ? 1 : Math.sqrt(Quantiles.median(alive)));
    }
    return scale;
  }

  private static String group(Channel channel) {
    String base = Unit.parse(channel.unit()).base();
    return base.isEmpty() ? channel.type().label() : base;
  }

  /** Each ordinary patch's mean square, after scaling. */
  public double[] powers(double[] scale) {
    double[] gain = gain(scale);
    double used = (double) Math.max(1, Arrays.stream(gain).filter(value -> value > 0).count());
    return Arrays.stream(power)
        .mapToDouble(
            row ->
                IntStream.range(0, channels).mapToDouble(c -> row[c] * gain[c] * gain[c]).sum()
                    / used)
        .map(value -> Math.max(value, Double.MIN_NORMAL))
        .toArray();
  }

  /** A λ for these atoms. A share of the largest correlation would be set by the worst artifact. */
  public double reg(Codebook book, double[] scale) {
    double[] gain = gain(scale);
    int length = book.atoms().length();
    int atoms = book.atoms().count();
    int samples = starts[starts.length - 1] + patch;
    float[] scaled = new float[samples * channels];
    BitSet ordinary = new BitSet();
    for (int start : starts) {
      ordinary.set(start, start + patch);
    }
    ordinary.stream()
        .forEach(
            t -> {
              for (int c = 0; c < channels; c++) {
                scaled[t * channels + c] = (float) (frames[t * channels + c] * gain[c]);
              }
            });
    float[] correlations = book.correlate(scaled, samples);
    int[] positions =
        ordinary.stream().filter(t -> ordinary.nextClearBit(t) >= t + length).toArray();
    double[] spreads = new double[atoms];
    double[] peaks = new double[(positions.length - 1) / (PEAK_LENGTHS * length) + 1];
    double[] sizes = new double[positions.length];
    for (int k = 0; k < atoms; k++) {
      for (int i = 0; i < positions.length; i++) {
        sizes[i] = Math.abs(correlations[positions[i] * atoms + k]);
        int stretch = i / (PEAK_LENGTHS * length);
        peaks[stretch] = Math.max(peaks[stretch], sizes[i]);
      }
      spreads[k] = Quantiles.median(sizes) / Quantiles.NORMAL_MAD;
    }
    double reg =
        Math.max(DEVIATIONS * Quantiles.median(spreads), PEAK_SHARE * Quantiles.median(peaks));
    return Math.max(reg, Float.MIN_NORMAL);
  }

  /** The reciprocal of the scale, and zero for channels that are dead or far too loud. */
  private double[] gain(double[] scale) {
    double[] scaled =
        IntStream.range(0, channels).mapToDouble(c -> usual[c] / (scale[c] * scale[c])).toArray();
    double[] alive = Arrays.stream(scaled).filter(value -> value > 0).toArray();
    double loud =
        alive.length < 3
            ? Double.POSITIVE_INFINITY
            : ErrorHistory.VIOLENT * Quantiles.select(alive, alive.length, 0.75);
    return IntStream.range(0, channels)
        .mapToDouble(c -> scaled[c] > 0 && scaled[c] <= loud ? 1 / scale[c] : 0)
        .toArray();
  }
}
