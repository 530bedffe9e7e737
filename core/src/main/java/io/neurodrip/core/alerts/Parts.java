package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Ties the alerts of atoms and averages to the alert of their label's own response, so that one
 * change is one alert.
 *
 * <p>Their time may trail that of the responses, so what is known of a label is queued, and takes
 * effect as their time reaches it. An alert that comes while the label's response is in doubt waits
 * for that to be settled, and so does not sound just ahead of the alert that it belongs to.
 */
final class Parts {
  private static final double MAX_WAIT_SECONDS = 60;

  /**
   * Atoms and averages are slow to see a recovery. A part that outlasts this is a change of its
   * own.
   */
  private static final double RECOVERY_SECONDS = 180;

  /** From a time on, the key of a label's alert or none, and whether a change is suspected. */
  private record Story(
      double time, String label, String alert, boolean inDoubt, boolean hasBaseline) {
    static final Story NONE = new Story(0, "", "", false, false);

    boolean holdsBack() {
      return inDoubt && alert.isEmpty();
    }

    Story transfer(StateTransfer state) {
      return new Story(
          state.real(time),
          state.text(label),
          state.text(alert),
          state.flag(inDoubt),
          state.flag(hasBaseline));
    }
  }

  private final Deque<Story> coming = new ArrayDeque<>();
  private final Map<String, Story> stories = new TreeMap<>();

  /** In the order in which they came. */
  private final Deque<Alert> waiting = new ArrayDeque<>();

  /** Those that wait for an alert of their label, however long. */
  private final List<Alert> unconfirmed = new ArrayList<>();

  /** The keys of the alerts of responses that are locked in phase. */
  private final Set<String> locked = new TreeSet<>();

  /** By label, when it last had an alert. */
  private final Map<String, Double> alerted = new TreeMap<>();

  boolean canStandAlone(Subject subject) {
    return canBePart(subject) && !locked.contains(subject.key());
  }

  private static boolean canBePart(Subject subject) {
    return switch (subject.kind()) {
      case RESPONSE_LOST, LATENCY_SHIFT -> subject.atom() >= 0;
      case EVOKED_AMPLITUDE, EVOKED_LATENCY -> true;
      default -> false;
    };
  }

  void follow(double time, String label, String alert, boolean inDoubt, boolean hasBaseline) {
    coming.add(new Story(time, label, alert, inDoubt, hasBaseline));
  }

  /** The key of the alert that a subject is part of now, or empty. */
  String wholeOf(Subject subject) {
    String whole =
        canBePart(subject) ? stories.getOrDefault(subject.label(), Story.NONE).alert : "";
    // A response that has only moved explains the loss of an atom that is locked to it, and no
    // other.
    return subject.kind() == AlertKind.RESPONSE_LOST
            && canStandAlone(subject)
            && whole.startsWith(AlertKind.LATENCY_SHIFT + "/")
        ? ""
        : whole;
  }

  /** Keeps an alert that must wait, and returns whether it does. */
  boolean holdsBack(Alert alert) {
    return canBePart(alert.subject())
        && stories.getOrDefault(alert.subject().label(), Story.NONE).holdsBack()
        && waiting.add(alert);
  }

  /** Keeps an alert until its label has one, if that is watched, and returns whether it does. */
  boolean leavesToLabel(Alert alert) {
    Story story = stories.getOrDefault(alert.subject().label(), Story.NONE);
    locked.add(alert.subject().key());
    return story.hasBaseline && story.alert.isEmpty() && unconfirmed.add(alert);
  }

  boolean isWaiting(Subject subject) {
    return Stream.concat(waiting.stream(), unconfirmed.stream())
        .anyMatch(alert -> alert.subject().equals(subject));
  }

  void drop(Predicate<Subject> over) {
    waiting.removeIf(alert -> over.test(alert.subject()));
    unconfirmed.removeIf(alert -> over.test(alert.subject()));
  }

  /**
   * Moves on to a time, and hands on each alert whose wait ends, with the time at which it does.
   * {@code recovered} hears of labels whose alert has long been over.
   */
  void advance(double time, ObjDoubleConsumer<Alert> release, ObjDoubleConsumer<String> recovered) {
    while (true) {
      double next = coming.isEmpty() ? Double.POSITIVE_INFINITY : coming.element().time;
      if (!waiting.isEmpty()
          && waiting.element().time() + MAX_WAIT_SECONDS <= Math.min(next, time)) {
        Alert overdue = waiting.remove();
        release.accept(overdue, overdue.time() + MAX_WAIT_SECONDS);
      } else if (!coming.isEmpty() && next <= time) {
        Story story = coming.remove();
        stories.put(story.label, story);
        if (!story.alert.isEmpty()) {
          alerted.put(story.label, story.time);
        } else if (story.time
            > alerted.getOrDefault(story.label, Double.POSITIVE_INFINITY) + RECOVERY_SECONDS) {
          alerted.remove(story.label);
          recovered.accept(story.label, story.time);
        }
        if (!story.holdsBack()) {
          release(waiting, story, release);
        }
        if (!story.alert.isEmpty() || !story.hasBaseline) {
          release(unconfirmed, story, release);
        }
      } else {
        return;
      }
    }
  }

  private static void release(Collection<Alert> alerts, Story story, ObjDoubleConsumer<Alert> to) {
    List<Alert> ofLabel =
        alerts.stream().filter(alert -> alert.subject().label().equals(story.label)).toList();
    alerts.removeAll(ofLabel);
    ofLabel.forEach(alert -> to.accept(alert, Math.max(alert.time(), story.time)));
  }

  /** Hands on all that still wait, as the recording ends. */
  void finish(double end, ObjDoubleConsumer<Alert> release) {

    while (!waiting.isEmpty()) {
      release.accept(waiting.remove(), end);
    }
  }

  void transfer(StateTransfer state) {
    state.items(coming, () -> Story.NONE, story -> story.transfer(state));
    state.entries(stories, () -> Story.NONE, story -> story.transfer(state));
    state.items(waiting, () -> Alert.BLANK, alert -> alert.transfer(state));
    state.items(unconfirmed, () -> Alert.BLANK, alert -> alert.transfer(state));
    state.items(locked, () -> "", state::text);
    state.entries(alerted, () -> 0.0, state::real);
  }
}
