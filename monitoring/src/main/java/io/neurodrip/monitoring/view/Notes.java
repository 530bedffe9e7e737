package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.NoteRecord;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A take's notes and confirmed controls. A correction keeps the earlier words, and a note that is
 * struck out stays in the log.
 */
@API(status = API.Status.INTERNAL)
public final class Notes {
  private static final int MAX_EARLIER = 20;

  /** A note as it stands. */
  record Note(
      String note,
      double onset,
      String text,
      boolean control,
      boolean struck,
      List<String> earlier) {}

  private final Map<String, Note> notes;

  /** How many notes have come with no key, as those of a table or of an earlier release do. */
  private int keyless;

  public Notes(int capacity) {
    notes = new RecentMap<>(capacity);
  }

  /**
   * One with the key of an earlier note changes that note's words, and never its time. The job's
   * own words cannot be changed.
   */
  public void add(NoteRecord record) {
    String key = record.note().isEmpty() ? "old" + keyless++ : record.note();
    Note old = notes.get(key);
    if (old == null) {
      notes.put(
          key,
          new Note(
              key, record.onset(), record.text(), record.control(), record.struck(), List.of()));
    } else if (!old.control) {
      List<String> earlier =
          old.text.equals(record.text())
              ? old.earlier
              : Stream.concat(old.earlier.stream().limit(MAX_EARLIER), Stream.of(old.text))
                  .toList();
      notes.put(key, new Note(key, old.onset, record.text(), false, record.struck(), earlier));
    }
  }

  /** Takes up the log that {@link #write} has written. */
  void restore(JsonNode timeline) {
    timeline
        .path("note_log")
        .forEach(one -> notes.put(one.path("note").asText(), Binding.read(one, Note.class)));
  }

  private Stream<Note> all() {
    return notes.values().stream()
        .sorted(Comparator.comparingDouble(Note::onset).thenComparing(Note::note));
  }

  /** Those that are not struck out, in order of time. */
  List<Note> standing() {
    return all().filter(one -> !one.struck).toList();
  }

  /** Writes the newest so many: those for the time axis, and all for the log. */
  void write(ObjectNode timeline, int most) {
    List<Note> newest = all().skip(Math.max(0, notes.size() - most)).toList();
    newest.stream()
        .filter(one -> !one.struck)
        .map(one -> Binding.write(one).retain("onset", "text", "control"))
        .forEach(timeline.putArray("notes")::add);
    newest.stream().map(Binding::write).forEach(timeline.putArray("note_log")::add);
  }
}
