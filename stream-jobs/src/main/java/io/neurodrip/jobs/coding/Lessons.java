package io.neurodrip.jobs.coding;

import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.samples.SampleTake;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The examples that a user has pointed at, until the coding reaches them. Each is taught at a
 * sample that follows from the records alone, so a restart teaches the same.
 */
final class Lessons {
  private static final int CAPACITY = 16;

  /** This much signal must follow an example, and it may lie no further ahead than that. */
  private static final double FOLLOWING_SECONDS = 2;

  private record Lesson(long sample, double onset, String name) {}

  private final SampleTake take;
  private final Deque<Lesson> waiting = new ArrayDeque<>();

  Lessons(SampleTake take) {
    this.take = take;
  }

  void add(Instruction.Teach lesson) {
    if (waiting.size() == CAPACITY) {
      refuse(lesson.name(), CAPACITY + " examples are waiting already");
    } else if (lesson.onset() > take.time(take.nextSample()) + FOLLOWING_SECONDS) {
      refuse(
          lesson.name(),
          "the recording has not reached " + BadInputException.plain(lesson.onset()) + " s");
    } else {
      long ready = (long) ((lesson.onset() + FOLLOWING_SECONDS) * take.layout.sfreq());
      waiting.add(new Lesson(Math.max(take.nextSample(), ready), lesson.onset(), lesson.name()));
    }
  }

  /** The sample, after another, at which the next is due; any large number if there is none. */
  long next(long after) {
    return waiting.isEmpty() ? Long.MAX_VALUE : Math.max(after + 1, waiting.element().sample);
  }

  /** Teaches those that are due once the samples before a position are coded. */
  void giveDue(long position, Detector detector) {
    while (!waiting.isEmpty() && waiting.element().sample <= position) {
      Lesson lesson = waiting.remove();
      try {
        detector.teach(lesson.onset, lesson.name);
        take.results.notice(
            "lessons",
            "%s is now atom %s".formatted(lesson.name, detector.dictionary().atoms().count() - 1));
      } catch (BadInputException e) {
        take.results.notice(
            "lessons", "%s was not taught: %s".formatted(lesson.name, e.getMessage()));
      }
    }
  }

  /** The coding may trail these by any time, so they have a series of their own. */
  private void refuse(String name, String reason) {
    take.results.notice("remarks", name + " was not taught: " + reason);
  }

  void transfer(StateTransfer state) {
    state.items(
        waiting,
        () -> new Lesson(0, 0, ""),
        one -> new Lesson(state.integer(one.sample), state.real(one.onset), state.text(one.name)));
  }
}
