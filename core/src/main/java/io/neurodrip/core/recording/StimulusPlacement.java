package io.neurodrip.core.recording;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/**
 * Holds the stimuli that are given by time until the blocks tell their onset, and notices another
 * clock.
 *
 * @param <T> the record that a stimulus came in
 */
@API(status = API.Status.INTERNAL)
public final class StimulusPlacement<T> {

  private static final int CAPACITY = 100_000;

  /**
   * A stimulus that misses every sample waits for this much more signal, as the clock may be
   * jumping.
   */
  private static final double PATIENCE_SECONDS = 5;

  /** One just outside the samples, as before the first, is placed all the same. */
  private static final double NEAR_SECONDS = 2;

  /**
   * Stimuli that are sent this far from the samples' time, again and again, are on another clock.
   */
  private static final double STRANGE_SECONDS = 30;

  /** A first stimulus that is this far ahead of the samples is on another clock too. */
  private static final double FAR_SECONDS = 600;

  /**
   * A clock that stepped back shows some times twice, and a live stimulus is taken to be at most
   * this late.
   */
  private static final double LATE_SECONDS = 0.5;

  private static final long TOGETHER_MILLIS = 2000;

  /**
   * A stimulus that waits.
   *
   * @param since the samples' onset when it came
   * @param strange whether it was far ahead of the samples that were sent with it
   */
  private record Waiting<T>(String label, double time, T record, double since, boolean strange) {}

  private final BiConsumer<Stimulus, T> placed;
  private final BiConsumer<T, String> refused;
  private final SampleClock clock = new SampleClock();

  /** In the order in which they came. */
  private final Deque<Waiting<T>> waiting = new ArrayDeque<>();

  private double received;
  private long appended;
  private double latest = Double.NEGATIVE_INFINITY;

  /**
   * When the last stimulus that could be placed came; older ones say nothing of the clock as it is
   * now.
   */
  private double agreed;

  /** When the first of a run of strange stimuli was sent, or 0. */
  private long strangeSince;

  /** By how much the stimuli's clock is ahead of the samples'; 0 while they agree. */
  private double mismatch;

  public StimulusPlacement(BiConsumer<Stimulus, T> placed, BiConsumer<T, String> refused) {
    this.placed = placed;
    this.refused = refused;
  }

  /**
   * Takes a stimulus with its time on the sender's clock; {@code sent} is when the broker took it,
   * or 0.
   */
  public void add(String label, double time, T record, long sent) {
    if (waiting.size() == CAPACITY) {
      throw new BadInputException(
          "more than " + CAPACITY + " stimuli are waiting for blocks that carry their time");
    }
    double ahead = time - clock.settledTime();
    boolean strange =
        ahead > STRANGE_SECONDS && sent > 0 && Math.abs(sent - appended) < TOGETHER_MILLIS;
    strangeSince = !strange ? 0 : strangeSince == 0 ? sent : strangeSince;
    if (strange && sent - strangeSince > TOGETHER_MILLIS) {
      mismatch = ahead;
    }
    Waiting<T> next = new Waiting<>(label, time, record, received, strange);
    if (!settles(next, false)) {
      waiting.add(next);
    }
  }

  /** Takes a block: its onset, its sender's time or NaN, its end, and when the broker took it. */
  public void block(double onset, double time, double end, long sent) {
    received = end;
    appended = sent;
    double before = clock.settled();
    if (!Double.isNaN(time)) {
      clock.add(new SampleClock.Anchor(onset, time));
    }
    if (Double.compare(before, clock.settled()) != 0) {
      waiting.removeIf(next -> settles(next, false));
    } else if (Double.isNaN(before)) {
      while (!waiting.isEmpty() && received > waiting.element().since + STRANGE_SECONDS) {
        settles(waiting.remove(), true);
      }
    }
  }

  public void endOfSamples() {
    clock.finish(received);
    waiting.removeIf(next -> settles(next, false));
  }

  /** A stimulus, as far as the blocks so far can place it. */
  public Optional<Stimulus> lookUp(String label, double time) {
    return clock.distance(time) < 1
        ? Optional.of(new Stimulus(clock.onsetOf(time, 0), label))
        : Optional.empty();
  }

  /** Settles all that still waits, once neither samples nor stimuli will follow. */
  public void finish() {
    waiting.removeIf(next -> settles(next, true));
  }

  /** Places or refuses a stimulus, unless later blocks may change where it belongs. */
  private boolean settles(Waiting<T> next, boolean last) {
    double ahead = next.time - clock.settledTime();
    boolean overdue = last || received > next.since + PATIENCE_SECONDS;
    if (Double.isNaN(ahead)) {
      return last
          && refuses(
              next,
              "this stimulus has a time, but no block of its recording has one; give its onset",
              Double.NaN);
    }
    if (next.strange && mismatch != 0) {
      return refuses(next, sentence(ahead), mismatch);
    }
    if (ahead > 0 && !last) {
      boolean stranded =
          overdue
              && ahead > FAR_SECONDS
              && (latest == Double.NEGATIVE_INFINITY || ahead > Limits.MAX_AHEAD_SECONDS);
      if (stranded && ahead > Limits.MAX_AHEAD_SECONDS) {
        return refuses(next, sentence(ahead), next.since < agreed ? mismatch : ahead);
      }
      mismatch = stranded ? ahead : mismatch;
      return false;
    }
    double onset = clock.onsetOf(next.time, Math.max(latest, next.since - LATE_SECONDS));
    double distance = clock.distance(next.time);
    if (!overdue
        && ((clock.isInDoubt() && onset < next.since - LATE_SECONDS) || distance > NEAR_SECONDS)) {
      return false;
    }
    if (distance > NEAR_SECONDS) {
      boolean foreign =
          distance > STRANGE_SECONDS && (ahead < 0 || latest == Double.NEGATIVE_INFINITY);
      return refuses(
          next,
          foreign ? sentence(ahead) : "no sample was recorded at this stimulus's time",
          foreign && next.since >= agreed ? ahead : mismatch);
    }
    latest = onset;
    agreed = Math.max(agreed, next.since);
    mismatch = 0;
    placed.accept(new Stimulus(onset, next.label), next.record);
    return true;
  }

  private boolean refuses(Waiting<T> next, String reason, double by) {
    mismatch = by;
    refused.accept(next.record, reason);
    return true;
  }

  private static String sentence(double ahead) {
    return Double.isNaN(ahead)
        ? "stimuli carry a time, but the blocks carry none"
        : String.format(
            Locale.ROOT,
            "stimuli are on another clock: their time is %.0f s %s the samples'",
            Math.abs(ahead),
            ahead > 0 ? "ahead of" : "behind");
  }

  /** What is wrong with the stimuli's clock; empty if nothing is. */
  public String mismatch() {
    return mismatch == 0 ? "" : sentence(mismatch);
  }

  /** The onset before which no waiting stimulus can lie, unless the blocks' times have stopped. */
  public double horizon() {
    return waiting.isEmpty()
            || Double.isNaN(clock.settled())
            || clock.settled() < received - PATIENCE_SECONDS
            || clock.settled() >= received
        ? Double.POSITIVE_INFINITY
        : clock.settled();
  }

  public void transfer(StateTransfer state, T blank, UnaryOperator<T> record) {
    clock.transfer(state);
    state.items(
        waiting,
        () -> new Waiting<>("", 0, blank, 0, false),
        item ->
            new Waiting<>(
                state.text(item.label),
                state.real(item.time),
                record.apply(item.record),
                state.real(item.since),
                state.flag(item.strange)));
    received = state.real(received);
    appended = state.integer(appended);
    latest = state.real(latest);
    agreed = state.real(agreed);
    strangeSince = state.integer(strangeSince);
    mismatch = state.real(mismatch);
  }
}
