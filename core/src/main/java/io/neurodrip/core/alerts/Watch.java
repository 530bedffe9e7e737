package io.neurodrip.core.alerts;

import io.neurodrip.core.alerts.internal.Cause;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Trend;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Raises and clears the alerts that follow from one recording's own clock.
 *
 * <p>It moves in whole seconds, a little behind what is complete, so that every mask of a second is
 * known before that second is judged. So its decisions depend on the recording alone.
 */
public final class Watch {
  /**
   * A mask of single channels is reported up to a second late, and blinds half a second before it.
   */
  private static final int LAG_SECONDS = 2;

  /** After this long in one mask, nothing changes until it ends. */
  private static final double STEADY_SECONDS = 200;

  /** Stimuli this late still show that the stimulator runs. */
  private static final double LATE_SECONDS = 10;

  private static final Set<AlertKind> AGAINST_BASELINE =
      Set.of(AlertKind.RESPONSE_LOST, AlertKind.LATENCY_SHIFT, AlertKind.RATE_CHANGE);

  /** Burst suppression comes and goes. A shorter pause is part of the same episode. */
  private static final double SUPPRESSION_PAUSE_SECONDS = 180;

  private final Support support;
  private final AlertBoard board;
  private final Stimuli stimuli;
  private final SignalWatch signal;
  private final StimulusWatch stimulator;
  private final Deque<Era> eras = new ArrayDeque<>();
  private final Deque<Activation> activations = new ArrayDeque<>();
  private final List<Mask> masks = new ArrayList<>();
  private Era era = Era.NONE;
  private Physiology physiology;
  private double retakeAt = Double.POSITIVE_INFINITY;
  private long seconds;
  private double suppressedAt;

  /** Watches the {@code drivers}, or all labels if there are none. */
  public Watch(Support support, List<String> drivers, AlertBoard board) {
    this.support = support;
    this.board = board;
    stimuli = new Stimuli(drivers);
    signal = new SignalWatch(board);
    stimulator = new StimulusWatch(board, drivers);
    physiology = new Physiology(Legend.UNKNOWN, 0, support, board);
  }

  /** Takes eras in order, each before its activations. */
  public void add(Era next) {
    eras.add(next);
  }

  /** Takes activations in order. */
  public void add(Activation activation) {
    activations.add(activation);
  }

  public void add(Mask mask) {
    masks.add(mask);
  }

  /** One that comes after its time was judged is left out of the decisions. */
  public void add(Stimulus stimulus) {
    if (stimuli.hasRoomFor(stimulus.label())) {
      stimuli.add(stimulus);
    }
  }

  /** Takes trends in order. */
  public void add(Trend trend) {
    double limit = board.rules.get(Limit.SUPPRESSION_RATIO);
    Subject subject = Subject.of(AlertKind.SUPPRESSION);
    String evidence =
        AlertBoard.say(
            "suppression ratio %.0f%%: that share of the last minute was within ±5 µV",
            100 * trend.suppressionRatio());
    if (trend.suppressionRatio() >= limit) {
      board.raise(subject, trend.time(), evidence);
    }
    if (!(trend.suppressionRatio() < limit / 2)) {
      suppressedAt = trend.time();
    } else if (trend.time() >= suppressedAt + SUPPRESSION_PAUSE_SECONDS) {
      board.clear(subject, trend.time(), evidence);
    }
    if (board.isActive(subject)) {
      explain(subject.key(), trend.time());
    }
  }

  /**
   * Says that the alert of a key stood at a time. Masks and changes of rate then are part of it.
   */
  public void explain(String key, double time) {
    board.episodes.add(new Cause(key, time));
  }

  /** The masked share of the last 20 s that have been judged. */
  public double masked() {
    return signal.masked((double) seconds);
  }

  /** The wall clock has told of the gap that follows a time, so it needs no second alert. */
  public void expectGap(double time) {
    signal.announced = time;
  }

  /** Starts a new baseline at a time, or at once if that has passed. */
  public void retake(double time) {
    retakeAt = time;
  }

  /** Begins at a time, with nothing known of what came before. */
  public void skipTo(double time) {
    seconds = (long) time;
  }

  /** How far the input must be complete for the next step. */
  public double wanted() {
    return (double) (seconds + 1 + LAG_SECONDS);
  }

  /** Takes every step for which the input is complete. */
  public void advance(double complete) {
    while (wanted() <= complete) {
      double now = (double) ++seconds;
      List<Mask> begun =
          masks.stream()
              .filter(mask -> mask.onset() < now + 0.5)
              .sorted(Comparator.comparingDouble(Mask::onset))
              .toList();
      masks.removeIf(mask -> mask.onset() < now + 0.5);
      board.advance(now + LAG_SECONDS);
      board.episodes.advance(now);
      renew(now);
      while (!activations.isEmpty() && activations.element().onset() < now) {
        physiology.add(activations.remove());
      }
      signal.advance(begun, now);
      stimulator.advance(stimuli.between(now - LATE_SECONDS, now), now);
      physiology.add(begun, era.shares(), era.channels());
      physiology.advance(now - 1, now, stimuli);
      stimuli.forgetBefore(
          Math.min(now - LATE_SECONDS, physiology.keptFrom(now) - Math.abs(support.to())));
      seconds =
          Math.max(
              seconds,
              (long) Math.min(complete - LAG_SECONDS, signal.steadyUntil(now, STEADY_SECONDS)) - 1);
    }
  }

  /** Takes the last steps of a recording that has ended. */
  public void finish(double end) {
    advance(end + LAG_SECONDS);
    board.finish(end);
  }

  private void renew(double now) {
    boolean changes = !eras.isEmpty() && eras.element().from() < now;
    while (!eras.isEmpty() && eras.element().from() < now) {
      era = eras.remove();
    }
    if (changes || retakeAt < now) {
      board.clear(
          AGAINST_BASELINE,
          now,
          changes
              ? "the dictionary has changed, so a new baseline is being taken"
              : "a new baseline is being taken");
      Physiology before = physiology;
      physiology = new Physiology(era.legend(), changes ? era.from() : now - 1, support, board);
      physiology.inheritBlindness(before);
      retakeAt = retakeAt < now ? Double.POSITIVE_INFINITY : retakeAt;
    }
  }

  /**
   * What is being watched.
   *
   * @param since when the baseline began
   * @param progress by label, the share of its baseline's stimuli that have come
   * @param blind the atoms that masks or bad channels hide at the moment
   */
  public record State(
      double time,
      String dictionary,
      double since,
      Map<String, Double> progress,
      List<Baseline> baselines,
      List<Integer> blind) {}

  public State state() {
    return new State(
        (double) seconds,
        era.legend().dictionary(),
        physiology.start,
        physiology.progress(),
        physiology.baselines(),
        physiology.blind((double) seconds));
  }

  public void transfer(StateTransfer state) {
    stimuli.transfer(state);
    signal.transfer(state);
    stimulator.transfer(state);
    state.items(eras, () -> Era.NONE, next -> next.transfer(state));
    Activation.transfer(state, activations);
    Mask.transfer(state, masks);
    era = era.transfer(state);
    double start = state.real(physiology.start);
    physiology =
        state instanceof StateReader
            ? new Physiology(era.legend(), start, support, board)
            : physiology;
    physiology.transfer(state);
    retakeAt = state.real(retakeAt);
    seconds = state.integer(seconds);
    if (state.version() >= 3) {
      suppressedAt = state.real(suppressedAt);
    }
  }
}
