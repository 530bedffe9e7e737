package io.neurodrip.core.detection;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.coding.Lambda;
import io.neurodrip.core.masking.ErrorHistory;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The ordinary size of a signal, from patches of it of which most may be artifact.
 *
 * <p>Violent patches, and channels that are dead or far louder than their peers, play no part.
 */
public final class SignalLevels {
  /** What is far louder than this share of the patches is violent. */
  private static final double QUIET = 0.12;

  /** A violent patch of which one atom explains this share is an event over a quiet background. */
  private static final double EXPLAINED = 0.6;

  private final int[] allStarts;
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
    allStarts = starts;
    double[][] all = Arrays.stream(starts).mapToObj(this::powerAt).toArray(double[][]::new);
    double[] sizes =
        Arrays.stream(all)
            .map(row -> Arrays.stream(row).filter(value -> value > 0).toArray())
            .mapToDouble(live -> live.length == 0 ? 0 : Quantiles.select(live, live.length, 0.75))
            .toArray();
    double[] alive = Arrays.stream(sizes).filter(size -> size > 0).toArray();
    double limit =
        alive.length == 0 ? 0 : ErrorHistory.VIOLENT * Quantiles.select(alive, alive.length, QUIET);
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
        sums[c] += value * value;
      }
    }
    Arrays.setAll(sums, c -> sums[c] / patch);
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

  /** A λ for these atoms. */
  public double reg(Codebook book, double[] scale) {
    double[] gain = gain(scale);
    int length = book.atoms().length();

    int samples = allStarts[allStarts.length - 1] + patch;
    float[] scaled = new float[samples * channels];
    for (int at = 0; at < scaled.length; at += channels) {
      for (int c = 0; c < channels; c++) {
        scaled[at + c] = (float) (frames[at + c] * gain[c]);
      }
    }
    BitSet ordinary = new BitSet();
    Arrays.stream(starts).forEach(start -> ordinary.set(start, start + patch));
    BitSet usable = new BitSet();
    Arrays.stream(allStarts).forEach(start -> usable.set(start, start + patch));
    float[] correlations = book.correlate(scaled, samples);
    IntPredicate quiet = t -> ordinary.nextClearBit(t) >= t + length;
    int[] positions = usable.stream().filter(t -> usable.nextClearBit(t) >= t + length).toArray();
    double[] events =
        Arrays.stream(positions)
            .filter(quiet.negate())
            .mapToDouble(t -> explained(book, scaled, correlations, t))
            .filter(peak -> peak > 0)
            .toArray();
    double reg =
        Lambda.of(book, scaled, Arrays.stream(positions).filter(quiet).toArray(), Lambda.FOREIGN);
    return events.length == 0 ? reg : Math.max(reg, Lambda.PEAK_SHARE * Quantiles.median(events));
  }

  /** The best correlation at a position if that atom explains the patch there, and otherwise 0. */
  private double explained(Codebook book, float[] scaled, float[] correlations, int position) {
    int atoms = book.atoms().count();
    int best = Ranks.largest(0, atoms, k -> correlations[position * atoms + k]);
    double peak = correlations[position * atoms + best];
    double energy =
        IntStream.range(position * channels, (position + book.atoms().length()) * channels)
            .mapToDouble(i -> (double) scaled[i] * scaled[i])
            .sum();
    return peak * peak > EXPLAINED * energy * book.autocorrelation(best, 0) ? peak : 0;
  }

  /** The reciprocal of the scale, and zero for channels that are dead or far too loud. */
  public double[] gain(double[] scale) {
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
