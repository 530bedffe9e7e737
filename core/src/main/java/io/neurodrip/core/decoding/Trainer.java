package io.neurodrip.core.decoding;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.internal.TrialCounts;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers trials, and makes a decoder of them. Cross-validation chooses between a discriminant and
 * the SVM, and the latter's C and range of shifts.
 */
public final class Trainer {

  public static final Band DEFAULT_BAND = new Band(1, 20);
  public static final Span DEFAULT_EPOCH = new Span(0, 0.8);
  public static final double DEFAULT_SHIFT = 0.1;

  private static final int FOLDS = 5;
  private static final double[] COSTS = {0.03, 0.3, 1, 3, 10};

  /** Samples in a cycle of the band's upper edge. */
  private static final double FINENESS = 3.2;

  /** As in the paper, the loudest tenth of the trials teach nothing. */
  private static final double TAUGHT = 0.9;

  private static final double OUTLIER = 16;

  /**
   * The best of twenty SVMs looks better than it is, so it must err this share less than the
   * discriminant.
   */
  private static final double HANDICAP = 0.1;

  /**
   * One setting, and how it did on trials that it had not seen. The discriminant's {@code c} is
   * NaN.
   */
  public record Tried(double c, double shift, Performance performance) {}

  /** A decoder, with the settings that won. */
  public record Trained(Decoder decoder, int[] counts, Tried latent, Tried plain) {}

  /** The held-out scores of one setting, by class. */
  private record Candidate(
      Shifts shifts, double c, Function<int[], Classifier> fit, double[][] scores) {
    double mean(int kind) {
      return Arrays.stream(scores[kind]).average().orElseThrow();
    }

    double deviation(int kind) {
      return Math.sqrt(Performance.variance(scores[kind])) + 1e-12;
    }

    double threshold() {
      return (mean(0) * deviation(1) + mean(1) * deviation(0)) / (deviation(0) + deviation(1));
    }

    Performance performance() {
      double threshold = threshold();
      return Performance.of(
          Arrays.stream(scores[0]).map(score -> score - threshold).toArray(),
          Arrays.stream(scores[1]).map(score -> score - threshold).toArray());
    }

    /** The classes' distance still tells settings apart where the AUC is 1. */
    double merit() {
      return performance().auc()
          + 0.01 * (mean(1) - mean(0)) / (deviation(0) + deviation(1))
          + (Double.isNaN(c) ? HANDICAP * (1 - performance().auc()) : 0);
    }
  }

  private final TrialShape shape;
  private final List<String> classes;
  private final int[] groups;
  private final int margin;
  private final List<float[]> trials = new ArrayList<>();
  private final List<Integer> kinds = new ArrayList<>();

  /**
   * For the given channels of a first recording; {@code shift} is the largest delay to try, either
   * way.
   */
  public Trainer(
      List<Channel> channels,
      double sfreq,
      List<String> classes,
      Band band,
      Span epoch,
      double shift) {
    if (classes.size() != 2 || classes.get(0).equals(classes.get(1))) {
      throw new BadInputException("--classes needs two different labels, as A,B");
    }
    if (!(shift >= 0 && shift <= 1)) {
      throw new BadInputException(
          "--max-shift must be 0 to 1 s, not " + BadInputException.plain(shift));
    }
    this.classes = classes;
    double rate = Math.min(sfreq, FINENESS * band.high());
    margin = (int) Math.round(shift * rate);
    shape =
        new TrialShape(
            channels.stream().map(Channel::name).toList(),
            band,
            rate,
            epoch.from() - margin / rate,
            (int) Math.max(1, Math.round((epoch.to() - epoch.from()) * rate)) + 2 * margin);
    List<String> units =
        channels.stream().map(channel -> Unit.parse(channel.unit()).base()).toList();
    groups = units.stream().mapToInt(units::indexOf).toArray();
  }

  public TrialShape shape() {
    return shape;
  }

  /** Takes what a {@link TrialCutter} gave, in the order of time. */
  public void add(Stimulus stimulus, float @Nullable [] trial) {
    if (trial != null && classes.contains(stimulus.label())) {
      trials.add(trial);
      kinds.add(classes.indexOf(stimulus.label()));
    }
  }

  public Trained train(DoubleConsumer progress) {
    requireEnough(IntStream.range(0, trials.size()).toArray());
    Whitening rough = Whitening.fit(trials, groups);
    double[] roughPowers =
        trials.stream().mapToDouble(trial -> Decoder.power(rough.apply(trial))).toArray();
    double taught = Quantiles.select(roughPowers.clone(), roughPowers.length, TAUGHT);
    Whitening whitening =
        Whitening.fit(
            IntStream.range(0, trials.size())
                .filter(i -> roughPowers[i] <= taught)
                .mapToObj(trials::get)
                .toList(),
            groups);
    List<float[]> whitened = trials.stream().map(whitening::apply).toList();
    double[] powers = whitened.stream().mapToDouble(Decoder::power).toArray();
    double loudest = OUTLIER * Quantiles.median(powers.clone());
    int[] usable = IntStream.range(0, trials.size()).filter(i -> powers[i] <= loudest).toArray();
    int[] counts = requireEnough(usable);
    // Class by class, as a strong response is itself loud.
    double[] limits =
        IntStream.range(0, 2)
            .mapToObj(
                kind ->
                    Arrays.stream(usable)
                        .filter(i -> kinds.get(i) == kind)
                        .mapToDouble(i -> powers[i])
                        .toArray())
            .mapToDouble(own -> Quantiles.select(own, own.length, TAUGHT))
            .toArray();
    IntPredicate teaches = i -> powers[i] <= limits[kinds.get(i)];
    List<Shifts> ranges =
        IntStream.of(0, (margin + 3) / 4, (margin + 1) / 2, margin)
            .distinct()
            .mapToObj(
                reach -> new Shifts(whitening.width(), shape.length() - 2 * margin, margin, reach))
            .toList();
    AtomicInteger done = new AtomicInteger();
    List<Candidate> candidates =
        IntStream.range(0, ranges.size() * COSTS.length)
            .parallel()
            .mapToObj(
                i -> {
                  Shifts shifts = ranges.get(i / COSTS.length);
                  double c = COSTS[i % COSTS.length];
                  Candidate candidate =
                      validate(
                          shifts,
                          c,
                          used -> fit(shifts, c, whitened, used),
                          whitened,
                          usable,
                          teaches);
                  progress.accept((double) done.incrementAndGet() / (ranges.size() * COSTS.length));
                  return candidate;
                })
            .toList();
    List<Candidate> all = new ArrayList<>(candidates);
    if (ranges.get(0).length() <= ToeplitzDiscriminant.MAX_VALUES) {
      ToeplitzDiscriminant discriminant =
          new ToeplitzDiscriminant(
              ranges.get(0),
              whitening.rows().length,
              Arrays.stream(usable).filter(teaches).mapToObj(whitened::get).toList());
      all.add(
          validate(
              ranges.get(0),
              Double.NaN,
              used -> discriminant.fit(ofKind(0, whitened, used), ofKind(1, whitened, used)),
              whitened,
              usable,
              teaches));
    }
    List<Candidate> best =
        Stream.of(all, candidates.subList(0, COSTS.length))
            .map(some -> Collections.max(some, Comparator.comparingDouble(Candidate::merit)))
            .toList();
    List<Classifier> fitted =
        best.stream()
            .map(
                one -> {
                  Classifier raw = one.fit.apply(Arrays.stream(usable).filter(teaches).toArray());
                  return new Classifier(
                      one.shifts,
                      raw.templates(),
                      raw.centres(),
                      one.threshold(),
                      (one.deviation(0) + one.deviation(1)) / 2,
                      Double.isNaN(one.c) ? loudest / OUTLIER : Double.POSITIVE_INFINITY);
                })
            .toList();
    List<Tried> tried =
        best.stream()
            .map(one -> new Tried(one.c, one.shifts.reach() / shape.sfreq(), one.performance()))
            .toList();
    return new Trained(
        new Decoder(shape, classes, whitening, loudest, fitted.get(0), fitted.get(1)),
        counts,
        tried.get(0),
        tried.get(1));
  }

  private int[] requireEnough(int[] usable) {
    int[] counts =
        IntStream.range(0, 2)
            .map(kind -> (int) Arrays.stream(usable).filter(i -> kinds.get(i) == kind).count())
            .toArray();
    TrialCounts.require(classes, counts, TrialCounts.LEAST_EVOKED);
    return counts;
  }

  private List<float[]> ofKind(int kind, List<float[]> whitened, int[] used) {
    return Arrays.stream(used).filter(i -> kinds.get(i) == kind).mapToObj(whitened::get).toList();
  }

  private Classifier fit(Shifts shifts, double c, List<float[]> whitened, int[] used) {
    return new LatentSvm(
            shifts,
            Arrays.stream(used).mapToObj(whitened::get).toList(),
            Arrays.stream(used).map(kinds::get).toArray(),
            c)
        .train()
        .classifier();
  }

  /** Folds are stretches of time, since neighbouring trials share signal. */
  private Candidate validate(
      Shifts shifts,
      double c,
      Function<int[], Classifier> fit,
      List<float[]> whitened,
      int[] usable,
      IntPredicate teaches) {
    int[][] members =
        IntStream.range(0, 2)
            .mapToObj(kind -> Arrays.stream(usable).filter(i -> kinds.get(i) == kind).toArray())
            .toArray(int[][]::new);
    IntUnaryOperator foldOf =
        i -> FOLDS * Arrays.binarySearch(members[kinds.get(i)], i) / members[kinds.get(i)].length;
    List<Classifier> folds =
        IntStream.range(0, FOLDS)
            .mapToObj(
                fold ->
                    fit.apply(
                        Arrays.stream(usable)
                            .filter(teaches)
                            .filter(i -> foldOf.applyAsInt(i) != fold)
                            .toArray()))
            .toList();
    return new Candidate(
        shifts,
        c,
        fit,
        Arrays.stream(members)
            .map(
                own ->
                    Arrays.stream(own)
                        .mapToDouble(i -> folds.get(foldOf.applyAsInt(i)).score(whitened.get(i)))
                        .toArray())
            .toArray(double[][]::new));
  }
}
