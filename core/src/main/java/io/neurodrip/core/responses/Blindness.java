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
import java.util.function.Supplier;

/**
 * Reports that a response, or its part at one site, cannot be seen.
 *
 * <p>A watched label is blind when its recent trials could not have shown a loss. Each judged trial
 * brings a share of the evidence that a loss needs: one over the expected delay. A masked one
 * brings none. So any cause counts, whether it masks trials, drowns them or takes their channels
 * away.
 */
final class Blindness {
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
  private final boolean leads;
  private final Supplier<String> site;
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
  String reason = "";

  /**
   * The site that {@code leads} its label has the label's own alert. That of a whole response has
   * no name.
   */
  Blindness(String label, boolean leads, Supplier<String> site, Train train, AlertBoard board) {
    this.label = label;
    this.leads = leads;
    this.site = site;
    this.train = train;
    this.board = board;
  }

  private Subject subject() {
    return new Subject(AlertKind.NOT_WATCHED, -1, label, leads ? "" : site.get());
  }

  private String words() {
    return label + (site.get().isEmpty() ? "" : " at " + site.get());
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
  void weigh(double delay, String why, double now) {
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
    } else if (!reason.isEmpty() && sees && now >= holdUntil) {
      reason = "";
      recoveredAt = now;
      holdUntil = 0;
      keep(last);
      board.report(Observation.RESPONSE_IN_SIGHT.of(subject(), now, words()));
    }
  }

  /** How well the response is seen, if a change of it is {@code inDoubt} or is not. */
  Sight sight(boolean inDoubt) {
    return !reason.isEmpty()
        ? Sight.NONE
        : inDoubt || unseen >= DOUBTFUL_TRIALS ? Sight.IN_DOUBT : Sight.CLEAR;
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
        holdUntil > 0 || (reason.isEmpty() && now < recoveredAt + RELAPSE_SECONDS)
            ? now + STEADY_SECONDS
            : 0;
    reason = why;
    evidence.clear();
    board.report(
        Observation.RESPONSE_HIDDEN
            .of(subject(), now, words(), why)
            .since(since, List.of())
            .at(site.get()));
  }

  /** Its site has other channels now, so how soon it once saw a loss says nothing of the noise. */
  void forgetDelays() {
    shortestDelay = Double.POSITIVE_INFINITY;
    evidence.clear();
  }

  /** Clears its alert, as its site is watched no more. */
  void end(double now) {
    board.clear(subject(), now, Observation.NEW_BASELINE.say());
  }

  void transfer(StateTransfer state) {
    state.items(evidence, () -> 0.0, state::real);
    shortestDelay = state.real(shortestDelay);
    recoveredAt = state.real(recoveredAt);
    holdUntil = state.real(holdUntil);
    reason = state.text(reason);
  }
}
