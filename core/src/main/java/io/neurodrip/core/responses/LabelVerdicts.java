package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Sight;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/**
 * Reports one label's verdicts: that its response has changed or is back, and that it cannot be
 * seen.
 *
 * <p>A watched label is blind when its recent trials could not have shown a loss. Each judged trial
 * brings a share of the evidence that a loss needs: one over the expected delay. A masked one
 * brings none. So any cause counts, whether it masks trials, drowns them or takes their channels
 * away.
 */
final class LabelVerdicts {
  static final Set<AlertKind> KINDS =
      Set.of(AlertKind.RESPONSE_LOST, AlertKind.LATENCY_SHIFT, AlertKind.NOT_WATCHED);

  /** With no evidence at all for so long and so many stimuli, the label is blind. */
  static final double BLIND_SECONDS = 20;

  static final int BLIND_TRIALS = 10;

  /**
   * So it is if a loss could have passed unseen for the longest of these: seconds or stimuli, and
   * times the shortest delay that the label has had.
   */
  private static final double UNSEEN_SPAN = 40;

  private static final double UNSEEN_DELAYS = 3;
  private static final int MAX_SPAN = 2000;

  /** It sees again once its last trials bring evidence this many times as fast as it must come. */
  private static final double RECOVERY = 1.25;

  /**
   * Blindness that returns within the first time, as with cautery, ends only after the second
   * without it.
   */
  private static final double RELAPSE_SECONDS = 300;

  private static final double STEADY_SECONDS = 120;

  /** After so many trials in a row with no evidence, a verdict of blindness may be near. */
  private static final int DOUBTFUL_TRIALS = 3;

  private final String label;
  private final Train train;
  private final AlertBoard board;

  /**
   * The evidence of each trial since the label was first watched, or saw again; the newest first.
   */
  private final Deque<Double> evidence = new ArrayDeque<>();

  private double shortestDelay = Double.POSITIVE_INFINITY;

  private double recoveredAt = Double.NEGATIVE_INFINITY;

  /** The earliest end of a relapse; 0 while there is none. */
  private double holdUntil;

  /** The trials in a row that told nothing, and the onset of the last that did. */
  int unseen;

  double lastSeen;

  /** Why the label is blind; empty while it is not. */
  String blindness = "";

  LabelVerdicts(String label, Train train, AlertBoard board) {
    this.label = label;
    this.train = train;
    this.board = board;
  }

  private Subject subject(AlertKind kind) {
    return new Subject(kind, -1, label, "");
  }

  /** The key of the label's active alert of a change, or empty. */
  String alert() {
    return Stream.of(AlertKind.RESPONSE_LOST, AlertKind.LATENCY_SHIFT)
        .map(this::subject)
        .filter(board::isActive)
        .map(Subject::key)
        .findFirst()
        .orElse("");
  }

  void report(ChangeTest.Change change, ResponseAtom atom, double now) {
    Object[] size = {label, 100 * change.size(), change.trials()};
    // Tenths of a millisecond matter to a fast response.
    DoubleFunction<String> millis =
        seconds -> AlertBoard.say(atom.latency() < 0.1 ? "%.1f" : "%.0f", 1000 * seconds);
    Object[] shift = {
      label,
      change.delay() > 0 ? "later" : "earlier",
      millis.apply(atom.latency()),
      millis.apply(atom.latency() + change.delay()),
      change.trials()
    };
    boolean isShift = change.kind() == ChangeTest.Kind.SHIFTED;
    Observation seen =
        switch (change.kind()) {
          case LOST ->
              change.size() < 0.25 ? Observation.RESPONSE_GONE : Observation.RESPONSE_FALLEN;
          case SHIFTED -> Observation.RESPONSE_SHIFTED;
          case USUAL -> Observation.RESPONSE_BACK;
        };
    Subject lost = subject(AlertKind.RESPONSE_LOST);
    Subject shifted = subject(AlertKind.LATENCY_SHIFT);
    Object[] values = isShift ? shift : size;
    List.of(lost, shifted).forEach(old -> board.clear(old, now, seen.say(values)));
    // The first trials of a run may be chance, so the change has surely begun only by its middle.
    board.report(
        seen.of(isShift ? shifted : lost, now, values)
            .since(now - change.trials() * train.interval / 2, atom.overlapping()));
  }

  /** Counts a trial, which has told something of the response or has not. */
  void count(boolean tells) {
    unseen = tells ? 0 : unseen + 1;
    lastSeen = tells || train.stimuli == 1 ? train.last : lastSeen;
  }

  /** Whether no trial has told anything for long. */
  boolean hasLongSeenNothing() {
    return unseen >= BLIND_TRIALS && train.last - lastSeen >= BLIND_SECONDS;
  }

  /**
   * Weighs the last trial of a watched label.
   *
   * @param delay the stimuli that a loss would take to show in trials like it; infinite if it told
   *     nothing
   * @param why what to blame if no trial has told anything for long
   */
  void weigh(double delay, String why, boolean inDoubt, double now) {
    shortestDelay = Math.min(shortestDelay, delay);
    double perSecond = Math.max(1, train.perHour() / 3600);
    double usual = Double.isFinite(shortestDelay) ? UNSEEN_DELAYS * shortestDelay : 0;
    int span = (int) Math.min(MAX_SPAN, Math.max(UNSEEN_SPAN * perSecond, usual));
    evidence.addFirst(1 / delay);
    keep(span);
    int last = (int) Math.min(span, BLIND_TRIALS * perSecond);
    boolean sees = unseen == 0 && sum(last) * span / last >= RECOVERY;
    if (hasLongSeenNothing()) {
      blind(why, lastSeen, now);
    } else if (evidence.size() == span && sum(span) < 1) {
      String noise = "with this much noise, a loss would take over " + span + " stimuli to show";
      blind(noise, now - span * train.interval, now);
    } else if (!blindness.isEmpty() && sees && now >= holdUntil) {
      blindness = "";
      recoveredAt = now;
      holdUntil = 0;
      keep(last);
      board.report(Observation.RESPONSE_IN_SIGHT.of(subject(AlertKind.NOT_WATCHED), now, label));
    }
    Sight sight = inDoubt || unseen >= DOUBTFUL_TRIALS ? Sight.IN_DOUBT : Sight.CLEAR;
    board.report(label, now, blindness.isEmpty() ? sight : Sight.NONE);
    review(now);
  }

  /** Has the board place the label's alerts again, as what held one back may be over. */
  void review(double now) {
    board.review(subject -> ResponseMonitor.reports(subject) && subject.label().equals(label), now);
  }

  private double sum(int trials) {
    return evidence.stream().limit(trials).mapToDouble(share -> share).sum();
  }

  private void keep(int trials) {
    while (evidence.size() > trials) {
      evidence.removeLast();
    }
  }

  /** Reports that the label, which was watched, has not been able to see since some time. */
  void blind(String why, double since, double now) {
    holdUntil =
        holdUntil > 0 || (blindness.isEmpty() && now < recoveredAt + RELAPSE_SECONDS)
            ? now + STEADY_SECONDS
            : 0;
    blindness = why;
    evidence.clear();
    Subject hidden = subject(AlertKind.NOT_WATCHED);
    board.report(Observation.RESPONSE_HIDDEN.of(hidden, now, label, why).since(since, List.of()));
    board.report(label, now, Sight.NONE);
  }

  void transfer(StateTransfer state) {
    state.items(evidence, () -> 0.0, state::real);
    shortestDelay = state.real(shortestDelay);
    recoveredAt = state.real(recoveredAt);
    holdUntil = state.real(holdUntil);
    blindness = state.text(blindness);
  }
}
