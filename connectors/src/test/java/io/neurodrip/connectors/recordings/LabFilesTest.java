package io.neurodrip.connectors.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.connectors.tables.EventColumns;
import io.neurodrip.connectors.tables.EventLog;
import io.neurodrip.connectors.tables.Events;
import io.neurodrip.connectors.tables.RecordingClock;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Recordings and stimuli as labs have them. */
class LabFilesTest {
  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  @ParameterizedTest
  @MethodSource("io.neurodrip.connectors.recordings.LabTables#all")
  void eachDevicesTableGivesItsElectrodesAndStimuli(LabTables.Export export) throws IOException {
    try (Recording recording =
        Recordings.open(
            Files.writeString(folder.resolve("r.txt"), export.text()), null, notices::add)) {
      List<Channel> electrodes =
          recording.layout().channels().stream()
              .filter(channel -> channel.type() == ChannelType.EEG)
              .toList();
      assertThat(electrodes).hasSize(export.electrodes());
      assertThat(recording.layout().sfreq()).isEqualTo(250);
      assertThat(recording.samples()).isEqualTo(LabTables.SAMPLES);
      assertThat(recording.stimuli()).map(Stimulus::label).isEqualTo(export.labels());
      assertThat(recording.stimuli())
          .filteredOn(one -> one.label().equals("8"))
          .allMatch(one -> one.onset() == 0.8);
      assertThat(
              recording.read(1).values()[recording.layout().channels().indexOf(electrodes.get(0))])
          .isCloseTo(5, within(0.02f));
    }
  }

  /** A line is written as code*samples, and a stimulus as code@sample. */
  @ParameterizedTest
  @CsvSource({
    "65280*20 65482*3 65280*20 65287*3 65280*20, 202@20 7@43",
    "255*20 254*2 255*20 253*2 255*9, 254@20 253@42",
    "0*9 16*1 17*5 1*1 0*9 4*1 5*3 0*5, 17@9 5@25",
    "0*9 3*1 0*9 3*1 4*1 0*2, 3@9 3@19 4@20",
    "0*9 5*3 261*3 256*3 0*9 5*3 0*9, 5@9 261@12 5@27",
    "5*3 0*9 6*3 0*9, 6@12",
    "1*9 2*9 1*9 2*9 1*9, 2@9 1@18 2@27 1@36",
    "64512*20 64513*2 64512*20 64514*2 64512*9, 1@20 2@42"
  })
  void aTriggerLineGivesTheSameStimuliInAFileAndLive(String line, String expected)
      throws IOException {
    List<String> codes =
        Arrays.stream(line.split(" "))
            .map(run -> run.split("\\*"))
            .flatMap(run -> Collections.nCopies(Integer.parseInt(run[1]), run[0]).stream())
            .toList();
    List<Stimulus> live = new ArrayList<>();
    TriggerLine follower = new TriggerLine(0, 1);
    for (int t = 0; t < codes.size(); t++) {
      follower.scan(new Block(t, 0, 1, new float[] {Float.parseFloat(codes.get(t))}), live::add);
    }
    Path file =
        Files.writeString(
            folder.resolve("r.csv"),
            codes.stream().collect(Collectors.joining("\n3.5,", "Cz,Status\n3.5,", "\n")));
    try (Recording recording = Recordings.open(file, 1.0, notices::add)) {
      assertThat(recording.stimuli())
          .isEqualTo(live)
          .map(one -> one.label() + "@" + (int) one.onset())
          .containsExactly(expected.split(" "));
    }
  }

  @Test
  void aLossOfMoreThanOneTurnOfTheCounterIsExact() throws IOException {
    String rows =
        IntStream.range(0, 1600)
            .filter(t -> t < 400 || t >= 700)
            .mapToObj(
                t ->
                    String.format(
                        Locale.ROOT,
                        "%d,%s,%.6f\n",
                        t % 256,
                        LabTables.value(t, 0),
                        1.7e9 + (t / 9 * 9 + 9) / 250.0 + t % 9 * 2e-5))
            .collect(Collectors.joining());
    try (Recording recording =
        Recordings.open(
            Files.writeString(folder.resolve("r.csv"), "Sample Index,Cz,Timestamp\n" + rows),
            250.0,
            notices::add)) {
      assertThat(recording.gaps()).containsExactly(new Mask(1.6, 2.8, "gap", List.of()));
    }
  }

  private Events events(String text, String onset, String unit, String label, double offset)
      throws IOException {
    return EventLog.read(
        Files.writeString(folder.resolve("e.txt"), text.replace("/", "\n")),
        new EventColumns(onset, unit, label, offset),
        new RecordingClock(200, 1e9, 10),
        notices::add);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "# MNE-Annotations/# onset, duration, description/2.5,0.0,tone||||NaN",
        "# MNE-Annotations/# orig_time : 2001-09-09 01:46:40/# onset, duration, description/12.5,0.0,tone||||NaN",
        "onset,duration,description/2001-09-09 01:46:52.500,0.0,tone||||NaN",
        "onset,duration,description/1970-01-01 00:00:12.500,0.0,tone||||NaN",
        "condition,sound.started,/tone,102.5,/tone,None,|sound.started|||-100",
        "Scenario - a//Subject\tTrial\tEvent Type\tCode\tTime/x\t1\tSound\ttone\t25000/x\t1\tResponse\t\t26000//Event Type\tCode\tRT/Sound\ttone\tx||||NaN",
        "number\ttype\tlatency/1\ttone\t501|Latency|samples||NaN",
        "when;what/2500;tone|when|ms|what|NaN",
        "onset\tstim_type\ttrigger/2.5\ttone\t13||||NaN"
      })
  void anyTableOfEventsGivesItsTone(
      String text, String onset, String unit, String label, double offset) throws IOException {
    assertThat(
            events(
                    text,
                    Objects.toString(onset, ""),
                    Objects.toString(unit, ""),
                    Objects.toString(label, ""),
                    offset)
                .stimuli())
        .containsExactly(new Stimulus(2.5, "tone"));
  }

  @Test
  void aRefusalListsTheColumnsAndTheOptions() {
    assertThatThrownBy(() -> events("Type\tStart time/tone\t2", "", "", "", Double.NaN))
        .hasMessageContaining(
            "are Type, Start time. Name them, as in --onset-column 'Start time' --onset-unit s --label-column Type");
    assertThatThrownBy(() -> events("onset\ttype/2\ttone", "", "", "kind", Double.NaN))
        .hasMessageContaining("--label-column names kind");
    assertThatThrownBy(() -> events("onset\ttype/2\ttone", "", "minutes", "", Double.NaN))
        .hasMessageContaining("--onset-unit must be");
  }

  @Test
  void badSpansBoundariesAndChannelSuffixesAreNoLabels() throws IOException {
    Events found =
        events(
            "onset,duration,trial_type/1,2,BAD_move/4,0.5,bad/5,0,spike@@C3/5,0,spike@@C4/5.5,0,boundary/9,0,EDGE boundary",
            "",
            "",
            "",
            Double.NaN);
    assertThat(found.stimuli()).containsExactly(new Stimulus(4, "bad"), new Stimulus(5, "spike"));
    assertThat(found.masks())
        .extracting(Mask::onset, Mask::end)
        .containsExactly(tuple(1.0, 3.0), tuple(5.5, 5.8), tuple(9.0, 9.01));
  }

  @Test
  void anEdfWithADateForItsVersionOpensAndOldNamesMatchNewOnes() throws IOException {
    Path file = Specimens.write(folder, "edf");
    Files.writeString(
        file,
        Files.readString(file, ISO_8859_1)
            .replaceFirst("0 {7}", "20160817")
            .replaceFirst("Cz {9}", "EEG T3-REF "),
        ISO_8859_1);
    try (Recording recording = Recordings.open(file, null, notices::add)) {
      assertThat(recording.samples()).isEqualTo(Specimens.SAMPLES);
      assertThat(ChannelChoice.find(recording.layout().names(), "T7")).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"RR,false", "Markers,true", "'',true"})
  void anIrregularStreamOfMeasurementsIsNoMarkers(String type, boolean isMarkers) {
    StreamInfo info =
        new StreamInfo(
            ("<info><name>a</name><type>"
                    + type
                    + "</type><channel_count>1</channel_count><nominal_srate>0</nominal_srate><channel_format>float32</channel_format></info>")
                .getBytes(ISO_8859_1),
            "a");
    assertThat(info.isMarkers()).isEqualTo(isMarkers);
    assertThat(info.measurementTest().test("0.812")).isEqualTo(!type.equals("Markers"));
  }

  @ParameterizedTest
  @CsvSource({"Marker,-1,4,4", "Trigger,255,0,0"})
  void aColumnThatRestsAtACodeGivesItsPulses(String name, int rest, int pulse, String label)
      throws IOException {
    String rows =
        IntStream.range(0, 400)
            .mapToObj(t -> LabTables.value(t, 0) + "," + (t % 100 / 3 == 10 ? pulse : rest) + "\n")
            .collect(Collectors.joining());
    try (Recording recording =
        Recordings.open(
            Files.writeString(folder.resolve("r.csv"), "Cz," + name + "\n" + rows),
            100.0,
            notices::add)) {
      assertThat(recording.stimuli()).hasSize(4).startsWith(new Stimulus(0.3, label));
    }
  }

  @Test
  void aLineThatHoldsEachCodeKeepsThemAll() throws IOException {
    String rows =
        IntStream.range(0, 60)
            .mapToObj(t -> "3.5," + (t < 10 ? 0 : 3 - t / 10 % 2) + "\n")
            .collect(Collectors.joining());
    try (Recording recording =
        Recordings.open(
            Files.writeString(folder.resolve("r.csv"), "Cz,Status\n" + rows), 10.0, notices::add)) {
      assertThat(recording.stimuli()).map(Stimulus::label).containsExactly("2", "3", "2", "3", "2");
    }
  }
}
