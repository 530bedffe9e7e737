package io.neurodrip.connectors.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FormatsTest {
  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  static List<String> formats() {
    return Specimens.FORMATS;
  }

  private void assertIsTheSpecimen(Path file, int samples) {
    try (Recording recording = Recordings.open(file, null, notices::add)) {
      List<Channel> channels = recording.layout().channels();
      assertThat(channels)
          .filteredOn(channel -> channel.type().isSignal())
          .map(Channel::name)
          .isEqualTo(Specimens.NAMES);
      assertThat(recording.layout().sfreq()).isEqualTo(100);
      assertThat(recording.samples()).isEqualTo(samples);
      assertThat(recording.stimuli())
          .singleElement()
          .satisfies(
              tone -> {
                assertThat(tone.onset()).isCloseTo(0.5, within(1e-5));
                assertThat(tone.label()).endsWith("tone");
              });
      for (Block block = recording.read(37); block != null; block = recording.read(37)) {
        for (int i = 0; i < 3 * block.samples(); i++) {
          int c = recording.layout().names().indexOf(Specimens.NAMES.get(i % 3));
          assertThat(
                  block.values()[i / 3 * channels.size() + c]
                      * Unit.parse(channels.get(c).unit()).factor()
                      * 1e6)
              .isCloseTo(Specimens.value((int) block.first() + i / 3, i % 3), within(1e-3));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void everyFormatGivesTheSameRecording(String format) throws IOException {
    assertIsTheSpecimen(Specimens.write(folder, format), Specimens.SAMPLES);
    assertThat(notices).allMatch(notice -> notice.contains("segments"));
  }

  @ParameterizedTest
  @CsvSource({"fif,r.fif,50,198", "vhdr,r.eeg,20,198", "csv,r.csv,9,199"})
  void aFileThatWasCutGivesWhatItHolds(String format, String part, int lost, int samples)
      throws IOException {
    Path file = Specimens.write(folder, format);
    byte[] bytes = Files.readAllBytes(folder.resolve(part));
    Files.write(
        folder.resolve(part),
        Arrays.copyOf(bytes, bytes.length - lost - (format.equals("fif") ? 10 : 0)));
    assertIsTheSpecimen(file, samples);
    assertThat(notices).singleElement().asString().contains("cut short");
  }

  @Test
  void tablesAsPeopleSaveThemAreTheSame() throws IOException {
    String csv = Specimens.csv();
    for (String text :
        List.of(
            csv.replace(',', ';').replace('.', ','),
            "My recording, day 2\n# by A. N.\n\n" + csv.replace("\n1.0,", "\n\n1.0,"),
            csv.replace(",", "\t")
                .replace("time", "Time (s)")
                .replace("marker", "MARKER")
                .replace("\t\n", "\tn/a\n"),
            csv.replace("marker\n", "marker\ns,uV,uV,uV,\n"),
            csv.replaceAll("(?m)^(\\d)\\.(\\d+)", "2024-03-01 10:00:0$1.$2"),
            csv.replaceAll("([^,\n]+)", "\"$1\""))) {
      for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16)) {
        assertIsTheSpecimen(
            Files.writeString(folder.resolve("t.csv"), text.replace("\n", "\r\n"), charset),
            Specimens.SAMPLES);
      }
    }
    assertThat(notices).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,|when,|--sfreq",
        "0.0,0.0,10.0,20.0|0.0,(1),(2),(3)|line 2 is the first row, but has no number",
        "0.07,0.0|0.07,x|line 9 has \"x\" under Cz",
        "0.07,0.0,10.0,20.0,|0.07,1|line 9 has only 2"
      })
  void aTableThatIsInDoubtIsRefused(String from, String to, String cause) throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), Specimens.csv().replace(from, to));
    assertThatThrownBy(() -> Recordings.open(file, null, notices::add)).hasMessageContaining(cause);
  }

  @Test
  void aCounterIsNoSignalAndShowsLostPackets() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("t.txt"),
            IntStream.range(0, 1000)
                .filter(t -> t != 600)
                .mapToObj(t -> t % 256 + ", " + 1e5 * (t * t % 13) + ", 0.5\n")
                .collect(
                    Collectors.joining(
                        "",
                        "%OpenBCI Raw EEG Data\n%Number of channels = 1\n%Sample Rate = 250 Hz\n",
                        "")));
    try (Recording recording = Recordings.open(file, null, notices::add)) {
      assertThat(recording.layout().channels())
          .map(Channel::type)
          .containsExactly(ChannelType.MISC, ChannelType.EEG, ChannelType.MISC);
      assertThat(recording.gaps()).containsExactly(new Mask(2.4, 2.404, "gap", List.of()));
      assertThat(notices).singleElement().asString().contains("implausibly large eeg");
    }
  }

  @Test
  void spansMarkedAsBadAreNoStimuli() throws IOException {
    Path file = Files.move(Specimens.write(folder, "edf"), folder.resolve("sub-1_eeg.edf"));
    Files.writeString(
        folder.resolve("sub-1_events.tsv"), "onset\ttrial_type\n0.5\tBAD_move\n1\tbadge\n");
    try (Recording recording = Recordings.open(file, null, notices::add)) {
      assertThat(recording.stimuli()).containsExactly(new Stimulus(1, "badge"));
      assertThat(recording.marked()).extracting(Mask::onset).containsExactly(0.5);
    }
  }

  @Test
  void bidsTablesAreFoundBesideTheirRecording() throws IOException {
    Path file =
        Files.move(Specimens.write(folder, "edf"), folder.resolve("sub-1_task-a_run-1_eeg.edf"));
    Files.writeString(
        folder.resolve("sub-1_task-a_run-1_events.tsv"), "onset\ttrial_type\n1\town\n");
    Files.writeString(
        folder.resolve("sub-1_task-a_run-11_events.tsv"), "onset\ttrial_type\n1\tother\n");
    Files.writeString(
        folder.resolve("sub-1_task-a_channels.tsv"),
        "name\ttype\tstatus\nCz\tEEG\tbad\nOz\tMISC\tn/a\n");
    try (Recording recording = Recordings.open(file, null, notices::add)) {
      assertThat(recording.stimuli()).containsExactly(new Stimulus(1, "own"));
      assertThat(ChannelChoice.pick(recording.layout(), List.of(), "r")).containsExactly(1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,1,2,3,TRG | 1 2 3",
        "time,Cz,HR (bpm),Force (N),Status | Cz",
        "time,Cz,Heart_Rate,Event marker,Trigger | Cz"
      })
  void electrodesAndTriggersAreToldFromTheRest(String header, String electrodes)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("t.csv"),
            IntStream.range(0, 1000)
                .mapToObj(
                    t ->
                        t / 100.0
                            + ("," + (t * t % 13 + 0.5)).repeat(3)
                            + (t == 500 ? ",7\n" : ",0\n"))
                .collect(Collectors.joining("", header + "\n", "")));
    try (Recording recording = Recordings.open(file, null, notices::add)) {
      assertThat(recording.layout().channels())
          .filteredOn(channel -> channel.type() == ChannelType.EEG)
          .map(Channel::name)
          .containsExactly(electrodes.split(" ", -1));
      assertThat(recording.stimuli()).containsExactly(new Stimulus(5, "7"));
    }
  }
}
