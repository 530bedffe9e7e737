package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small inputs from users' reports, and real files of other makers' devices. */
@Timeout(value = 3, unit = TimeUnit.MINUTES)
class SituationsTest {
  @TempDir Path folder;
  private Path situation;

  /**
   * Runs a command, in which a word that names a file of the situation, or one to be written,
   * stands for it.
   */
  private Outcome in(String name, String line) {
    situation = TestData.path("situations/" + name);
    return Outcome.of(
        Arrays.stream(line.split(" ", -1))
            .map(
                word ->
                    Files.exists(situation.resolve(word))
                        ? situation.resolve(word)
                        : word.matches(".*\\.npz|out") ? folder.resolve(word) : word)
            .toArray());
  }

  /** Blanks in a row count as one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      bids-event-value | | inspect sub-01_task-a_eeg.edf | 0 | 11 1 1.500;12 1 3.000
      bids-inherited-sidecars | | inspect sub-01/ses-1/eeg/sub-01_ses-1_task-p_run-1_eeg.edf | 0 | eeg uV 5 coded;marked as bad EEG003;eog uV 1;ecg uV 1;other 23;target 5
      binary-of-zeros-hangs | | inspect meg.con | 2 | KIT;format
      decoder-montage-forgotten | train day1_raw.fif --kind rhythm --classes left,right --reference average --out d.npz | decode day2_raw.fif --decoder d.npz | 0 | 8 taken for left, 8 taken for right
      decoder-montage-forgotten | train day1_raw.fif --kind rhythm --classes left,right --out d.npz | decode day2_raw.fif --decoder d.npz --reference average | 0 | this recording has an average reference
      decoder-other-gain | train day1_raw.fif --classes other,target --out d.npz | decode day2_raw.fif --decoder d.npz | 0 | 0.10 times the size;96.2%
      device-folder-dead-end | | inspect run.ds | 2 | CTF;FIF
      device-folder-dead-end | | inspect run.ds/run.meg4 | 2 | CTF;run.ds run_raw.fif
      device-header-taken-for-table | | inspect rec.hea | 0 | 2500 samples at 250 Hz;mV 2 coded
      emokit-quality-columns | | inspect rec.csv | 0 | 1024 samples at 128 Hz;uV 4 coded F3 Value, FC5 Value, O1 Value, O2 Value
      mne-events-files | | inspect x_raw.fif --events x-annot.fif | 0 | a 2 1.000 3.000;b 1 2.000
      mne-events-files | | inspect x_raw.fif --events x-eve.fif | 0 | 1 9 1.000 17.000
      neonatal-longitudinal | | inspect neonate.edf --bipolar longitudinal | 0 | Fp1-T3, T3-O1, Fp2-T4, T4-O2, Fp1-C3, C3-O1, Fp2-C4, C4-O2
      neonatal-longitudinal | learn neonate.edf --bipolar longitudinal --atoms 2 --out a.npz | code neonate.edf --dictionary a.npz --out out | 0 | activations
      neonatal-longitudinal | learn neonate.edf --reference average --atoms 2 --out a.npz | code neonate.edf --dictionary a.npz --reference Cz --out out | 0 | learned with --reference average, but the recording is read with --reference Cz
      neonatal-longitudinal | learn neonate.edf --atoms 2 --out a.npz | code neonate.edf --dictionary a.npz --reference average --out out | 0 | this recording has an average reference
      seeg-shafts-as-scalp | learn depth.edf --atoms 2 --until 15 --out a.npz | locate a.npz --sensors depth.edf | 2 | no positions
      """)
  void aSituationHolds(String name, String before, String command, int status, String texts) {
    if (before != null) {
      assertThat(in(name, before).status()).isZero();
    }
    Outcome outcome = in(name, command);
    assertThat((outcome.err() + outcome.out()).replaceAll(" +", " "))
        .contains(texts.split(";", -1));
    assertThat(outcome.status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "CTF/somMDYO-18av.ds, CTF",
    "EGI/test_egi.raw, EGI",
    "EGI/test_egi_pns.mff/signal1.bin, EGI",
    "KIT/MQKIT_125_2sec.con, KIT",
    "CNT/scan41_short.cnt, Neuroscan",
    "antio/CA_208/test_CA_208.cnt, ANT Neuro",
    "NihonKohden/MB0400FU.LOG, Nihon Kohden",
    "Persyst/sub-pt1_ses-02_task-monitor_acq-ecog_run-01_clip2.dat, Persyst",
    "curry/test_bdf_stim_channel Curry 8.cdt.dpa, Curry"
  })
  void aDevicesFileIsRefusedByItsMaker(String file, String maker) {
    assertThat(Outcome.of("inspect", TestData.path("devices/" + file)).err())
        .contains("is a recording of " + maker, "python3 -c");
  }

  @Test
  @Tag("long")
  void theLineToPasteGivesAFileThatOpens() throws IOException, InterruptedException {
    String refusal =
        Outcome.of("inspect", TestData.path("devices/curry/test_bdf_stim_channel Curry 8.cdt"))
            .err();
    Programs.run(
        "",
        "sh",
        "-c",
        "cd \"$0\" && " + refusal.replaceFirst(".*: python3", Programs.python("mne")),
        folder);
    assertThat(
            Outcome.done("inspect", folder.resolve("test_bdf_stim_channel Curry 8_raw.fif")).out())
        .contains("5000 samples at 500 Hz");
  }

  /** The values are MNE-Python's, with the gain and the offset of BCI2000's header. */
  @ParameterizedTest
  @CsvSource({
    "GDF/test_1ch.gdf, 150, 4500, -0.009672, 0",
    "BCI2000/eeg1_1.dat, 160, 19696, -16.21851, 30"
  })
  void aDevicesFileIsRead(String file, double sfreq, int samples, float first, int stimuli) {
    try (Recording recording =
        Recordings.open(TestData.path("devices/" + file), null, notice -> {})) {
      assertThat(recording.layout().sfreq()).isEqualTo(sfreq);
      assertThat(recording.samples()).isEqualTo(samples);
      assertThat(recording.read(1).values()[0]).isCloseTo(first, withinPercentage(0.01));
      assertThat(recording.stimuli()).hasSize(stimuli);
    }
  }

  @Test
  void aLabelThatIsNearlyAnotherGetsANotice() throws IOException {
    Path events =
        Files.writeString(
            folder.resolve("e.tsv"),
            "onset\ttrial_type\n1\ttone\n2\ttone\n3\tTone.\n4\tA\n5\ta\n6\tｔｏｎｅ\n");
    Path activations = Files.writeString(folder.resolve("a.tsv"), "onset\tatom\n1.2\t0\n");
    assertThat(Outcome.done("fit", activations, "--events", events, "--duration", 10).err())
        .contains("'Tone.' (1 of the stimuli) is nearly 'tone' (2)", "'ｔｏｎｅ'")
        .doesNotContain("'a'");
  }
}
