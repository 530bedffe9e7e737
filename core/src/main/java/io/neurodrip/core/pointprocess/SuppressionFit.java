package io.neurodrip.core.pointprocess;

import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.statistics.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits and tests how one label lowers one atom's rate.
 *
 * <ol>
 *   <li>The span is the one whose rate falls most surely under that of the other observed time.
 *   <li>A response or a rebound would make all other delays look like a fall. So each span of a
 *       clear rise is left out of the baseline, and the fall is sought again.
 *   <li>The fall must also show against the time that no stimulus reaches.
 *   <li>p comes from shuffling the events' intervals, and the share's interval from its profile
 *       likelihood over all spans, widened for bursts.
 * </ol>
 */
final class SuppressionFit {
  private static final int MIN_EVENTS = 5;
  private static final int MAX_RISES = 3;

  /** Chance gives no span this surprise in 19 of 20 fits. */
  private static final double CLEAR_RISE = 6;

  /** A rise that ends this soon is an evoked response, whose tails reach beyond its span. */
  private static final double EVOKED_SECONDS = 1;

  /** A peak has so many times the rate of the other time, within this share of the delays. */
  private static final double PEAK_RATIO = 2;

  private static final double PEAK_SHARE = 1 / 3.0;

  private static final double HALF_CHI_SQUARED = Interval.ERRORS * Interval.ERRORS / 2;
  private static final double MAX_RATIO = 100;
  private static final ShuffleTest.Effort SCOUTS = new ShuffleTest.Effort(200, 1);

  private final DelayBins bins;
  private final double[] events;
  private final double[] counts;
  private final BitSet leftOut = new BitSet();
  private final List<SpanCounts.Span> rises = new ArrayList<>();
  private SpanCounts kept;
  private SpanCounts.Span fall;

  private SuppressionFit(DelayBins bins, double[] events) {
    this.bins = bins;
    this.events = events;
    counts = bins.count(events);
    kept = among(bin -> true);
    fall = kept.best(-1);
  }

  /** For ascending events that are all observed; null if they are too few. */
  static @Nullable Suppression of(
      DelayBins bins, double[] onsets, long seed, ShuffleTest.Effort effort) {
    if (onsets.length < MIN_EVENTS) {
      return null;
    }
    SuppressionFit fit = new SuppressionFit(bins, bins.clock.at(onsets));
    for (int round = 0; round < MAX_RISES && fit.leavesOutARise(); round++) {
      fit.kept = fit.among(bin -> !fit.leftOut.get(bin));
      fit.fall = fit.kept.best(-1);
    }
    return fit.kept.surprise(fit.fall, -1) > 0
        ? fit.result(new ShuffleTest(onsets, bins.clock, 0, seed), effort)
        : null;
  }

  /** The time after each stimulus in which events come in a clear, brief peak, if they do. */
  static Stream<Mask> peaks(DelayBins bins, double[] stimuli, double[] onsets) {
    SpanCounts all = new SpanCounts(bins.count(bins.clock.at(onsets)), bins.seconds, bin -> true);
    SpanCounts.Span rise = all.best(1);
    double from = (rise.first() - 1) * bins.binSeconds;
    double to = (rise.end() + 1) * bins.binSeconds;
    return all.surprise(rise, 1) > CLEAR_RISE
            && all.ratio(rise) > PEAK_RATIO
            && to - from < PEAK_SHARE * DelayBins.BINS * bins.binSeconds
        ? Arrays.stream(stimuli)
            .mapToObj(onset -> new Mask(onset + from, onset + to, "", List.of()))
        : Stream.empty();
  }

  private SpanCounts among(IntPredicate wanted) {
    return new SpanCounts(counts, bins.seconds, wanted);
  }

  private boolean isBaseline(int bin) {
    return !leftOut.get(bin) && !fall.holds(bin);
  }

  private boolean leavesOutARise() {
    boolean leads = kept.surprise(kept.best(1), 1) > kept.surprise(fall, -1);
    SpanCounts against = leads ? kept : among(this::isBaseline);
    SpanCounts.Span rise = against.best(1, span -> leads || span.isApartFrom(fall));
    double surprise = against.surprise(rise, 1);
    if (surprise < CLEAR_RISE
        || surprise
            < CLEAR_RISE
                * bins.dispersion(
                    events,
                    bin -> rise.holds(bin) && (leads ? !leftOut.get(bin) : isBaseline(bin)),
                    this::isBaseline,
                    Math.min(MAX_RATIO, against.ratio(rise)))) {
      return false;
    }
    int tail = rise.end() * bins.binSeconds <= EVOKED_SECONDS ? (rise.end() - rise.first()) / 2 : 0;
    leftOut.set(Math.max(0, rise.first() - tail), Math.min(DelayBins.BINS, rise.end() + tail));
    rises.add(rise);
    return true;
  }

  private Suppression result(ShuffleTest test, ShuffleTest.Effort effort) {
    double ratio = kept.ratio(fall);
    double dispersion =
        bins.dispersion(
            events, bin -> fall.holds(bin) && !leftOut.get(bin), this::isBaseline, ratio);
    double surprise = Math.min(kept.surprise(fall, -1), surpriseAgainstUnreached());
    double p = p(surprise, test, effort);
    Interval shares = shares(kept.surprise(fall, -1) - dispersion * HALF_CHI_SQUARED);
    // Some span always has a fall, so where the test finds none, the interval must hold none too.
    return new Suppression(
        1 - ratio,
        p < 0.05 ? shares : new Interval(Math.min(0, shares.low()), shares.high()),
        seconds(fall.first()),
        seconds(fall.end()),
        p,
        false,
        rebound());
  }

  /**
   * The surprise has an exponential tail, so if none of some scouts gets half as far, the thousands
   * that would follow are spared.
   */
  private double p(double surprise, ShuffleTest test, ShuffleTest.Effort effort) {
    if (surprise > 2 * CLEAR_RISE
        && test.p(reaches(surprise / 2), SCOUTS) < 1.0 / SCOUTS.surrogates()) {
      return 1 / (effort.surrogates() + 1.0);
    }
    return surprise > 0 ? test.p(reaches(surprise), effort) : 1;
  }

  /**
   * Twice what the whole baseline would show if it had the rate of the time that no stimulus
   * reaches.
   */
  private double surpriseAgainstUnreached() {
    SpanCounts part = among(bin -> bin == DelayBins.BINS || (fall.holds(bin) && !leftOut.get(bin)));
    return 2
        * part.surprise(fall, -1)
        * (1 - kept.share(fall))
        / Math.max(1e-9, 1 - part.share(fall));
  }

  private double seconds(int edge) {
    return Math.rint(1000 * edge * bins.binSeconds) / 1000;
  }

  /** Tells whether other events have a fall of at least some surprise. */
  private Predicate<double[]> reaches(double surprise) {
    Predicate<double[]> ofCounts = among(bin -> true).reachesFall(surprise);
    return surrogate -> ofCounts.test(bins.count(surrogate));
  }

  /** The shares at which some span gains at least so much. */
  private Interval shares(double least) {
    double lowest = kept.ratio(fall);
    double highest = lowest;
    for (SpanCounts.Span span : least > 0 ? kept.falls(least) : List.of(fall)) {
      double likeliest = kept.ratio(span);
      lowest =
          likeliest < lowest || kept.gain(span, lowest) > least
              ? end(span, likeliest, 0, least)
              : lowest;
      highest =
          likeliest > highest || kept.gain(span, highest) > least
              ? end(span, likeliest, MAX_RATIO, least)
              : highest;
    }
    return new Interval(1 - highest, 1 - lowest);
  }

  /** Bisects between a ratio that gains enough and one that does not. */
  private double end(SpanCounts.Span span, double within, double beyond, double least) {
    double middle = (within + beyond) / 2;
    return Math.abs(within - beyond) < 1e-3
        ? beyond
        : kept.gain(span, middle) >= least
            ? end(span, middle, beyond, least)
            : end(span, within, middle, least);
  }

  private Suppression.@Nullable Rebound rebound() {
    return rises.stream()
        .filter(rise -> rise.first() >= fall.end())
        .findFirst()
        .map(
            rise ->
                new Suppression.Rebound(
                    among(bin -> rise.holds(bin) || isBaseline(bin)).ratio(rise) - 1,
                    seconds(rise.first()),
                    seconds(rise.end())))
        .orElse(null);
  }
}
