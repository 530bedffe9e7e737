package io.neurodrip.monitoring.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.NoteRecord;
import io.neurodrip.connectors.wire.TimeOfDay;
import io.neurodrip.core.recording.Mask;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * A recording's masks, alerts and notes, each as a stretch of time. The oldest go when there are
 * too many.
 */
@API(status = API.Status.INTERNAL)
public final class Annotations {
  /** A long mask comes in pieces. Each is joined to its start if that is among the last so many. */
  private static final int JOINED_AMONG = 8;

  /** An alert from its raising to its clearing. Its end is infinite while it stands. */
  record Episode(AlertRecord raised, double end) {}

  private record Line(double onset, double end, String description) {
    String text(double shift) {
      return String.format(
          Locale.ROOT, "%.4f,%.4f,%s\n", onset + shift, end - onset, cell(description));
    }
  }

  final List<Mask> masks = new ArrayList<>();
  final List<Episode> alerts = new ArrayList<>();
  public final Notes notes;

  /**
   * The {@link TimeOfDay} from which the exported onsets count, or empty; and how long after it the
   * first sample is.
   */
  private String origin = "";

  private double firstSeconds;

  private final int capacity;

  Annotations(int capacity) {
    this.capacity = capacity;
    notes = new Notes(capacity);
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

  void addAlert(AlertRecord alert) {
    if (!alert.state().equals("acknowledged")) {
      alerts.replaceAll(
          one ->
              Double.isInfinite(one.end) && one.raised.key().equals(alert.key())
                  ? new Episode(one.raised, alert.time())
                  : one);
    }
    if (alert.active()) {
      append(alerts, new Episode(alert, Double.POSITIVE_INFINITY));
    }
  }

  public void addNote(double onset, String text) {
    notes.add(new NoteRecord("", onset, text, false, false));
  }

  /**
   * MNE merges annotations only with those of the same origin, which in a FIF file may lie before
   * the first sample.
   */
  public void countFrom(String timeOfDay, double beforeFirstSample) {
    origin = timeOfDay;
    firstSeconds = beforeFirstSample;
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
    List<Line> lines = new ArrayList<>();
    for (Mask mask : masks) {
      String some = "mask/" + mask.reason() + ": " + String.join(" ", mask.channels());
      lines.add(
          new Line(
              mask.onset(), mask.end(), mask.coversAllChannels() ? "BAD_" + mask.reason() : some));
    }
    for (Episode one : alerts) {
      double onset = one.raised.time();
      lines.add(
          new Line(onset, Math.max(onset, Math.min(end, one.end)), "alert/" + one.raised.key()));
    }
    notes
        .standing()
        .forEach(
            note ->
                lines.add(
                    new Line(
                        note.onset(),
                        note.onset(),
                        (note.control() ? "control: " : "note: ") + note.text())));
    String dated =
        origin.isEmpty()
            ? ""
            : "# orig_time : " + TimeOfDay.inUtc(origin, "uuuu-MM-dd HH:mm:ss.SSSSSS") + "\n";
    return lines.stream()
        .sorted(Comparator.comparingDouble(Line::onset).thenComparing(Line::description))
        .map(line -> line.text(firstSeconds))
        .collect(
            Collectors.joining(
                "", "# MNE-Annotations\n" + dated + "# onset, duration, description\n", ""));
  }

  /** MNE's reader has no quoting, takes # for a comment, and reads only ASCII everywhere. */
  private static String cell(String text) {
    HexFormat hex = HexFormat.of().withPrefix("%").withUpperCase();
    return Pattern.compile("[^ -~]|#|%(?=\\p{XDigit}{2})")
        .matcher(text.replace(',', ';'))
        .replaceAll(odd -> hex.formatHex(odd.group().getBytes(UTF_8)));
  }
}
