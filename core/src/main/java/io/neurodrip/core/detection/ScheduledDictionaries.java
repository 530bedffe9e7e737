package io.neurodrip.core.detection;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.apiguardian.api.API;

/**
 * The published dictionaries that have yet to take over in a take, in order. Where each does
 * follows from the records alone, and never from how far the coding has come, so a restart decides
 * the same.
 */
@API(status = API.Status.INTERNAL)
public final class ScheduledDictionaries {
  private static final int CAPACITY = 16;

  /**
   * A dictionary, and when it takes over.
   *
   * @param stated the sample that was asked for, or −1
   */
  public record Successor(Coder coder, long stated) {}

  private final Deque<Successor> queue = new ArrayDeque<>();

  /** It replaces those that would have come after it, and returns them. */
  public List<Coder> add(Coder coder, long stated) {
    List<Coder> dropped =
        queue.stream().map(Successor::coder).filter(other -> other.from >= coder.from).toList();
    queue.removeIf(other -> dropped.contains(other.coder));
    if (queue.size() == CAPACITY) {
      throw new BadInputException(CAPACITY + " dictionaries are already waiting for their samples");
    }
    queue.add(new Successor(coder, stated));
    return dropped;
  }

  /** The sample at which the next takes over; any large number if there is none. */
  public long next() {
    return queue.isEmpty() ? Long.MAX_VALUE : queue.element().coder.from;
  }

  /** One that came while [from, to) was being collected for learning may code that too. */
  public void reachBack(long from, long to) {
    if (next() < to) {
      queue.element().coder.from = Math.max(from, queue.element().stated);
    }
  }

  public Successor remove() {
    return queue.remove();
  }

  public void transfer(
      StateTransfer state, BiFunction<byte[], Long, Coder> build, Findings findings) {
    int count = state.integer(queue.size());
    Iterator<Successor> present = List.copyOf(queue).iterator();
    for (int i = 0; i < count; i++) {
      Successor saved = present.hasNext() ? present.next() : null;
      Coder coder =
          Objects.requireNonNull(
              Coder.transfer(state, saved == null ? null : saved.coder, build, findings));
      long stated = state.integer(saved == null ? 0 : saved.stated);
      if (saved == null) {
        queue.add(new Successor(coder, stated));
      }
    }
  }
}
