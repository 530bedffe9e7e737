package io.neurodrip.core.decoding;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.epochs.TrialCutter;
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
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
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

    /** This setting's classifier for some trials, calibrated by the held-out scores. */
    Classifier refitted(int[] trials, double loudest) {
      Classifier raw = fit.apply(trials);
      double spread = (deviation(0) + deviation(1)) / 2;
      double usualPower = Double.isNaN(c) ? loudest / OUTLIER : Double.POSITIVE_INFINITY;
      return new Classifier(
          shifts, raw.templates(), raw.centres(), threshold(), spread, usualPower);
    }

    Tried tried(double sfreq) {
      return new Tried(c, shifts.reach() / sfreq, performance());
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
    List<String> names = channels.stream().map(Channel::name).toList();
    int length = (int) Math.max(1, Math.round((epoch.to() - epoch.from()) * rate)) + 2 * margin;
    shape = new TrialShape(names, band, rate, epoch.from() - margin / rate, length);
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
    IntStream quiet = IntStream.range(0, trials.size()).filter(i -> roughPowers[i] <= taught);
    Whitening whitening = Whitening.fit(quiet.mapToObj(trials::get).toList(), groups);
    List<float[]> whitened = trials.stream().map(whitening::apply).toList();
    double[] powers = whitened.stream().mapToDouble(Decoder::power).toArray();
    double loudest = OUTLIER * Quantiles.median(powers.clone());
    int[] usable = IntStream.range(0, trials.size()).filter(i -> powers[i] <= loudest).toArray();
    int[] counts = requireEnough(usable);
    // Class by class, as a strong response is itself loud.
    double[] limits = new double[2];
    for (int kind = 0; kind < 2; kind++) {
      double[] own = ofKind(kind, usable).mapToDouble(i -> powers[i]).toArray();
      limits[kind] = Quantiles.select(own, own.length, TAUGHT);
    }
    IntPredicate teaches = i -> powers[i] <= limits[kinds.get(i)];
    List<Shifts> ranges =
        IntStream.of(0, (margin + 3) / 4, (margin + 1) / 2, margin)
            .distinct()
            .mapToObj(
                reach -> new Shifts(whitening.width(), shape.length() - 2 * margin, margin, reach))
            .toList();
    int[] lessons = Arrays.stream(usable).filter(teaches).toArray();
    int settings = ranges.size() * COSTS.length;
    AtomicInteger done = new AtomicInteger();
    IntFunction<Candidate> trySvm =
        i -> {
          Shifts shifts = ranges.get(i / COSTS.length);
          double c = COSTS[i % COSTS.length];
          Function<int[], Classifier> svm = used -> fit(shifts, c, whitened, used);
          Candidate candidate = validate(shifts, c, svm, whitened, usable, teaches);
          progress.accept((double) done.incrementAndGet() / settings);
          return candidate;
        };
    List<Candidate> all =
        new ArrayList<>(IntStream.range(0, settings).parallel().mapToObj(trySvm).toList());
    Shifts unmoved = ranges.get(0);
    if (unmoved.length() <= ToeplitzDiscriminant.MAX_VALUES) {
      List<float[]> teaching = Arrays.stream(lessons).mapToObj(whitened::get).toList();
      var discriminant = new ToeplitzDiscriminant(unmoved, whitening.rows().length, teaching);
      Function<int[], Classifier> fit =
          used -> discriminant.fit(ofKind(0, whitened, used), ofKind(1, whitened, used));
      all.add(validate(unmoved, Double.NaN, fit, whitened, usable, teaches));
    }
    Comparator<Candidate> byMerit = Comparator.comparingDouble(Candidate::merit);
    Candidate latent = Collections.max(all, byMerit);
    Candidate plain = Collections.max(all.subList(0, COSTS.length), byMerit);
    Classifier ofLatent = latent.refitted(lessons, loudest);
    Classifier ofPlain = plain.refitted(lessons, loudest);
    Decoder decoder = new Decoder(shape, classes, whitening, loudest, ofLatent, ofPlain);
    return new Trained(decoder, counts, latent.tried(shape.sfreq()), plain.tried(shape.sfreq()));
  }

  private int[] requireEnough(int[] usable) {
    int[] counts = {(int) ofKind(0, usable).count(), (int) ofKind(1, usable).count()};
    TrialCounts.require(classes, counts, TrialCounts.LEAST_EVOKED);
    return counts;
  }

  /** The indices among {@code used} whose trials are of a class. */
  private IntStream ofKind(int kind, int[] used) {
    return Arrays.stream(used).filter(i -> kinds.get(i) == kind);
  }

  private List<float[]> ofKind(int kind, List<float[]> whitened, int[] used) {
    return ofKind(kind, used).mapToObj(whitened::get).toList();
  }

  private Classifier fit(Shifts shifts, double c, List<float[]> whitened, int[] used) {
    List<float[]> chosen = Arrays.stream(used).mapToObj(whitened::get).toList();
    int[] labels = Arrays.stream(used).map(kinds::get).toArray();
    return new LatentSvm(shifts, chosen, labels, c).train().classifier();
  }

  /** Folds are stretches of time, since neighbouring trials share signal. */
  private Candidate validate(
      Shifts shifts,
      double c,
      Function<int[], Classifier> fit,
      List<float[]> whitened,
      int[] usable,
      IntPredicate teaches) {
    int[][] members = {ofKind(0, usable).toArray(), ofKind(1, usable).toArray()};
    IntUnaryOperator foldOf =
        i -> FOLDS * Arrays.binarySearch(members[kinds.get(i)], i) / members[kinds.get(i)].length;
    List<Classifier> folds = new ArrayList<>();
    for (int fold : IntStream.range(0, FOLDS).toArray()) {
      IntPredicate isTaught = teaches.and(i -> foldOf.applyAsInt(i) != fold);
      folds.add(fit.apply(Arrays.stream(usable).filter(isTaught).toArray()));
    }
    IntToDoubleFunction heldOut = i -> folds.get(foldOf.applyAsInt(i)).score(whitened.get(i));
    double[][] scores = new double[2][];
    Arrays.setAll(scores, kind -> Arrays.stream(members[kind]).mapToDouble(heldOut).toArray());
    return new Candidate(shifts, c, fit, scores);
  }
}
