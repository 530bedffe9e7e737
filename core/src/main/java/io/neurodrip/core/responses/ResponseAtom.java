package io.neurodrip.core.responses;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One label's atom on one timescale: its baseline, the filter made of that, and how trials score.
 *
 * <p>A trial is scored first and learned from later, so it never meets a template that it helped to
 * make. Trials wait in the batch of its {@link Folds}, which joins the baseline only while nothing
 * seems to be changing.
 */
final class ResponseAtom {

  /** The sums of a trial's size that an atom holds: its folds, batch, recent mean and filter. */
  static final int SUMS = Folds.COUNT + 3;

  /** A trial with this many times the usual whitened power is an artifact. */
  private static final double OUTLIER = 12;

  /** With such a baseline, the latency stays that of one peak. */
  private static final int SETTLED_TRIALS = 50;

  private static final double SETTLED_PRECISION = 200;

  /** The {@link #sureness} from which a response is found. */
  private static final double FOUND = 3;

  /** A trusted baseline is granted this many times its precision, which speeds the verdicts. */
  private static final double TRUST = 2.5;

  /** After so many trials with no sign of a response, the search for one slackens. */
  private static final int IDLE_TRIALS = 100;

  private static final int IDLE_REVISIONS = 3;

  /** A baseline of this precision gains little by another few trials. */
  private static final double AMPLE_PRECISION = 900;

  /** In deviations. */
  private static final double CLIP = 4;

  /** The most labels that are solved for beside this one. */
  private static final int MAX_OVERLAPS = 3;

  /** With fewer stimuli than this around a trial, a label does not overlap it. */
  private static final double MIN_NEIGHBOURS = 0.1;

  /**
   * How one trial matched. Outputs are in the filter's own units.
   *
   * @param outputs by half frame of shift
   * @param variance of an output
   * @param overlap how many times its variance a trial adds to a sum, as it shares noise with
   *     earlier ones
   */
  record Score(double[] outputs, double variance, double overlap, Trial.Evidence evidence) {}

  final BandSignal signal;
  final Timescale scale;
  Region region;
  private final String label;
  private final int channels;
  final Folds folds;
  private final Neighbours neighbours;
  private final Level power = new Level(0, OUTLIER, 0);

  private final TrialSums recent;
  private @Nullable MatchedFilter filter;
  final Waveform waveform;

  /**
   * The background's revision that the filter was fitted under, or −1 if the baseline has grown.
   */
  private int fitted = -1;

  private final Spread spread;
  private boolean isWatched;
  private double usualOverlap = 1;
  private Trial.Evidence evidence = Trial.Evidence.NONE;

  ResponseAtom(String label, BandSignal signal, Region region) {
    this.region = region;
    this.label = label;
    this.signal = signal;
    channels = signal.channels;
    scale = signal.scale;
    neighbours = new Neighbours(scale);
    folds = new Folds(scale, channels);
    recent = new TrialSums(scale.trialLength(), channels);
    waveform = new Waveform(scale, channels, region);
    spread = new Spread(scale);
  }

  /**
   * An atom for a region, which starts with a copy of this one's baseline and has scored nothing.
   */
  ResponseAtom part(Region of) {
    ResponseAtom part = new ResponseAtom(label, signal, of);
    StateWriter saved = new StateWriter();
    transferBaseline(saved);
    part.transferBaseline(new StateReader(saved.toBytes()));
    return part;
  }

  /** Goes on with the region as more trials have shown it. */
  void reshape(Region next) {
    region = next;
    waveform.seekIn(next);
    fitted = -1;
  }

  /** The separate parts of the baseline's response, given all labels' atoms on its signal. */
  List<Region> components(List<ResponseAtom> all) {
    BitSet used = folds.learned(inUse());
    List<Matrix> others =
        all.stream()
            .filter(other -> scale.isEarly() && !other.label.equals(label) && other.isFound())
            .map(other -> other.folds.mean())
            .toList();
    return folds.all.size() < Folds.COUNT || used.isEmpty()
        ? List.of()
        : new Components(signal, folds.all, used, others).find();
  }

  private BitSet inUse() {
    BitSet used = signal.background.channels(signal.quality.used());
    used.and(region.channels());
    return used;
  }

  /** Fits the filter again if the baseline, the background or the channels in use have changed. */
  void refit(Collection<ResponseAtom> others) {
    BitSet used = folds.learned(inUse());
    if (folds.all.size() < 2 || used.isEmpty()) {
      filter = null;
      return;
    }
    if (filter != null && isUpToDate() && filter.channels.equals(used)) {
      return;
    }
    boolean hasChanged = fitted < 0 || filter == null || !filter.channels.equals(used);
    fitted = signal.background.revision();
    Whitener whitener = signal.background.whitener(used, region.answering());
    Stream<ResponseAtom> overlapping =
        others.stream()
            .filter(other -> overlaps(other.label) && other.isFound())
            .sorted(Comparator.comparingDouble(one -> -neighbours.total(one.label) * one.clarity()))
            .limit(MAX_OVERLAPS);
    Deconvolution parts =
        new Deconvolution(
            Stream.concat(Stream.of(this), overlapping).map(ResponseAtom::mean).toList());

    filter = MatchedFilter.fit(scale, folds.all, used, region, whitener, parts.others);
    if (hasChanged) {
      boolean isSettled =
          isFound() && folds.trials() >= SETTLED_TRIALS && baselinePrecision() >= SETTLED_PRECISION;
      waveform.revise(parts.own, folds.mean(), whitener, used, isSettled);
    }
  }

  /**
   * The filter follows each revision of the background. While there is no sign of a response, it
   * lets a few pass: its scores are as fair, and the first sign ends that.
   */
  private boolean isUpToDate() {
    boolean isIdle = !isFound() && folds.trials() > IDLE_TRIALS && sureness() < 1;
    return fitted >= 0 && signal.background.revision() - fitted < (isIdle ? IDLE_REVISIONS : 1);
  }

  private Deconvolution.Mean mean() {
    return new Deconvolution.Mean(label, folds.mean(), neighbours);
  }

  /**
   * Scores a trial of sound signal, and keeps it in the batch if it is {@code learning}.
   *
   * @param masks whether a powerful trial is an artifact
   * @return null for such a trial; a score with no outputs while there is no filter
   */
  @Nullable Score add(
      Stimulus stimulus, Collection<Stimulus> around, boolean masks, boolean learning) {
    BitSet used = inUse();
    Score none = new Score(new double[0], Double.NaN, 1, Trial.Evidence.NONE);
    if (used.isEmpty()) {
      return none;
    }
    Matrix trial = signal.trial(stimulus.onset());
    Matrix white = signal.background.whitener(used, region.answering()).whiten(scale.span(trial));
    double level = Math.max(1e-12, white.dot(white) / (white.rows * white.columns));
    if (!power.add(stimulus.onset(), level) && masks) {
      return null;
    }
    double weight = Math.min(1, power.usual() / level);
    recent.fade(1 - 1.0 / recentTrials());
    recent.add(trial, used, weight);
    if (learning) {
      folds.addToBatch(trial, used, weight);
      neighbours.add(stimulus, around, weight);
    }
    return filter == null ? none : score(filter, stimulus, around, level);
  }

  private Score score(
      MatchedFilter by, Stimulus stimulus, Collection<Stimulus> around, double level) {
    double place = signal.place(stimulus.onset()) - scale.reach();
    long first = (long) Math.floor(place) - 1;
    double[] series = by.apply(signal.frames(first, scale.trialLength() + 3));
    double[] outputs = new double[scale.shifts()];
    Arrays.setAll(outputs, shift -> Cubic.at(series, place - (double) first + shift / 2.0));
    double output = outputs[scale.unshifted()];
    double variance = spread.add(stimulus.onset(), outputs, level, power.usual());
    double shared =
        around.stream()
            .filter(other -> other.label().equals(label) && other.onset() < stimulus.onset())
            .mapToDouble(other -> by.correlation((stimulus.onset() - other.onset()) * scale.rate()))
            .sum();
    double overlap = Math.max(1, 1 + 2 * shared);
    usualOverlap += (overlap - usualOverlap) / spread.trials();
    // The first templates are mostly noise, so their scores count for less.
    double term =
        Math.max(-CLIP, Math.min(CLIP, output / Math.sqrt(variance)))
            * Math.sqrt(Math.min(1, folds.trials() / 50.0) * Math.min(1, power.usual() / level));
    Trial.Evidence own = new Trial.Evidence(term, term * term * overlap);
    evidence = evidence.plus(own);
    return new Score(outputs, variance, overlap, own);
  }

  /** The least output of its filter that counts as an activation. */
  double activationThreshold() {
    return Math.max(1.25 * Math.sqrt(spread.usualVariance()), filter().gain() / 2);
  }

  /** Lets the batch join the baseline, if it is large enough. */
  void learn() {
    fitted = folds.takeBatch(isFound() && baselinePrecision() > AMPLE_PRECISION) ? -1 : fitted;
  }

  /** Lets the trials so far count for little in the picture of the present response. */
  void fadeRecent() {
    recent.fade(0.1);
  }

  /**
   * Keeps the baseline to about so many trials' weight, so that a response that comes late shows.
   */
  void limitTo(int trials) {
    if (folds.weight() > trials) {
      folds.all.forEach(fold -> fold.fade(0.5));
      evidence = new Trial.Evidence(evidence.sum() / 2, evidence.variance() / 4);
    }
  }

  /** The trials that show the present size to about 15%. */
  int recentTrials() {
    return isFound() ? (int) Math.max(16, Math.min(300, 45 / Math.pow(clarity(), 2))) : 100;
  }

  /** How many standard errors all scores so far stand above 0. */
  double sureness() {
    return evidence.deviations();
  }

  /** Whether there is a response, and a filter that sees it. */
  boolean isFound() {
    return (isWatched || sureness() > FOUND) && clarity() > 0;
  }

  /** From now on the response counts as found, however long it may be lost. */
  void watch() {
    isWatched = true;
  }

  /** Only when {@link #isFound}. */
  MatchedFilter filter() {
    return requireNonNull(filter);
  }

  /**
   * How many times the model's variance the contrast of a shift with none has shown, at least 1.
   */
  double excess(int shift) {
    return shift == 0
        ? 1
        : Math.max(1, spread.ofContrast(shift) / (2 - 2 * filter().correlation(shift / 2.0)));
  }

  /** The baseline's response in deviations of one trial's present noise, d′; NaN with no filter. */
  double clarity() {
    return filter == null || spread.trials() == 0
        ? Double.NaN
        : Math.max(0, filter.gain() / Math.sqrt(spread.usualVariance()));
  }

  /** The precision of a usual trial's size: one over its variance. */
  double trialPrecision() {
    return Math.pow(clarity(), 2) / usualOverlap;
  }

  /** That of the baseline's size. The background may have been louder when it was taken. */
  double baselinePrecision() {
    return trialPrecision()
        * Math.min(
            folds.weight() * Math.max(1, spread.power() / power.usual()),
            spread.power() / filter().baselineNoise);
  }

  /**
   * The precision that a test of change grants its baseline. That of a faint part rests on a few
   * hundred noisy trials, and was picked among others for looking large, so it is granted no more
   * than it has.
   */
  double grantedPrecision() {
    return region.name().isEmpty() ? trustedPrecision() : baselinePrecision();
  }

  /** What a whole response's baseline is granted, and that of any on the way back to it. */
  double trustedPrecision() {
    return TRUST * baselinePrecision();
  }

  /** Whether its stimuli come so fast that each trial holds several responses. */
  boolean isCrowded() {
    return neighbours.total(label) > 3;
  }

  /**
   * Whether what follows its stimuli is a rhythm that they drive together with those of other
   * labels, as a speller's flashes do. That rhythm is the response of none of them, and it changes
   * whenever the gaze does.
   */
  boolean isSharedRhythm() {
    return isCrowded() && usualOverlap > 2 && neighbours.totalBeside(label) > MIN_NEIGHBOURS;
  }

  /** Whether its trials hold the responses to another label too. */
  private boolean overlaps(String other) {
    return !other.equals(label) && neighbours.total(other) > MIN_NEIGHBOURS;
  }

  /** All such labels. */
  List<String> overlapping() {
    return neighbours.labels().stream().filter(this::overlaps).toList();
  }

  /** Moves the baseline's peak to the one that is nearest to a time after the stimulus. */
  void movePeak(double time) {
    waveform.moveTo(scale.frameAt(time));
    fitted = -1;
  }

  /** The latency of the baseline's peak. */
  double latency() {
    return waveform.latency();
  }

  LabelState.Picture picture() {
    return waveform.picture(folds.mean(), scale.span(recent.mean()));
  }

  private void transferBaseline(StateTransfer state) {
    folds.transferFolds(state);
    neighbours.transfer(state);
    power.transfer(state);
  }

  void transfer(StateTransfer state) {
    transferBaseline(state);
    folds.transferBatch(state);
    recent.transfer(state);
    if (state.flag(filter != null)) {
      filter = filter != null ? filter : new MatchedFilter(scale, channels);
      filter.transfer(state);
    }
    waveform.transfer(state);
    fitted = state.integer(fitted);
    spread.transfer(state);
    isWatched = state.flag(isWatched);
    usualOverlap = state.real(usualOverlap);
    evidence = evidence.transfer(state);
  }
}
