package io.neurodrip.connectors.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.connectors.tables.EventColumns;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ScalpPosition;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The formats of BCI data sets, those that are refused by name, and what BIDS adds to a recording.
 */
class OtherAmplifiersTest {
  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  private Recording open(Path file) {
    return Recordings.open(file, null, notices::add);
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @CsvSource({
    "gdf, 769@0.5",
    "first.gdf, 769@0.5",
    "epo.fif, tone@0.5 tone@1.5",
    "dat, StimulusCode/12@0.5 StimulusType/1@0.5 StimulusCode/12@1.5 StimulusType/0@1.5"
  })
  void aFormatGivesItsValuesAndStimuli(String format, String stimuli) throws IOException {
    try (Recording recording = open(Specimens.write(folder, format))) {
      float[] values = recording.read(Specimens.SAMPLES).values();
      double microvolts = 1e6 * Unit.parse(recording.layout().channels().get(0).unit()).factor();

      assertThat(recording.layout().sfreq()).isEqualTo(100);
      assertThat(recording.layout().names()).isEqualTo(Specimens.NAMES);
      assertThat(IntStream.range(0, 3 * Specimens.SAMPLES))
          .allMatch(i -> Math.abs(microvolts * values[i] - Specimens.value(i / 3, i % 3)) < 1e-4);
      assertThat(recording.stimuli())
          .map(one -> one.label() + "@" + one.onset())
          .containsExactly(stimuli.split(" ", -1));
    }
  }

  @Test
  void oneStateOfBci2000CanBeChosen() throws IOException {
    try (Recording recording = open(Specimens.write(folder, "dat"))) {
      FileRecording.under(recording)
          .readEventsBy(new EventColumns("", "", "stimulustype", Double.NaN));
      assertThat(recording.stimuli())
          .map(Stimulus::label)
          .containsExactly("StimulusType/1", "StimulusType/0");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.ds/a.hist||a.ds|CTF",
        "a.sqd|x|a.sqd|KIT",
        "it's.nxe|x|it's.nxe|eXimia",
        "a.ns5|NEURALCD|a.ns5|Blackrock",
        "s/CSC1.ncs|x|s|Neuralynx",
        "s/c,rfDC|x|s|4D Neuroimaging",
        "s/a.wl1|1 2|s|NIRx",
        "a.snirf|x|a.snirf|SNIRF",
        "a.nedf|x|a.nedf|Neuroelectrics",
        "a.txt|BOXY.EXE: 0.84|a.txt|Imagent",
        "a.asc|** CONVERTED FROM a.edf|a.asc|EyeLink",
        "a.mat|MATLAB 5.0|a.mat|FieldTrip"
      })
  void anotherFormatIsRefusedByItsMaker(String file, String text, String given, String maker)
      throws IOException {
    write(file, Objects.requireNonNullElse(text, ""));
    assertThatThrownBy(() -> open(folder.resolve(given)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(maker, "mne.io.read_raw_")
        .hasMessageMatching(".* ('it'.''s|\\S+)_raw.fif'?");
  }

  private Path inBids() throws IOException {
    Files.createDirectories(folder.resolve("set/sub-1/eeg"));
    return Files.move(
        Specimens.write(folder, "edf"), folder.resolve("set/sub-1/eeg/sub-1_task-a_eeg.edf"));
  }

  @Test
  void theNearestTableWithinTheDataSetApplies() throws IOException {
    Path file = inBids();
    write("task-a_channels.tsv", "name\tstatus\nCz\tbad\n");
    write("set/task-a_events.tsv", "onset\ttrial_type\n1\tfar\n");
    write("set/sub-1/sub-1_events.tsv", "onset\ttrial_type\n1\tnear\n");
    write("set/sub-1/eeg/sub-1_task-b_events.tsv", "onset\ttrial_type\n1\tother\n");
    write(
        "set/sub-1/sub-1_scans.tsv",
        "filename\tacq_time\neeg/sub-1_task-b_eeg.edf\tn/a\neeg/sub-1_task-a_eeg.edf\t1970-01-02T01:00:00+01:00\n");

    try (Recording recording = open(file)) {
      assertThat(recording.stimuli()).containsExactly(new Stimulus(1, "near"));
      assertThat(recording.layout().channels()).noneMatch(Channel::bad);
      assertThat(FileRecording.under(recording).clock().measured()).isEqualTo(86_400);
    }
  }

  @ParameterizedTest
  @CsvSource({"CapTrak, 1, 0", "EEGLAB, 1000, 1"})
  void electrodesGetTheirPlacesInAnySystemAndUnit(String system, double perMetre, int nose)
      throws IOException {
    Path file = write("sub-1_eeg.csv", "time,E1,E2,E3,E4,E5\n0,7,2,3,4,5\n0.01,5,4,1,2,3\n");
    double[][] places = {
      {0.09, 0, 0.04}, {0, 0.09, 0.04}, {-0.09, 0, 0.04}, {0, -0.09, 0.04}, {0, 0, 0.13}
    };
    write("sub-1_space-X_coordsystem.json", "{\"EEGCoordinateSystem\":\"" + system + "\"}");
    write(
        "sub-1_space-X_electrodes.tsv",
        IntStream.range(0, 5)
            .mapToObj(
                c ->
                    "E"
                        + (c + 1)
                        + "\t"
                        + perMetre * places[c][nose]
                        + "\t"
                        + perMetre * (1 - 2 * nose) * places[c][1 - nose]
                        + "\t"
                        + perMetre * places[c][2]
                        + "\n")
            .collect(Collectors.joining("", "name\tx\ty\tz\n", "REF\tn/a\tn/a\tn/a\n")));

    try (Recording recording = open(file)) {
      assertThat(
              recording.layout().channels().get(0).position().distanceTo(new ScalpPosition(0.8, 0)))
          .isLessThan(1e-6);
      assertThat(
              recording.layout().channels().get(1).position().distanceTo(new ScalpPosition(0, 0.8)))
          .isLessThan(1e-6);
      assertThat(recording.layout().geometry().head().radius()).isCloseTo(0.09, within(1e-6));
    }
  }

  @Test
  void aColumnThatRepeatsGivesTheLabelsAndATotalIsNoStimulus() throws IOException {
    Path table =
        write(
            "e.csv",
            "onset,rt,item,side\n1,0.5,a,left\n2,0.5,b,right\n3,0.7,c,left\n4,0.7,d,right\n10,2.4,Total,\n,,,\n");
    assertThat(EventsTable.read(table, notices::add))
        .map(Stimulus::label)
        .containsExactly("left", "right", "left", "right");
    assertThat(notices).anyMatch(notice -> notice.contains("row of totals"));
    assertThat(
            EventsTable.read(
                write("e.csv", "onset,trial_type\n1,sum\n2,product\n3,sum\n"), notices::add))
        .hasSize(3);
  }
}
