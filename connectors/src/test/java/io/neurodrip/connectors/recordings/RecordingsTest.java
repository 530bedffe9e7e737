package io.neurodrip.connectors.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.connectors.numpy.MatrixFile;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingsTest {
  private static final Layout LAYOUT =
      new Layout(
          4,
          List.of(
              new Channel("Cz", ChannelType.EEG, "uV"),
              new Channel("EOG1", ChannelType.EOG, "uV")));
  private static final List<Stimulus> STIMULI =
      List.of(new Stimulus(0.25, "tön"), new Stimulus(2.5, "b"));

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  /** Three seconds in which the values count up from 0. */
  private Path edf(UnaryOperator<String> edit) throws IOException {
    Path file = folder.resolve("r.edf");
    float[] values = new float[24];
    for (int i = 0; i < 24; i++) {
      values[i] = (float) i;
    }
    Deque<Block> seconds =
        IntStream.range(0, 3)
            .mapToObj(s -> new Block(0, 0, 2, values).slice(4L * s, 4L * s + 4))
            .collect(Collectors.toCollection(ArrayDeque::new));
    EdfWriter.write(file, LAYOUT, 3, seconds::poll, STIMULI);
    return Files.writeString(file, edit.apply(Files.readString(file, ISO_8859_1)), ISO_8859_1);
  }

  private static Map<Long, Float> firstChannel(Recording recording, int size) {
    Map<Long, Float> values = new TreeMap<>();
    for (Block block = recording.read(size); block != null; block = recording.read(size)) {
      for (int t = 0; t < block.samples(); t++) {
        values.put(block.first() + t, block.values()[t * block.channels()]);
      }
    }
    return values;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 100})
  void edfComesBackInBlocksOfAnySize(int size) throws IOException {
    try (Recording recording = Recordings.open(edf(text -> text), null, notices::add)) {
      assertThat(recording.layout()).isEqualTo(LAYOUT);
      assertThat(recording.stimuli()).isEqualTo(STIMULI);
      assertThat(firstChannel(recording, size))
          .hasSize(12)
          .allSatisfy((t, value) -> assertThat(value).isCloseTo(2f * (float) t, within(1e-4f)));
    }
  }

  @Test
  void aGapInADiscontinuousFileStaysAGap() throws IOException {
    try (Recording recording =
        Recordings.open(
            edf(text -> text.replace("EDF+C", "EDF+D").replace("+2\u0014\u0014", "+7\u0014\u0014")),
            null,
            notices::add)) {
      assertThat(recording.duration()).isEqualTo(8);
      assertThat(firstChannel(recording, 100).keySet())
          .containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L, 28L, 29L, 30L, 31L);
    }
  }

  @Test
  void aFileThatWasCutOffIsReadAsFarAsItGoes() throws IOException {
    try (Recording recording =
        Recordings.open(edf(text -> text.substring(0, text.length() - 5)), null, notices::add)) {
      assertThat(recording.duration()).isEqualTo(2);
      assertThat(notices).singleElement().asString().contains("holds 2 of its 3 records");
    }
  }

  @Test
  void anArrayIsChannelsBySamplesAndNeedsARate() {
    Path file = folder.resolve("x.npy");
    try (MatrixFile matrix = new MatrixFile(file, 2, 3, true)) {
      matrix.set(0, 0, 1, 2, 3);
      matrix.set(1, 1, 5);
      matrix.commit();
    }
    try (Recording recording = Recordings.open(file, 10.0, notices::add)) {
      assertThat(recording.read(9).values()).containsExactly(1, 0, 2, 5, 3, 0);
    }
    assertThatThrownBy(() -> Recordings.open(file, null, notices::add))
        .hasMessageContaining("--sfreq");
  }
}
