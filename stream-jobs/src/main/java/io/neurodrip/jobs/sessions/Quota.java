package io.neurodrip.jobs.sessions;

import java.util.HashMap;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * How much of something the sessions of one task hold together, so that no flood can fill its
 * memory.
 */
@API(status = API.Status.INTERNAL)
public final class Quota {
  private final long capacity;
  private final Map<String, Long> held = new HashMap<>();
  private volatile long total;

  public Quota(long capacity) {
    this.capacity = capacity;
  }

  public long total() {
    return total;
  }

  public long capacity() {
    return capacity;
  }

  /** Whether a recording may hold this much. */
  public boolean admits(String recording, long amount) {
    return total - held.getOrDefault(recording, 0L) + amount <= capacity;
  }

  public void set(String recording, long amount) {
    Long before = amount == 0 ? held.remove(recording) : held.put(recording, amount);
    total = total() + amount - (before == null ? 0 : before);
  }
}
