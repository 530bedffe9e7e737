package io.neurodrip.jobs.internal.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.flink.api.common.operators.ProcessingTimeService;

/**
 * Holds an operator's output back for a moment, to send it together. It must be flushed before a
 * checkpoint.
 */
public final class Outbox<T> {
  private final List<T> waiting = new ArrayList<>();
  private final ProcessingTimeService clock;
  private final Consumer<T> out;
  private boolean hasTimer;

  public Outbox(ProcessingTimeService clock, Consumer<T> out) {
    this.clock = clock;
    this.out = out;
  }

  /** Sends an item, after those before it, within so many milliseconds. */
  public void add(T item, long millis) {
    waiting.add(item);
    if (millis == 0) {
      flush();
    } else if (!hasTimer) {
      hasTimer = true;
      var unused =
          clock.registerTimer(
              clock.getCurrentProcessingTime() + millis,
              time -> {
                hasTimer = false;
                flush();
              });
    }
  }

  /** The newest of the waiting items of some kind. */
  public Optional<T> newest(Predicate<T> kind) {
    for (int i = waiting.size() - 1; i >= 0; i--) {
      if (kind.test(waiting.get(i))) {
        return Optional.of(waiting.get(i));
      }
    }
    return Optional.empty();
  }

  public void flush() {
    waiting.forEach(out);
    waiting.clear();
  }
}
