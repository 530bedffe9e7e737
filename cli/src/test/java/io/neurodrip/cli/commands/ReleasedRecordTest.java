package io.neurodrip.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.records.RecordFolder;
import io.neurodrip.monitoring.view.FiledView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The record of each released format opens whole. Its report is left out of the set, as it is made
 * again.
 */
class ReleasedRecordTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = "0.1.0-state-7")
  void itIsFiledAgainWithNothingLost(String release) throws IOException {
    Path released = Path.of("src/test/releases", release, "record");
    for (String name : List.of("record.json", "recording.eeg", "journal.jsonl", "notes.jsonl")) {
      Files.copy(released.resolve(name), folder.resolve(name));
    }
    RecordFolder record = RecordFolder.open(folder);

    assertThat(Filing.file(record)).contains("tone", "touch");
    for (String name :
        List.of(
            "activations.tsv",
            "masks.tsv",
            "responses.tsv",
            "trends.tsv",
            "events.tsv",
            "annotations.txt",
            "recording.vmrk")) {
      assertThat(folder.resolve(name)).hasSameTextualContentAs(released.resolve(name), UTF_8);
    }
    FiledView view = new FiledView(record);
    assertThat(view.data().at("/timeline/note_log").findValuesAsText("text"))
        .containsExactly("the channel T7 is switched off", "clamp on", "added afterwards");
    assertThat(view.trace(15).path("traces")).isNotEmpty();
  }
}
