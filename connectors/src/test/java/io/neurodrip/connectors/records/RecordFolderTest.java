package io.neurodrip.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.RecordManifest;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a record's files survive. */
class RecordFolderTest {
  private static final Layout LAYOUT =
      new Layout(
          100,
          List.of(
              new Channel("C3, left", ChannelType.EEG, "uV"),
              new Channel("heart", ChannelType.ECG, "mV")));

  @TempDir Path folder;

  private RecordFolder create() {
    return new RecordFolder(
            folder, "r", 7, new SampleMessage.Start(LAYOUT, true, "", "2027-03-01T09:30+01:00"))
        .create();
  }

  private static byte[] line(int number) {
    return Journal.line(
        Topic.NOTES,
        number,
        ("{\"id\":\"r/7/notes/" + number + "\",\n\"text\":\"é\"}").getBytes(UTF_8));
  }

  @Test
  void aLineThatIsTornAnywhereAndWrittenAgainIsReadOnce() throws IOException {
    Journal journal = create().results();
    for (int kept = 0; kept <= line(1).length; kept++) {
      Files.deleteIfExists(journal.file());
      journal.append(line(0), false);
      journal.append(Arrays.copyOf(line(1), kept), false);
      IntStream.range(0, 3).forEach(number -> journal.append(line(number), false));

      List<Long> read = new ArrayList<>();
      journal.read(result -> read.add(result.timestamp()));
      assertThat(read).containsExactly(0L, 1L, 2L);
    }
  }

  @Test
  void blocksThatAreWrittenAgainChangeNothingAndAGapIsMissing() {
    SignalFile signal = create().signal().orElseThrow();
    List<Block> blocks =
        List.of(
            new Block(0, Double.NaN, 2, new float[] {1, 2}),
            new Block(2, Double.NaN, 2, new float[] {5, 6}));
    signal.write(blocks, false);
    signal.write(blocks.subList(0, 1), true);

    List<Block> read = new ArrayList<>();
    RecordFolder.open(folder).signal().orElseThrow().read(0, 1, read::add);
    assertThat(read)
        .singleElement()
        .extracting(Block::values)
        .isEqualTo(new float[] {1, 2, Float.NaN, Float.NaN, 5, 6});
  }

  @Test
  void anIdIsNeverAPathAndNoTwoShareAFolder() {
    List<String> ids =
        List.of("../a", "..", "/a", "a/b", "a_b", "a\\b", "C:a", "a\nb", "é".repeat(100));

    assertThat(ids.stream().map(id -> RecordFolder.name(id, 7)))
        .doesNotHaveDuplicates()
        .allMatch(name -> folder.equals(folder.resolve(name).normalize().getParent()))
        .noneMatch(name -> name.matches("(?s).*[\\\\:\\n].*") || name.getBytes(UTF_8).length > 255);
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Files.writeString(
        folder.resolve("record.json"), "{\"format_version\":" + (RecordManifest.VERSION + 1) + "}");

    assertThatThrownBy(() -> RecordFolder.open(folder))
        .hasMessageContainingAll("record.json", "newer neurodrip");
  }
}
