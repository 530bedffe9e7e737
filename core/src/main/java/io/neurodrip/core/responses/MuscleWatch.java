package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Judges one muscle's potentials to one label, sweep by sweep. Such sweeps vary so much that single
 * good ones fall under half. So a loss is two in a row under a fifth of the baseline, which is the
 * median of the first three to five.
 */
final class MuscleWatch {
  /** From after the artifact of one pulse, to the end of a foot's potential. */
  private static final Span ANY_MUSCLE = new Span(0.012, 0.1);

  /** Once its onset is known, the window runs from this long before it to this long after. */
  private static final double BEFORE_SECONDS = 0.006;

  private static final double AFTER_SECONDS = 0.045;

  private static final int MIN_SWEEPS = 3;
  private static final int FULL_SWEEPS = 5;
  private static final int IN_A_ROW = 2;
  private static final double LOST_SHARE = 0.2;

  /** A potential is this many times the noise, and at least so many µV. */
  private static final double MIN_RATIO = 3;

  private static final double MIN_MICROVOLTS = 20;

  /** The onsets of a baseline's sweeps lie at most this far from their median. */
  private static final double JITTER_SECONDS = 0.008;

  final Lead lead;
  private final Site site;
  private final AlertBoard board;
  private final double lostShare;
  private final Subject lost;
  private final Subject hidden;

  /** The last sweeps while it seeks a potential, and then those of the baseline. */
  private final List<Sweep> sweeps = new ArrayList<>();

  private boolean isWatched;
  private Sweep last = Sweep.NONE;
  private double lastTime;

  /**
   * The sweeps in a row that were small, that had no potential, that were large, and that were
   * masked.
   */
  private int small;

  private int absent;
  private int large;
  private int masked;

  /** When the run of small sweeps began, and whether its alert said that the potential is gone. */
  private double smallSince;

  private boolean isGone;

  MuscleWatch(Site site, Lead lead, AlertBoard board) {
    this.site = site;
    this.lead = lead;
    this.board = board;
    lostShare =
        site.limits().containsKey("response-lost.share")
            ? site.rules(board.rules).get(Limit.LOST_SHARE)
            : LOST_SHARE;
    String name = site.channels().size() > 1 ? site.name() + " " + lead.name() : site.name();
    lost = new Subject(AlertKind.RESPONSE_LOST, -1, site.label(), name);
    hidden = new Subject(AlertKind.NOT_WATCHED, -1, site.label(), name);
  }

  boolean isWatched() {
    return isWatched;
  }

  private String name() {
    return lost.cause();
  }

  /** The seconds after a stimulus that it needs. */
  double span() {
    return site.epoch() != null
        ? site.epoch().to()
        : Math.max(ANY_MUSCLE.to(), site.peak() == null ? 0 : site.peak().to());
  }

  private Span window() {
    double earliest = Math.max(ANY_MUSCLE.from(), site.blank() == null ? 0 : site.blank().to());
    if (site.peak() != null) {
      return new Span(
          Math.max(site.peak().from(), site.blank() == null ? 0 : site.blank().to()),
          site.peak().to());
    }
    double onset = isWatched ? median(Sweep::onset) : 0;
    double to = isWatched ? Math.min(span(), onset + AFTER_SECONDS) : span();
    return new Span(Math.min(Math.max(earliest, onset - BEFORE_SECONDS), to - BEFORE_SECONDS), to);
  }

  private double median(ToDoubleFunction<Sweep> figure) {
    return Quantiles.median(sweeps.stream().filter(this::isPresent).mapToDouble(figure).toArray());
  }

  private boolean isPresent(Sweep sweep) {
    return sweep.amplitude() > Math.max(MIN_RATIO * sweep.noise(), MIN_MICROVOLTS);
  }

  /** Judges the line around a stimulus at a time. With none, the stimulus has come too late. */
  Trial.Reading judge(double @Nullable [] line, double sfreq, double time, double now) {
    double usual = isWatched ? median(Sweep::amplitude) : Double.NaN;
    // What may as well be noise proves nothing.
    Sweep sweep =
        Optional.ofNullable(line)
            .flatMap(values -> Sweep.of(values, sfreq, window(), span()))
            .filter(
                one ->
                    isPresent(one)
                        || !(one.noise() > usual / 2 && one.amplitude() >= lostShare * usual))
            .orElse(null);
    masked = sweep == null ? masked + 1 : 0;
    String words = site.label() + " at " + name();
    if (sweep == null) {
      if (isWatched && masked >= IN_A_ROW) {
        board.report(
            Observation.RESPONSE_HIDDEN
                .of(hidden, now, words, "noise or faults hide its sweeps")
                .since(time, List.of())
                .at(name()));
      }
      return new Trial.Reading(name(), true, Double.NaN, Double.NaN, Double.NaN, false);
    }
    board.report(Observation.RESPONSE_IN_SIGHT.of(hidden, now, words));
    last = sweep;
    lastTime = time;
    if (isWatched) {
      weigh(sweep, usual, time, now);
    } else {
      seek(sweep);
    }
    return new Trial.Reading(
        name(),
        false,
        TrialMatcher.rounded(sweep.amplitude() / usual),
        TrialMatcher.rounded(sweep.amplitude()),
        latency(sweep),
        isPresent(sweep));
  }

  private double latency(Sweep sweep) {
    return isPresent(sweep) ? Seconds.rounded(sweep.onset()) : Double.NaN;
  }

  private void seek(Sweep sweep) {
    sweeps.add(sweep);
    if (sweeps.size() > FULL_SWEEPS) {
      sweeps.remove(0);
    }
    if (isPresent(sweep)) {
      double onset = median(Sweep::onset);
      List<Sweep> alike =
          sweeps.stream()
              .filter(one -> isPresent(one) && Math.abs(one.onset() - onset) <= JITTER_SECONDS)
              .toList();
      isWatched = alike.size() >= MIN_SWEEPS;
      if (isWatched) {
        sweeps.retainAll(alike);
      }
    }
  }

  /** Forgets the sweeps so far, unless it is watched. */
  void startAgain() {
    if (!isWatched) {
      sweeps.clear();
    }
  }

  private void weigh(Sweep sweep, double usual, double time, double now) {
    double share = sweep.amplitude() / usual;
    // A faint baseline may be under five times the noise, which then is all that is left.
    boolean isSmall = share < lostShare || sweep.amplitude() < MIN_RATIO / 2 * sweep.noise();
    smallSince = small == 0 || (absent == 0 && board.isActive(lost)) ? time : smallSince;
    small = isSmall ? small + 1 : 0;
    absent = isSmall && !isPresent(sweep) ? absent + 1 : 0;
    large = isSmall ? 0 : large + 1;
    Object[] values = {
      site.label(), name(), sweep.amplitude(), lead.unit(), usual, lead.unit(), 100 * share
    };
    if (small >= IN_A_ROW && (!board.isActive(lost) || (absent >= IN_A_ROW && !isGone))) {
      isGone = absent > 0;
      Observation seen = isGone ? Observation.MUSCLE_GONE : Observation.MUSCLE_FALLEN;
      board.clear(lost, now, seen.say(values));
      board.report(seen.of(lost, now, values).since(smallSince, List.of()).at(name()));
    } else if (large >= IN_A_ROW || (large > 0 && share > (1 + lostShare) / 2)) {
      board.report(Observation.MUSCLE_BACK.of(lost, now, values));
    }
    if (!isSmall && isPresent(sweep) && !board.isActive(lost) && sweeps.size() < FULL_SWEEPS) {
      sweeps.add(sweep);
    }
  }

  Standing standing() {
    if (!isWatched) {
      return Standing.unwatched(
          sweeps.size() < MIN_SWEEPS ? "too few clean sweeps so far" : "no motor potential found");
    }
    String reason =
        board.isActive(hidden)
            ? "noise or faults hide its sweeps"
            : board.switches.whyNoLoss(site.label());
    return new Standing(
        reason,
        Double.NaN,
        reason.isEmpty() ? IN_A_ROW : Double.NaN,
        Seconds.rounded(median(Sweep::onset)),
        board.isActive(lost) ? lost.key() : "",
        small == 1,
        true);
  }

  /** The number of sweeps in its baseline. */
  int baselineSweeps() {
    return isWatched ? sweeps.size() : 0;
  }

  boolean isFull() {
    return baselineSweeps() == FULL_SWEEPS;
  }

  SiteState state() {
    SiteState.Trace trace = null;
    double usual = Double.NaN;
    if (isWatched) {
      double size = median(Sweep::amplitude);
      Sweep typical =
          Collections.min(
              sweeps, Comparator.comparingDouble(one -> Math.abs(one.amplitude() - size)));
      trace =
          new SiteState.Trace(
              lead.name(),
              lead.unit(),
              0,
              last.step(),
              typical.wave(),
              last.wave(),
              typical.peak(),
              typical.trough(),
              size);
      usual = size;
    }
    ChangeTest.Kind verdict = board.isActive(lost) ? ChangeTest.Kind.LOST : ChangeTest.Kind.USUAL;
    return new SiteState(
        name(),
        Site.Kind.MUSCLE,
        site.peakName(),
        lastTime,
        standing(),
        verdict.toString(),
        last.amplitude() / usual,
        latency(last),
        trace);
  }

  void transfer(StateTransfer state) {
    state.items(sweeps, () -> Sweep.NONE, sweep -> sweep.transfer(state));
    isWatched = state.flag(isWatched);
    last = last.transfer(state);
    lastTime = state.real(lastTime);
    small = state.integer(small);
    absent = state.integer(absent);
    large = state.integer(large);
    masked = state.integer(masked);
    smallSince = state.real(smallSince);
    isGone = state.flag(isGone);
  }
}
