package io.neurodrip.jobs.sessions;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apiguardian.api.API;

/**
 * Holds an operator's output back for a moment, to send it together. It must be flushed before a
 * checkpoint.
 */
@API(status = API.Status.INTERNAL)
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

  /** The same, unless the newest waiting item of the same stream {@code absorbs} it. */
  public void add(T item, long millis, Predicate<T> isOfItsStream, BiPredicate<T, T> absorbs) {
    if (waiting.stream()
        .filter(isOfItsStream)
        .reduce((older, newer) -> newer)
        .filter(last -> absorbs.test(last, item))
        .isEmpty()) {
      add(item, millis);
    }
  }

  public void flush() {
    waiting.forEach(out);
    waiting.clear();
  }
}
