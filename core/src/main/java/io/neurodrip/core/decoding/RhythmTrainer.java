package io.neurodrip.core.decoding;

import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.InverseErf;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Makes scorers of rhythms, with trials or without. */
final class RhythmTrainer {

  private static final int FOLDS = 5;

  /** Untrained, noise is taken for some flicker in about this share of trials. */
  private static final double FALSE_ALARMS = 0.05;

  private static final int NOISE_TRIALS = 60;

  private final Rhythms rhythms;
  private final List<String> classes;
  private final int[] firstBands;

  /** {@code flickers} gives each class's place among the frequencies, or −1. */
  RhythmTrainer(Rhythms rhythms, List<String> classes, int[] flickers) {
    this.rhythms = rhythms;
    this.classes = classes;
    IntStream bands = Arrays.stream(flickers).map(at -> at < 0 ? -1 : at * rhythms.bandsPerClass());
    firstBands = rhythms.isFlicker() ? bands.toArray() : new int[flickers.length];
  }

  TrainingSet.Outcome train(List<List<TrainingSet.Trial>> recordings, DecisionRules rules) {
    List<double[][]> features = new ArrayList<>();
    List<Integer> labels = new ArrayList<>();
    List<DMatrixRMaj> reference = List.of();
    double[] window = rhythms.window(false);
    for (List<TrainingSet.Trial> trials : recordings) {
      List<List<Rhythms.Measure>> measures =
          trials.stream().map(trial -> rhythms.measure(trial.values(), window)).toList();
      TangentSpace rough = new TangentSpace(rhythms.isFlicker(), mean(measures));
      double[] levels = measures.stream().mapToDouble(rough::level).toArray();
      double loudest = RhythmScorer.OUTLIER * Quantiles.median(levels.clone());
      int[] clean =
          IntStream.range(0, levels.length)
              .filter(i -> levels[i] > 0 && levels[i] <= loudest)
              .toArray();
      if (clean.length > 0) {
        reference = mean(Arrays.stream(clean).mapToObj(measures::get).toList());
        TangentSpace space = new TangentSpace(rhythms.isFlicker(), reference);
        for (int i : clean) {
          if (trials.get(i).kind() >= 0) {
            features.add(space.features(measures.get(i)));
            labels.add(trials.get(i).kind());
          }
        }
      }
    }
    int[] kinds = labels.stream().mapToInt(Integer::intValue).toArray();
    int[] counts = new int[classes.size()];
    Arrays.setAll(counts, kind -> Collections.frequency(labels, kind));
    TrialCounts.require(classes, counts, TrialCounts.LEAST_RHYTHM);
    double[][] heldOut = heldOut(features, kinds, counts);
    RhythmWeights weights = fit(features, kinds, trial -> true);
    if (!rhythms.isFlicker()) {
      weights = weights.times(LogisticFit.temperature(heldOut, kinds));
    }
    double[][] references = reference.stream().map(matrix -> matrix.data).toArray(double[][]::new);
    var model = new DecoderModel(new RhythmScorer(classes, rhythms, references, weights), rules);
    List<double[]> probabilities = Arrays.stream(heldOut).map(Softmax::of).toList();
    Accuracy accuracy = Accuracy.of(probabilities, kinds, classes.size());
    return new TrainingSet.Outcome(model, counts, accuracy, null);
  }

  private List<DMatrixRMaj> mean(List<List<Rhythms.Measure>> trials) {
    int channels = rhythms.shape.channels().size();
    List<DMatrixRMaj> means =
        Stream.generate(() -> new DMatrixRMaj(channels, channels)).limit(rhythms.bands()).toList();
    for (List<Rhythms.Measure> trial : trials) {
      for (int band = 0; band < means.size(); band++) {
        CommonOps_DDRM.addEquals(
            means.get(band), 1.0 / trials.size(), trial.get(band).background());
      }
    }
    return means;
  }

  /** Each class's folds are stretches of time, since neighbouring trials are alike. */
  private double[][] heldOut(List<double[][]> features, int[] kinds, int[] counts) {
    int[] seen = new int[counts.length];
    int[] folds = Arrays.stream(kinds).map(kind -> FOLDS * seen[kind]++ / counts[kind]).toArray();
    RhythmWeights[] fits = new RhythmWeights[FOLDS];
    Arrays.setAll(fits, fold -> fit(features, kinds, trial -> folds[trial] != fold));
    return IntStream.range(0, kinds.length)
        .mapToObj(i -> fits[folds[i]].logLikelihoods(features.get(i)))
        .toArray(double[][]::new);
  }

  private RhythmWeights fit(List<double[][]> features, int[] kinds, IntPredicate used) {
    List<double[][]> trials =
        IntStream.range(0, kinds.length).filter(used).mapToObj(features::get).toList();
    int[] own = IntStream.range(0, kinds.length).filter(used).map(i -> kinds[i]).toArray();
    return rhythms.isFlicker()
        ? FlickerFit.of(trials, own, firstBands, rhythms.bandsPerClass())
        : PatternFit.of(trials, own, classes.size());
  }

  /**
   * Adds up each frequency's or band's log power over all channels. What that sum is in the
   * background depends only on the trial's shape, since the background is whitened; so seeded noise
   * gives its scale.
   */
  RhythmScorer untrained(DecisionRules rules) {
    int channels = rhythms.shape.channels().size();
    double[][][] identities = new double[classes.size()][rhythms.bandsPerClass()][];
    Arrays.stream(identities)
        .forEach(own -> Arrays.fill(own, CommonOps_DDRM.identity(channels).data));
    if (!rhythms.isFlicker()) {
      Arrays.fill(identities[0], new double[channels * channels]);
    }
    double[][] none = new double[rhythms.bands()][channels * channels];
    RhythmWeights unbiased = new RhythmWeights(firstBands, identities, new double[classes.size()]);
    List<double[]> sums = ofNoise(new RhythmScorer(classes, rhythms, none, unbiased).newRun(rules));
    double[] biases = new double[classes.size()];
    Arrays.setAll(biases, k -> -sums.stream().mapToDouble(sum -> sum[k]).average().orElseThrow());
    // A band's score is the logarithm of its power over the usual.
    double scale = channels * rhythms.bands();
    if (rhythms.isFlicker()) {
      scale = deviation(sums, biases);
      double limit =
          scale
              * Math.sqrt(2)
              * InverseErf.value(1 - 2 * FALSE_ALARMS / rhythms.frequencies.length);
      Arrays.setAll(biases, k -> firstBands[k] < 0 ? limit : biases[k]);
    }
    return new RhythmScorer(
        classes, rhythms, none, new RhythmWeights(firstBands, identities, biases).times(1 / scale));
  }

  /** The log likelihoods of trials of white noise, once the run's reference has settled. */
  private List<double[]> ofNoise(Scorer.Run run) {
    Random random = new Random(0);
    List<double[]> sums = new ArrayList<>();
    for (int trial = 0; trial < NOISE_TRIALS; trial++) {
      float[] noise = new float[rhythms.shape.length() * rhythms.shape.channels().size()];
      IntStream.range(0, noise.length).forEach(i -> noise[i] = (float) random.nextGaussian());
      run.score(100.0 * trial, noise).ifPresent(scores -> sums.add(scores.logLikelihoods()));
    }
    return sums.subList(sums.size() / 4, sums.size());
  }

  private double deviation(List<double[]> sums, double[] biases) {
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (double[] sum : sums) {
      IntStream flickering = IntStream.range(0, sum.length).filter(k -> firstBands[k] >= 0);
      flickering.forEach(k -> squares.accept(Math.pow(sum[k] + biases[k], 2)));
    }
    return Math.sqrt(squares.getAverage());
  }
}
