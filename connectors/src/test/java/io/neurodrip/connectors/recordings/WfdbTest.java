package io.neurodrip.connectors.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WfdbTest {
  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  private Recording open(String header, String hex, String name) throws IOException {
    Files.writeString(folder.resolve("r.hea"), header);
    Files.write(folder.resolve("r.dat"), HexFormat.of().parseHex(hex));
    return Recordings.openWith(
        folder.resolve(name), new Recordings.Hints(null, "", true), notices::add);
  }

  /** The stored numbers are 3, −2 and the least of the format, which means missing. */
  @ParameterizedTest
  @CsvSource({
    "212,03f0fe0008",
    "16,0300feff0080",
    "61,0003fffe8000",
    "160,0380fe7f0000",
    "80,837e00",
    "24,030000feffff000080",
    "32,03000000feffffff00000080",
    "16+2,aaaa0300feff0080"
  })
  void eachFormatIsReadFromAnySample(String format, String hex) throws IOException {
    try (Recording recording =
        open(
            "# made up\r\nr 1 360 3\r\nr.dat " + format + " 2(1)/uV 12 0 0 0 0 EEG Cz\r\n",
            hex,
            "r.dat")) {
      assertThat(recording.read(1).values()).containsExactly(1f);
      assertThat(recording.read(5).values()).containsExactly(-1.5f, Float.NaN);
      assertThat(recording.layout().channels().get(0).unit()).isEqualTo("uV");
    }
  }

  @Test
  void leadsAreOfTheHeartAndAnnotationsAreMarkers() throws IOException {
    // A rhythm note with a text at sample 1, a beat at 2, a skip of 65,536 and a ventricular beat.
    Files.write(
        folder.resolve("r.atr"),
        HexFormat.of()
            .parseHex("0170" + "03fc284e0000" + "0104" + "00ec01000000" + "0014" + "0000"));
    try (Recording recording =
        open(
            "r 2 100\nr.dat 16 0 12 10 0 0 0 MLII\nr.dat 16 100 12 0 0 0 0 V1\n",
            "d2006400".repeat(70_000),
            "r.atr")) {
      assertThat(recording.layout().channels())
          .extracting(Channel::name, Channel::type, Channel::unit)
          .containsExactly(
              tuple("MLII", ChannelType.ECG, "mV"), tuple("V1", ChannelType.ECG, "mV"));
      assertThat(recording.read(1).values()).containsExactly(1f, 1f);
      assertThat(recording.stimuli())
          .containsExactly(
              new Stimulus(0.01, "+"), new Stimulus(0.02, "N"), new Stimulus(655.38, "V"));
    }
  }

  @Test
  void aRecordThatWasCutGivesWhatItHolds() throws IOException {
    try (Recording recording = open("r 1 100 9\nr.dat 16\n", "010002", "r.hea")) {
      assertThat(recording.samples()).isEqualTo(1);
      assertThat(notices).anyMatch(notice -> notice.contains("1 of its 9 samples"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "r/3 1 100,several segments",
    "r 2 100;r.dat 16,counts 2 signals",
    "r 1 fast;r.dat 16,no number",
    "r 1 100;r.dat 311,format 311",
    "r 1 100;r.dat 16x2,several rates",
    "r 2 100;a.dat 16;b.dat 16,needs its data file a.dat",
    "r,no WFDB header"
  })
  void whatCannotBeReadIsNamed(String header, String cause) {
    assertThatThrownBy(() -> open(header.replace(';', '\n'), "0000", "r.hea"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
