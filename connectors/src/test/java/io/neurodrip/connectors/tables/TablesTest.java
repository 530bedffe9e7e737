package io.neurodrip.connectors.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  private static final List<Stimulus> STIMULI =
      List.of(new Stimulus(1.5, "tön 1"), new Stimulus(1002.25, "b"));

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  private List<Stimulus> events(String text, Charset charset) throws IOException {
    return EventsTable.read(
        Files.write(folder.resolve("events.tsv"), text.getBytes(charset)), notices::add);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "onset\tduration\ttrial_type\n1.5\t0\ttön 1\n1002.25\tn/a\tb\n",
        "\uFEFFOnset (s),Trial Type\r\n1002.25,b\r\n,\r\n1.5,\"tön 1\"\r\n\r\n",
        "sep=;\ntrial_type;onset;\ntön 1;1,5;\nb;1.002,25;",
        "Study 7: onset of each tone\n\n# saved today\n onset \t value\r 1.5 \t tön 1\r# pause\r1.00225E+03\tb\r",
        "onset   trial_type\n1.5     \"tön 1\"\n1002.25 b\n"
      })
  void eventsAreReadHoweverTheyWereSaved(String text) throws IOException {
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      assertThat(events(text, charset)).isEqualTo(STIMULI);
    }
    assertThat(notices).allMatch(notice -> notice.contains("those under value"));
  }

  @Test
  void whatIsAssumedOrLeftOutIsSaid() throws IOException {
    assertThat(events("onset\ttrial_type\n1.5\ttön 1\nn/a\tc\n1002.25\tb\n", ISO_8859_1))
        .isEqualTo(STIMULI);
    assertThat(String.join("\n", notices)).contains("Windows-1252", "left out 1 row");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time;trial_type/1;a|no header line with a column onset",
        "title/onset;trial_type/1;a/soon;b|line 4 has \"soon\" under onset, which is not a number",
        "onset;trial_type/1.5;a/1,234;b|line 3 has \"1,234\" under onset, which is ambiguous",
        "onset,trial_type/1,5,a|line 2 has 3 values, but the header names 2",
        "onset;trial_type/#REF!;a|line 2 has \"#REF!\" under onset",
        "onset;onset/1;2|two columns named onset",
        "onset;trial_type/1;\"a/2;b|never closed"
      })
  void aBadTableIsRefusedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> events(text.replace('/', '\n'), UTF_8))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void activationsComeBackExactly() {
    List<Activation> written =
        List.of(new Activation(0.000001, 3, 1.2345678e-9f), new Activation(86400.123456, 0, 77));
    try (ActivationsTable table = new ActivationsTable(folder.resolve("a.tsv"))) {
      written.forEach(table::add);
      table.commit();
    }
    assertThat(ActivationsTable.read(folder.resolve("a.tsv"), notices::add)).isEqualTo(written);
  }

  @Test
  void piecesOfAMaskAreJoinedAndNamesStayText() throws IOException {
    Path file = folder.resolve("masks.tsv");
    MasksTable.write(
        file,
        List.of(
            new Mask(0.5, 1, "gap", List.of()),
            new Mask(0.75, 1, "flat", List.of("=1+1", "a\tb")),
            new Mask(1, 1.25, "gap", List.of())));
    assertThat(Files.readAllLines(file))
        .containsExactly(
            "onset\tduration\treason\tchannels",
            "0.5\t0.75\tgap\tn/a",
            "0.75\t0.25\tflat\t\"'=1+1,a\tb\"");
    assertThat(MasksTable.read(file, notices::add))
        .extracting(Mask::coversAllChannels)
        .containsExactly(true, false);
  }

  @Test
  void anUnfinishedTableLeavesTheOldOneAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("a.tsv"), "old");
    try (ActivationsTable table = new ActivationsTable(file)) {
      table.add(new Activation(1, 0, 1));
    }
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("a.tsv");
  }

  @Test
  void codesStandInForLabelsThatAreAllAbsent() throws IOException {
    assertThat(events("onset\ttrial_type\tvalue\n1\tn/a\t7\n2\tn/a\t8\n", UTF_8))
        .containsExactly(new Stimulus(1, "7"), new Stimulus(2, "8"));
    assertThat(notices).isEmpty();
  }
}
