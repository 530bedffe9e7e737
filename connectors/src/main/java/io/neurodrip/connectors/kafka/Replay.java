package io.neurodrip.connectors.kafka;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a file as if it were being recorded.
 *
 * @param speed times real time; infinite for as fast as the broker takes it
 * @param block the samples in a record; null for 20 ms of them, or more at a higher speed
 */
public record Replay(double speed, @Nullable Integer block) {
  private static final double BLOCK_SECONDS = 0.02;
  private static final double MARK_SECONDS = 0.1;

  /**
   * A block of this many values is sent in parts anyway, and a larger one would only cost memory.
   */
  private static final int MAX_VALUES = 1 << 22;

  /** Past the end of any support, so that no window waits for a later mark. */
  private static final double FINAL_MARK_SECONDS = 100;

  public Replay {
    if (!(speed > 0)) {
      throw new BadInputException("--speed must be max or a number above 0, not " + plain(speed));
    }
    if (block != null && block < 1) {
      throw new BadInputException("--block must be at least 1 sample, not " + block);
    }
  }

  /** Plays the rest of a recording with these stimuli, which are in order, and ends it. */
  public void play(
      Recording recording,
      List<Stimulus> stimuli,
      RecordingPublisher publisher,
      DoubleConsumer secondsSent)
      throws InterruptedException {
    play(recording, stimuli, publisher, time -> time / speed, secondsSent);
  }

  /**
   * The same at a pace of its own: {@code due} gives the wall seconds for a time of the recording.
   */
  public void play(
      Recording recording,
      List<Stimulus> stimuli,
      RecordingPublisher publisher,
      DoubleUnaryOperator due,
      DoubleConsumer secondsSent)
      throws InterruptedException {
    Layout layout = recording.layout();
    double seconds = Math.min(1, BLOCK_SECONDS * Math.max(1, speed));
    int wanted = block != null ? block : (int) Math.ceil(layout.sfreq() * seconds);
    int size = Math.min(wanted, MAX_VALUES / layout.channels().size());
    Deque<Stimulus> coming = new ArrayDeque<>(stimuli);
    Deque<Mask> bad = new ArrayDeque<>(recording.marked());
    long began = System.nanoTime();
    double marked = 0;
    for (Block next = recording.read(size); next != null; next = recording.read(size)) {
      double end = (double) next.end() / layout.sfreq();
      TimeUnit.NANOSECONDS.sleep(began + (long) (due.applyAsDouble(end) * 1e9) - System.nanoTime());
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      while (!coming.isEmpty() && coming.element().onset() < end) {
        publisher.stimulus(coming.remove());
      }
      // A bad span is sent 2 s early, because its mask begins before the span does.
      while (!bad.isEmpty() && bad.element().onset() < end + 2) {
        publisher.bad(bad.element().onset(), bad.remove().duration());
      }
      if (end >= marked + MARK_SECONDS) {
        marked = end;
        publisher.progress(end);
      }
      publisher.samples(next);
      secondsSent.accept(end);
    }
    publisher.progress(recording.duration() + FINAL_MARK_SECONDS);
    publisher.end();
  }
}
