package io.neurodrip.monitoring.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.NoteRecord;
import java.util.List;
import org.junit.jupiter.api.Test;

class NotesTest {
  private final Notes notes = new Notes(10);

  private JsonNode log() {
    ObjectNode timeline = Json.object();
    notes.write(timeline, 10);
    return timeline.path("note_log");
  }

  @Test
  void aNoteSentTwiceIsOneAndACorrectionKeepsItsTimeAndItsEarlierWords() {
    notes.add(new NoteRecord("a", 5, "clamp on", false, false));
    notes.add(new NoteRecord("a", 6, "clamp on", false, false));
    notes.add(new NoteRecord("a", 9, "clamp off", false, false));

    assertThat(notes.standing())
        .containsExactly(new Notes.Note("a", 5, "clamp off", false, false, List.of("clamp on")));
  }

  @Test
  void oneThatIsStruckOutStaysInTheLogAlone() {
    notes.add(new NoteRecord("a", 5, "clamp on", false, false));
    notes.add(new NoteRecord("a", 5, "clamp on", false, true));

    assertThat(notes.standing()).isEmpty();
    assertThat(log().findValuesAsText("text")).containsExactly("clamp on");
  }

  @Test
  void theJobsConfirmationCannotBeChanged() {
    notes.add(new NoteRecord("n0", 5, "the channel T7 is switched off", true, false));
    notes.add(new NoteRecord("n0", 5, "nothing happened", false, true));

    assertThat(notes.standing())
        .extracting(Notes.Note::text)
        .containsExactly("the channel T7 is switched off");
  }

  @Test
  void notesWithNoKeyStayApartWhenTheLogIsFull() {
    for (int i = 0; i < 13; i++) {
      notes.add(new NoteRecord("", i, "note " + i, false, false));
    }

    assertThat(notes.standing())
        .extracting(Notes.Note::onset)
        .containsExactly(3., 4., 5., 6., 7., 8., 9., 10., 11., 12.);
  }
}
