package io.neurodrip.monitoring.view.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.core.recording.Mask;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A recording's masks, alerts and notes, each as a stretch of time. The oldest go when there are
 * too many.
 */
public final class Annotations {
  /** A long mask comes in pieces, among those of other reasons and channels. */
  private static final int JOINED_AMONG = 8;

  /** An alert from its raising to its clearing. Its end is infinite while it stands. */
  record Episode(JsonNode raised, double end) {
    double onset() {
      return raised.path("time").asDouble();
    }
  }

  record Note(double onset, String text) {}

  private record Line(double onset, double end, String description) {}

  final List<Mask> masks = new ArrayList<>();
  final List<Episode> alerts = new ArrayList<>();
  final List<Note> notes = new ArrayList<>();
  private final int capacity;

  Annotations(int capacity) {
    this.capacity = capacity;
  }

  void addMask(Mask piece) {
    for (int i = masks.size() - 1; i >= Math.max(0, masks.size() - JOINED_AMONG); i--) {
      Mask open = masks.get(i);
      if (open.end() == piece.onset()
          && open.reason().equals(piece.reason())
          && open.channels().equals(piece.channels())) {
        masks.set(i, new Mask(open.onset(), piece.end(), open.reason(), open.channels()));
        return;
      }
    }
    append(masks, piece);
  }

  void addAlert(JsonNode record) {
    String state = record.path("state").asText();
    if (!state.equals("acknowledged")) {
      alerts.replaceAll(
          one ->
              Double.isInfinite(one.end) && one.raised.path("alert").equals(record.path("alert"))
                  ? new Episode(one.raised, record.path("time").asDouble())
                  : one);
    }
    if (state.equals("raised")) {
      append(alerts, new Episode(record, Double.POSITIVE_INFINITY));
    }
  }

  public void addNote(double onset, String text) {
    append(notes, new Note(onset, text));
  }

  private <T> void append(List<T> items, T item) {
    if (items.size() == capacity) {
      items.subList(0, capacity / 10).clear();
    }
    items.add(item);
  }

  /**
   * As MNE-Python's text form, up to the end of the recording. Only masks of all channels begin
   * with {@code BAD}, which MNE leaves out of every analysis.
   */
  public String text(double end) {
    Stream<Line> masked =
        masks.stream()
            .map(
                mask ->
                    new Line(
                        mask.onset(),
                        mask.end(),
                        mask.coversAllChannels()
                            ? "BAD_" + mask.reason()
                            : "mask/" + mask.reason() + ": " + String.join(" ", mask.channels())));
    Stream<Line> alerted =
        alerts.stream()
            .map(
                one ->
                    new Line(
                        one.onset(),
                        Math.max(one.onset(), Math.min(end, one.end)),
                        "alert/" + one.raised.path("alert").asText()));
    Stream<Line> noted =
        notes.stream().map(note -> new Line(note.onset, note.onset, "note: " + note.text));
    return Stream.of(masked, alerted, noted)
        .flatMap(lines -> lines)
        .sorted(Comparator.comparingDouble(Line::onset).thenComparing(Line::description))
        .map(
            line ->
                String.format(
                    Locale.ROOT,
                    "%.4f,%.4f,%s\n",
                    line.onset,
                    line.end - line.onset,
                    cell(line.description)))
        .collect(Collectors.joining("", "# MNE-Annotations\n# onset, duration, description\n", ""));
  }

  /** MNE's reader has no quoting, takes # for a comment, and reads only ASCII everywhere. */
  private static String cell(String text) {
    return Pattern.compile("[^ -~]|#|%(?=\\p{XDigit}{2})")
        .matcher(text.replace(',', ';'))
        .replaceAll(
            odd ->
                "%"
                    + HexFormat.ofDelimiter("%")
                        .withUpperCase()
                        .formatHex(odd.group().getBytes(UTF_8)));
  }
}
