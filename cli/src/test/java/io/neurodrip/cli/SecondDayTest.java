package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.numpy.DecoderFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A decoder from one real run of a headband, on another run that has been changed. */
@Timeout(value = 3, unit = TimeUnit.MINUTES)
class SecondDayTest {
  @TempDir static Path folder;
  private static Path decoder;
  private static double usualAuc;

  private static Path muse(int run) {
    return TestData.path("recordings/muse-p300/run-" + run + ".csv");
  }

  @BeforeAll
  static void train() {
    decoder = folder.resolve("d.npz");
    Outcome.done("train", muse(1), "--classes", "1,2", "--out", decoder);
    Outcome usual = decode(muse(2), decoder);
    assertThat(usual.err()).doesNotContain("decoder");
    usualAuc = usual.json().path("auc").asDouble();
  }

  private static Outcome decode(Path file, Path model) {
    return Outcome.done("decode", file, "--decoder", model, "--json");
  }

  /**
   * The second run, with each value of its four electrodes changed by a function of that and its
   * column.
   */
  private static Path changed(String name, DoubleBinaryOperator change) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(muse(2)));
    lines
        .subList(1, lines.size())
        .replaceAll(
            line -> {
              String[] cells = line.split(",", -1);
              IntStream.rangeClosed(1, 4)
                  .forEach(
                      c ->
                          cells[c] =
                              Double.toString(
                                  change.applyAsDouble(Double.parseDouble(cells[c]), c)));
              return String.join(",", cells);
            });
    return Files.write(folder.resolve(name + "_eeg.csv"), lines);
  }

  private static void assertDecides(Outcome outcome, double leastAuc, String notice) {
    assertThat(outcome.err()).contains(notice);
    assertThat(outcome.json().path("auc").asDouble()).isGreaterThan(leastAuc);
    assertThat(outcome.json().path("decisions"))
        .filteredOn(one -> one.path("masked").asBoolean())
        .hasSizeLessThan(20);
    assertThat(outcome.json().path("decisions"))
        .filteredOn(one -> one.path("predicted").asText().equals("2"))
        .hasSizeBetween(10, 120);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 10})
  void anotherGainIsAllowedFor(double gain) throws IOException {
    assertDecides(
        decode(changed("gain", (value, c) -> gain * value), decoder),
        usualAuc - 0.03,
        "which is allowed for");
  }

  @Test
  void aNoisyChannelIsReplaced() throws IOException {
    Random random = new Random(0);
    assertDecides(
        decode(
            changed("noisy", (value, c) -> c == 2 ? value + 150 * random.nextGaussian() : value),
            decoder),
        usualAuc - 0.1,
        "AF7 is flat or noisy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TP9", "AF8"})
  void aChannelThatIsMarkedBadIsReplaced(String name) throws IOException {
    Files.writeString(folder.resolve("bad_channels.tsv"), "name\tstatus\n" + name + "\tbad\n");
    assertDecides(
        decode(changed("bad", (value, c) -> value), decoder),
        usualAuc - 0.1,
        name + " is marked as bad");
  }

  @Test
  void aDecoderThatKnowsNothingOfItsChannelsOnlyTellsWhatDiffers() throws IOException {
    Path released =
        Files.write(folder.resolve("released.npz"), DecoderFile.encode(DecoderFile.read(decoder)));
    assertThat(decode(muse(2), released).err()).doesNotContain("decoder");
    assertThat(decode(changed("gain", (value, c) -> value / 10), released).err())
        .contains("times the size that the decoder was trained on; check");

    Path averaged = folder.resolve("averaged.npz");
    Outcome.done("train", muse(1), "--classes", "1,2", "--reference", "average", "--out", averaged);
    Files.write(released, DecoderFile.encode(DecoderFile.read(averaged)));
    assertThat(decode(muse(2), averaged).err()).doesNotContain("reference");
    assertThat(decode(muse(2), released).err()).contains("give --reference average");
  }
}
