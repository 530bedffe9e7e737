package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Some seconds of traces, with the masks, stimuli and activations that lie in them. */
final class Strip {
  static final double SECONDS = 10;

  /** Masks, stimuli and activations may be read well ahead of their traces, so many are kept. */
  private static final int MAX_MARKS = 20_000;

  private static final int MAX_PIECES = 80;

  private final Deque<ObjectNode> pieces = new ArrayDeque<>();
  private final Map<String, Deque<ObjectNode>> marks = new TreeMap<>();
  private final boolean follows;
  private double end;

  /** Ends at a fixed time, or follows the recording if that is NaN. */
  Strip(double fixedEnd) {
    follows = Double.isNaN(fixedEnd);
    end = follows ? 0 : fixedEnd;
  }

  void addTraces(ObjectNode piece) {
    double onset = piece.path("onset").asDouble();
    end = follows ? Math.max(end, onset) : end;
    keep(pieces, piece, MAX_PIECES);
  }

  void addMark(String kind, ObjectNode mark) {
    keep(marks.computeIfAbsent(kind, key -> new ArrayDeque<>()), mark, MAX_MARKS);
  }

  private void keep(Deque<ObjectNode> records, ObjectNode record, int most) {
    if (follows || record.path("onset").asDouble() < end) {
      records.add(
          record.deepCopy().remove(List.of("id", "recording", "dictionary", "type", "appended")));
    }
    while (!records.isEmpty() && (records.size() > most || isPast(records.element()))) {
      records.remove();
    }
    if (!records.isEmpty() && isPast(records.getLast())) {
      records.removeLast();
    }
  }

  private boolean isPast(ObjectNode record) {
    return record.path("onset").asDouble() + record.path("duration").asDouble() < end - SECONDS - 1;
  }

  /** The traces that begin after a time, and all the marks. */
  ObjectNode toJson(double after) {
    ObjectNode json = Json.object().put("seconds", SECONDS);
    pieces.stream()
        .filter(piece -> piece.path("onset").asDouble() > after)
        .forEach(json.putArray("traces")::add);
    marks.forEach(
        (kind, records) ->
            records.stream()
                .filter(mark -> !isPast(mark) && mark.path("onset").asDouble() < end + 1)
                .forEach(json.putArray(kind)::add));
    return json;
  }
}
