package io.neurodrip.core.alerts;

import static io.neurodrip.core.alerts.Sort.ALL_LIMBS;
import static io.neurodrip.core.alerts.Sort.ATOM_LOSS;
import static io.neurodrip.core.alerts.Sort.ATOM_SHIFT;
import static io.neurodrip.core.alerts.Sort.AVERAGE_DELAY;
import static io.neurodrip.core.alerts.Sort.AVERAGE_FALL;
import static io.neurodrip.core.alerts.Sort.AVERAGE_MASKED;
import static io.neurodrip.core.alerts.Sort.BAD_CHANNELS;
import static io.neurodrip.core.alerts.Sort.BOTH_SIDES;
import static io.neurodrip.core.alerts.Sort.DEAD_LEADS;
import static io.neurodrip.core.alerts.Sort.LOSS;
import static io.neurodrip.core.alerts.Sort.MASKED;
import static io.neurodrip.core.alerts.Sort.NEW_WAVEFORM;
import static io.neurodrip.core.alerts.Sort.NOISY_CHANNELS;
import static io.neurodrip.core.alerts.Sort.NOT_WATCHED;
import static io.neurodrip.core.alerts.Sort.NO_SIGNAL;
import static io.neurodrip.core.alerts.Sort.RATE;
import static io.neurodrip.core.alerts.Sort.RHYTHM;
import static io.neurodrip.core.alerts.Sort.RHYTHM_LOSS;
import static io.neurodrip.core.alerts.Sort.SHIFT;
import static io.neurodrip.core.alerts.Sort.SUPPRESSION;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Decides how urgent each alert is, and whether it sounds, is part of another, or is held back.
 *
 * <p>A part never sounds. So whatever the rules say, no part is more urgent than its whole, and
 * none arrives under a whole that has been acknowledged. An echo, which is the same change seen by
 * another detector, is then held back. News, which may be a change of its own, then sounds.
 */
final class AlertPolicy {
  /** How long an alert of an atom or an average waits while its label suspects a change. */
  private static final double MAX_WAIT_SECONDS = 60;

  /** A label that has seen no change for this long has overruled an atom that is locked to it. */
  private static final double OVERRULING_SECONDS = 30;

  /** What a rule asks of a part and its whole, beside their sorts. */
  enum Tie {
    NONE("always"),
    SAME_LABEL("both are of one label"),
    SAME_CHANNELS("it names no other channel"),
    FIRST("that is no part itself"),
    OVERLAP("the labels' trials overlap, and that was raised after this change began"),
    TOGETHER("that was raised after this began"),
    OTHER_SITE("that is of another site of its label, and was raised after this change began");

    final String words;

    Tie(String words) {
      this.words = words;
    }

    boolean isNews() {
      return this == OVERLAP || this == TOGETHER || this == OTHER_SITE;
    }

    boolean holds(Condition part, Alert whole) {
      String label = whole.subject().label();
      return switch (this) {
        case NONE -> true;
        case SAME_LABEL -> label.equals(part.alert.subject().label());
        case SAME_CHANNELS -> whole.channels().containsAll(part.alert.channels());
        case FIRST -> whole.partOf().isEmpty();
        case OVERLAP -> part.overlapping.contains(label) && TOGETHER.holds(part, whole);
        case OTHER_SITE -> SAME_LABEL.holds(part, whole) && TOGETHER.holds(part, whole);
        case TOGETHER -> whole.partOf().isEmpty() && whole.raised() >= part.since;
      };
    }
  }

  /**
   * Makes some sorts of alert part of some others.
   *
   * @param graceSeconds how long a part may outlast its whole in silence, as its detector is slower
   */
  record Rule(List<Sort> parts, List<Sort> wholes, Tie tie, int graceSeconds) {}

  /** The first rule that finds a whole decides. The manual's table is made of these. */
  static final List<Rule> RULES =
      List.of(
          new Rule(
              List.of(ATOM_LOSS, ATOM_SHIFT, AVERAGE_FALL, AVERAGE_DELAY, RHYTHM_LOSS),
              List.of(LOSS, SHIFT),
              Tie.SAME_LABEL,
              180),
          new Rule(List.of(RHYTHM_LOSS), List.of(RHYTHM_LOSS), Tie.TOGETHER, 15),
          new Rule(List.of(LOSS), List.of(ALL_LIMBS), Tie.TOGETHER, 15),
          new Rule(List.of(LOSS), List.of(LOSS), Tie.OTHER_SITE, 15),
          new Rule(List.of(LOSS, SHIFT), List.of(LOSS, SHIFT), Tie.OVERLAP, 15),
          new Rule(
              List.of(NOT_WATCHED, AVERAGE_MASKED), List.of(NO_SIGNAL, DEAD_LEADS), Tie.NONE, 20),
          new Rule(List.of(AVERAGE_MASKED), List.of(NOT_WATCHED), Tie.SAME_LABEL, 20),
          new Rule(List.of(NOT_WATCHED), List.of(NOT_WATCHED), Tie.TOGETHER, 15),
          new Rule(
              List.of(MASKED), List.of(NO_SIGNAL, DEAD_LEADS, RHYTHM, NOT_WATCHED), Tie.NONE, 0),
          new Rule(List.of(BAD_CHANNELS), List.of(BAD_CHANNELS), Tie.TOGETHER, 15),
          new Rule(List.of(NOISY_CHANNELS), List.of(BAD_CHANNELS), Tie.SAME_CHANNELS, 15),
          new Rule(
              List.of(NOISY_CHANNELS),
              List.of(BAD_CHANNELS, NOISY_CHANNELS, MASKED),
              Tie.TOGETHER,
              15),
          new Rule(List.of(BOTH_SIDES), List.of(SUPPRESSION), Tie.NONE, 0),
          new Rule(List.of(RATE), List.of(RATE), Tie.FIRST, 0),
          new Rule(List.of(RATE), List.of(SUPPRESSION, RHYTHM), Tie.NONE, 180),
          new Rule(List.of(NEW_WAVEFORM), List.of(RHYTHM), Tie.NONE, 0));

  /** The sorts that wait for the verdict of their label's own response, which sees more. */
  static final Set<Sort> AFTER_THEIR_LABEL =
      Set.of(ATOM_LOSS, ATOM_SHIFT, AVERAGE_FALL, AVERAGE_DELAY, AVERAGE_MASKED);

  private AlertPolicy() {}

  /** The priority that the user has set, or else the usual one. */
  static AlertKind.Priority priority(Subject subject, AlertRules rules) {
    Sort sort = Sort.of(subject);
    boolean isMedium = sort == BOTH_SIDES || sort == DEAD_LEADS;
    AlertKind kind = subject.kind();
    return rules.priority(kind, isMedium ? AlertKind.Priority.MEDIUM : kind.usualPriority);
  }

  /**
   * Whether an alert stands until its parts have cleared too, as the first change of a rate does.
   */
  static boolean waitsForItsParts(Subject subject) {
    return Sort.of(subject) == RATE;
  }

  /**
   * Where a condition belongs at a time: under the alert of a key, or alone if that key is empty.
   * There is no answer while it is held back.
   */
  static Optional<String> place(Condition part, AlertHistory history, double time) {
    Alert alert = part.alert;
    Sort sort = Sort.of(alert.subject());
    boolean isHeldBack = AFTER_THEIR_LABEL.contains(sort) && waitsForItsLabel(part, history, time);
    for (Rule rule : RULES.stream().filter(one -> one.parts.contains(sort)).toList()) {
      for (Alert whole : history.between(time - rule.graceSeconds, time)) {
        String key = whole.subject().key();
        if (rule.wholes.contains(Sort.of(whole.subject()))
            && !whole.subject().equals(alert.subject())
            && whole.priority().compareTo(alert.priority()) <= 0
            && rule.tie.holds(part, whole)) {
          boolean isHeard = !whole.acknowledged() || key.equals(alert.partOf());
          if (isHeard && time < whole.end()) {
            return Optional.of(key);
          }
          isHeldBack |= isHeard || !rule.tie.isNews();
        }
      }
    }
    return isHeldBack ? Optional.empty() : Optional.of("");
  }

  /**
   * A label sees a response that is locked in phase far better than an atom does, while it sees.
   * With a failed stimulus there is no response to lose.
   */
  private static boolean waitsForItsLabel(Condition part, AlertHistory history, double time) {
    Sight sight = history.sight(part.alert.subject().label(), time);
    double waited = time - part.alert.raised();
    boolean leavesItToLabel = part.mode == Condition.Mode.LOCKED && sight != Sight.NONE;
    if (leavesItToLabel && waited > OVERRULING_SECONDS) {
      part.mode = Condition.Mode.OVERRULED;
    }
    return leavesItToLabel
        || part.mode == Condition.Mode.OVERRULED
        || (sight == Sight.IN_DOUBT && waited < MAX_WAIT_SECONDS)
        || hasNoStimulus(part, history, time);
  }

  private static boolean hasNoStimulus(Condition part, AlertHistory history, double time) {
    return history.between(time - OVERRULING_SECONDS, time).stream()
        .anyMatch(
            one ->
                Sort.of(one.subject()) == Sort.STIMULUS_FAILED && Tie.SAME_LABEL.holds(part, one));
  }
}
