package io.neurodrip.connectors.kafka;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** Tells by their ids which results a restart of the job has sent twice. */
@API(status = API.Status.INTERNAL)
public final class Repeats {
  /** An id is a series and a number that counts up within it. */
  private static final Pattern ID = Pattern.compile("(.*)/(\\d{1,18})", Pattern.DOTALL);

  private static final int MAX_SERIES = 100_000;

  private final Map<String, Long> newest = new LinkedHashMap<>(16, 0.75f, true);

  /** Takes ids in the order of their topic. */
  public boolean isNew(String id) {
    Matcher parts = ID.matcher(id);
    if (!parts.matches()) {
      return false;
    }
    long number = Long.parseLong(parts.group(2));
    if (number <= newest.getOrDefault(parts.group(1), -1L)) {
      return false;
    }
    newest.put(parts.group(1), number);
    if (newest.size() > MAX_SERIES) {
      newest.remove(newest.keySet().iterator().next());
    }
    return true;
  }
}
