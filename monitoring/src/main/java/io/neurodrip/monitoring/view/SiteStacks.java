package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.WatchRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The successive averages or sweeps of each site over a whole recording. When a stack is full,
 * every other row goes, and rows then come half as often.
 */
final class SiteStacks {
  private static final int MAX_STACKS = 96;
  private static final int MAX_ROWS = 48;

  /**
   * The first seconds between two averages. Each sweep of a muscle gets a row until its stack is
   * full.
   */
  private static final double AVERAGE_SECONDS = 30;

  private record Key(String label, String site) {}

  private record Row(double time, String verdict, WatchRecord.Trace trace) {}

  private static final class Stack {
    final List<Row> rows = new ArrayList<>();
    double spacing;

    void add(Row row) {
      // The newest row is always shown, and stays once it is far enough from the one before.
      int last = rows.size() - 1;
      if (last >= 0
          && (row.time <= rows.get(last).time
              || (last > 0 && !isKept(rows.get(last), rows.get(last - 1))))) {
        rows.remove(last);
      }
      rows.removeIf(old -> old.time >= row.time);
      rows.add(row);
      if (rows.size() > MAX_ROWS) {
        IntStream.iterate(rows.size() - 2, i -> i > 0, i -> i - 2).forEach(rows::remove);
        spacing = Math.max(spacing, (row.time - rows.get(0).time) / rows.size());
      }
    }

    private boolean isKept(Row row, Row before) {
      return row.time - before.time >= spacing || !row.verdict.equals(before.verdict);
    }
  }

  private final Map<Key, Stack> stacks = new RecentMap<>(MAX_STACKS);

  void add(List<WatchRecord.Label> labels) {
    for (WatchRecord.Label label : labels) {
      for (WatchRecord.Site site : label.sites()) {
        if (site.waveform() != null) {
          Stack stack =
              stacks.computeIfAbsent(new Key(label.label(), site.site()), key -> new Stack());
          stack.spacing = Math.max(stack.spacing, site.isMuscle() ? 0 : AVERAGE_SECONDS);
          stack.add(new Row(site.time(), site.verdict(), site.waveform()));
        }
      }
    }
  }

  void write(ArrayNode list) {
    stacks.forEach(
        (key, stack) -> {
          ArrayNode rows =
              list.addObject().put("label", key.label).put("site", key.site).putArray("rows");
          for (Row row : stack.rows) {
            ObjectNode item =
                rows.addObject()
                    .put("time", row.time)
                    .put("verdict", row.verdict)
                    .put("from", row.trace.from())
                    .put("step", row.trace.step());
            row.trace.now().forEach(item.putArray("values")::add);
          }
        });
  }
}
