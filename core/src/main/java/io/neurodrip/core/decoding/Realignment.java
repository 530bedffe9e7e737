package io.neurodrip.core.decoding;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simd.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * What the delays are good for: sharper averages, and a test of whether two components share them.
 */
public final class Realignment {
  private static final double TEST_COST = 0.3;

  /**
   * The classes' means, each as channels × samples in SI units.
   *
   * @param sharpness the H¹ norm of their difference: the root of its mean square, plus that of its
   *     steps from sample to sample
   */
  public record Means(double[][][] byClass, double sharpness) {}

  /**
   * The outcome of the permutation test.
   *
   * @param noiseCorrelation between the two components; the more they share, the less {@code p}
   *     says of delays
   */
  public record Sharing(double p, double noiseCorrelation) {}

  private final Decoder decoder;
  private final Shifts shifts;
  private final int channels;
  private final List<float[]> trials = new ArrayList<>();
  private final List<Integer> kinds = new ArrayList<>();
  private final List<Integer> delays = new ArrayList<>();

  public Realignment(Decoder decoder) {
    this.decoder = decoder;
    shifts = decoder.latent().shifts();
    channels = decoder.shape().channels().size();
  }

  /** Takes what a {@link TrialCutter} gave. Its delay is that under its own label. */
  public void add(Stimulus stimulus, float @Nullable [] trial) {
    int kind = decoder.classes().indexOf(stimulus.label());
    if (trial != null && kind >= 0 && !decoder.decide(stimulus, trial).isMasked()) {
      trials.add(trial);
      kinds.add(kind);
      long delay = Math.round(decoder.latent().delay(decoder.whitening().apply(trial), kind));
      delays.add((int) Math.max(-shifts.margin(), Math.min(shifts.margin(), delay)));
    }
  }

  public int count(int kind) {
    return Collections.frequency(kinds, kind);
  }

  public Means unaligned() {
    return means(trials, channels, i -> 0);
  }

  public Means aligned() {
    return means(trials, channels, delays::get);
  }

  /** The means with the same delays given to other trials, which only blurs them. */
  public Means shuffled() {
    List<Integer> others = new ArrayList<>(delays);
    Collections.shuffle(others, new Random(0));
    return means(trials, channels, others::get);
  }

  private Means means(List<float[]> of, int width, IntUnaryOperator delay) {
    int[] counts = {count(0), count(1)};
    if (counts[0] < 2 || counts[1] < 2) {
      throw new BadInputException(
          "too few trials: %s have %s and %s clean ones"
              .formatted(String.join(" and ", decoder.classes()), counts[0], counts[1]));
    }
    double[][][] means = new double[2][width][shifts.length()];
    for (int i = 0; i < of.size(); i++) {
      int from = (shifts.margin() + delay.applyAsInt(i)) * width;
      int kind = kinds.get(i);
      for (int at = 0; at < width * shifts.length(); at++) {
        means[kind][at % width][at / width] += (double) of.get(i)[from + at] / counts[kind];
      }
    }
    DoubleStream squares = IntStream.range(0, width).mapToDouble(c -> squaredNorm(means, c));
    return new Means(means, Math.sqrt(squares.average().orElseThrow()));
  }

  private static double squaredNorm(double[][][] means, int channel) {
    double[] wave = new double[means[0][channel].length];
    Arrays.setAll(wave, t -> means[1][channel][t] - means[0][channel][t]);
    return IntStream.range(0, wave.length)
        .mapToDouble(t -> wave[t] * wave[t] + Math.pow(wave[t] - wave[Math.max(0, t - 1)], 2))
        .average()
        .orElseThrow();
  }

  /**
   * The weights that give one of some spatial patterns' own courses, by least squares. Rows are
   * over the decoder's channels.
   */
  public static double[] filterOf(double[][] patterns, int index) {
    DMatrixRMaj inverse = new DMatrixRMaj(patterns[0].length, patterns.length);
    CommonOps_DDRM.pinv(new DMatrixRMaj(patterns), inverse);
    return IntStream.range(0, patterns[0].length).mapToDouble(c -> inverse.get(c, index)).toArray();
  }

  /**
   * Tests whether two components, each a weighting of the channels, share their delays. Both are
   * aligned by one latent SVM, and the product of their H¹ norms is compared with that after one's
   * trials were shuffled within each class.
   */
  public Sharing share(double[] one, double[] other, int permutations, DoubleConsumer progress) {
    if (shifts.margin() == 0) {
      throw new BadInputException(
          "this decoder was trained with --max-shift 0, so it has no delays");
    }
    unaligned();
    List<float[]> first = courses(one);
    List<float[]> second = courses(other);
    AtomicInteger done = new AtomicInteger();
    IntToDoubleFunction statistic =
        draw -> {
          progress.accept((double) done.incrementAndGet() / permutations);
          Random random = new Random(new SplittableRandom(draw).nextLong());
          return jointSharpness(first, draw == 0 ? second : shuffledWithinClasses(second, random));
        };
    double[] statistics =
        IntStream.rangeClosed(0, permutations).parallel().mapToDouble(statistic).toArray();
    List<float[]> apart = shuffledWithinClasses(second, new Random(0));
    return new Sharing(
        (double) Arrays.stream(statistics).filter(value -> value >= statistics[0]).count()
            / statistics.length,
        product(first, second) - product(first, apart));
  }

  private static double product(List<float[]> first, List<float[]> second) {
    double sum = 0;
    for (int i = 0; i < first.size(); i++) {
      for (int t = 0; t < first.get(i).length; t++) {
        sum += first.get(i)[t] * second.get(i)[t];
      }
    }
    return sum / first.size();
  }

  /** Each trial's time course under some weights of the channels, scaled to a mean energy of 1. */
  private List<float[]> courses(double[] weights) {
    double[][] raw = new double[trials.size()][decoder.shape().length()];
    double squares = 0;
    for (int i = 0; i < raw.length; i++) {
      for (int at = 0; at < trials.get(i).length; at++) {
        raw[i][at / channels] += weights[at % channels] * trials.get(i)[at];
      }
      squares += RhythmWeights.dot(raw[i], raw[i]);
    }
    double size = Math.sqrt(squares / raw.length);
    if (!(size > 0)) {
      throw new BadInputException("a component of --pair is flat");
    }
    float[][] scaled = new float[raw.length][decoder.shape().length()];
    for (int i = 0; i < raw.length; i++) {
      for (int t = 0; t < raw[i].length; t++) {
        scaled[i][t] = (float) (raw[i][t] / size);
      }
    }
    return List.of(scaled);
  }

  private List<float[]> shuffledWithinClasses(List<float[]> courses, Random random) {
    List<List<float[]>> pools = List.of(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < courses.size(); i++) {
      pools.get(kinds.get(i)).add(courses.get(i));
    }
    pools.forEach(pool -> Collections.shuffle(pool, random));
    List<Iterator<float[]>> next = pools.stream().map(List::iterator).toList();
    return kinds.stream().map(kind -> next.get(kind).next()).toList();
  }

  private double jointSharpness(List<float[]> first, List<float[]> second) {
    int reach = shifts.reach() > 0 ? shifts.reach() : shifts.margin();
    Shifts pair = new Shifts(Kernels.padded(2), shifts.length(), shifts.margin(), reach);
    List<float[]> joined = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      float[] both = new float[first.get(i).length * pair.width()];
      for (int t = 0; t < first.get(i).length; t++) {
        both[t * pair.width()] = first.get(i)[t];
        both[t * pair.width() + 1] = second.get(i)[t];
      }
      joined.add(both);
    }
    int[] classes = kinds.stream().mapToInt(kind -> kind).toArray();
    int[] own = new LatentSvm(pair, joined, classes, TEST_COST).train().own;
    IntUnaryOperator delay = i -> own[i] - reach;
    return means(first, 1, delay).sharpness * means(second, 1, delay).sharpness;
  }
}
