package io.neurodrip.connectors.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.numpy.MatrixFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random damage gives a clear refusal or a valid result. The build runs this in a heap of 128 MB.
 */
@Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamageTest {
  private static final byte[] TELLING = "09-.,;\"\n\t e\0\177\377\200".getBytes(ISO_8859_1);

  @TempDir Path folder;

  static List<String> formats() {
    return Stream.concat(
            Specimens.FORMATS.stream(),
            Stream.of("bdf", "npy", "gdf", "first.gdf", "dat", "hea", "epo.fif"))
        .toList();
  }

  private static byte[] damaged(byte[] whole, Random random) {
    byte[] bytes =
        Arrays.copyOf(
            whole, random.nextInt(5) == 0 ? 1 + random.nextInt(whole.length) : whole.length);
    for (int hits = random.nextInt(5); hits > 0; hits--) {
      int at = random.nextInt(random.nextBoolean() ? Math.min(bytes.length, 1500) : bytes.length);
      Arrays.fill(
          bytes,
          at,
          Math.min(bytes.length, at + (random.nextBoolean() ? 1 : 1 + random.nextInt(8))),
          random.nextBoolean() ? (byte) random.nextInt() : TELLING[random.nextInt(TELLING.length)]);
    }
    return bytes;
  }

  private void damageAndRead(Path file, List<Path> parts, int tries) throws IOException {
    int refused = 0;
    for (int seed = 0; seed < tries; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Path part = parts.get(random.nextInt(parts.size()));
      byte[] whole = Files.readAllBytes(part);
      Files.write(part, damaged(whole, random));
      try (Recording recording =
          Recordings.open(file, file.toString().endsWith("npy") ? 100.0 : null, notice -> {})) {
        FileRecording.under(recording).project();
        FileRecording.under(recording).blank();
        long[] due = {0};
        recording.forEachBlock(
            recording.samples(),
            block -> {
              assertThat(block.first()).isGreaterThanOrEqualTo(due[0]);
              due[0] = block.end();
            });
        assertThat(due[0]).isEqualTo(recording.samples());
        recording
            .stimuli()
            .forEach(
                stimulus ->
                    StimulusMessage.decode(new StimulusMessage.AtOnset(stimulus, "").encode()));
        SampleMessage.decode(new SampleMessage.Start(recording.layout(), false, "").encode());
      } catch (BadInputException e) {
        assertThat(e).as("seed " + seed).hasMessageContaining(folder.toString());
        refused++;
      }
      Files.write(part, whole);
    }
    assertThat(refused).isBetween(1, tries - 1);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void ofAFile(String format) throws IOException {
    Path file = Specimens.write(folder, format.matches("bdf|npy") ? "edf" : format);
    if (format.equals("bdf")) {
      Files.writeString(
          file,
          Files.readString(file, ISO_8859_1)
              .replaceFirst("0 {7}", "ÿBIOSEMI")
              .replace("EDF+C", "BDF+D"),
          ISO_8859_1);
    } else if (format.equals("npy")) {
      file = Files.move(file, folder.resolve("r.npy"));
      try (MatrixFile matrix = new MatrixFile(file, 3, 40, false)) {
        matrix.commit();
      }
    }
    try (Stream<Path> parts = Files.list(folder)) {
      damageAndRead(file, parts.sorted().toList(), Integer.getInteger("tries", 400));
    }
  }

  @ParameterizedTest
  @MethodSource("io.neurodrip.connectors.recordings.LabTables#all")
  @Tag("long")
  void ofADevicesTable(LabTables.Export export) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("r.txt"),
            export.text().lines().limit(210).collect(Collectors.joining("\n")));
    damageAndRead(file, List.of(file), Integer.getInteger("tries", 400) / 8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\0", " ", "\t", ",", "\"", "1", "1 ", "(", "a", "#", "\u00a0"})
  void aLongRunOfOneLetterHangsNothing(String letter) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("r.txt"), "x".repeat(130) + letter.repeat(200_000) + "x\nx\n");
    assertThatThrownBy(() -> Recordings.open(file, null, notice -> {}).close())
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void ofAnHdf5Set() throws IOException {
    String data = System.getenv("NEURODRIP_DATA");
    assumeTrue(data != null, "NEURODRIP_DATA is not set");
    Path file =
        Files.write(
            folder.resolve("r.set"),
            Files.readAllBytes(Path.of(data, "formats/eeglab/mne-testing-data/test_raw_h5.set")));
    Files.write(folder.resolve("r.fdt"), new byte[1280]);
    damageAndRead(file, List.of(file), Integer.getInteger("tries", 400) / 4);
  }

  @Test
  void ofAMessage() {
    IdentityHashMap<byte[], Consumer<byte[]>> messages = new IdentityHashMap<>();
    Stream.of(
            new SampleMessage.Start(
                    new Simulation(Scenario.ordinary(0, 100, 1)).layout(), true, "a")
                .encode(),
            new SampleMessage.Samples(new Block(3, 1.5, 2, new float[8])).encode(),
            "{\"type\":\"block\",\"first\":100,\"time\":1.25,\"data\":[[1.5,null],[2,3]]}"
                .getBytes(UTF_8))
        .forEach(bytes -> messages.put(bytes, SampleMessage::decode));
    Stream.of(
            new StimulusMessage.AtTime("tone", 12.5, "a"),
            new StimulusMessage.AtOnset(new Stimulus(12.5, "tone"), ""),
            new StimulusMessage.Progress(12.5, ""))
        .forEach(message -> messages.put(message.encode(), StimulusMessage::decode));
    messages.put(new Instruction.Retake(12.5).encode(), Instruction::decode);
    messages.put(
        new Publication(DictionaryFile.encode(Simulation.dictionary()), 5L, null).encode(),
        bytes -> DictionaryFile.decode(Publication.from(Json.parse(bytes)).archive(), "it"));
    messages.forEach(
        (whole, reader) ->
            assertThat(
                    IntStream.range(0, 1500)
                        .mapToObj(
                            seed ->
                                catchThrowable(
                                    () ->
                                        reader.accept(
                                            damaged(
                                                whole,
                                                new Random(
                                                    new SplittableRandom(seed).nextLong()))))))
                .containsNull()
                .filteredOn(Objects::nonNull)
                .isNotEmpty()
                .hasOnlyElementsOfType(BadInputException.class));
  }
}
