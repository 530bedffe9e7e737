package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.wire.TrendRecords;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.TrendMonitor;
import io.neurodrip.core.vitals.Trends;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** Trends, montages and annotations through the commands, against SciPy and MNE-Python. */
class OperatingRoomTest {
  private static final String NOTE = "clamp on, #2 <img src=x onerror=alert(1)> \u00e4";

  @TempDir static Path folder;
  private static Path recording;

  @BeforeAll
  static void simulate() {
    Outcome.done("simulate", "--out", folder, "--duration", 100, "--sfreq", 256);
    recording = folder.resolve("recording.edf");
  }

  private static void python(String script) throws Exception {
    Programs.run(
        "import mne, numpy as np, os, sys\nos.chdir(sys.argv[1])\nraw = mne.io.read_raw_edf('recording.edf', preload=True)\n"
            + script,
        Programs.python("mne"),
        "-",
        folder);
  }

  @Test
  @Tag("long")
  void montagesAreThoseOfMne() throws Exception {
    Outcome.done(
        "inspect", recording, "--reference", "average", "--samples", folder.resolve("average.npy"));
    Outcome.done(
        "inspect", recording, "--reference", "T3,t8", "--samples", folder.resolve("named.npy"));
    Outcome.done(
        "inspect",
        recording,
        "--bipolar",
        "F3-C3-P3,Fz-Cz",
        "--samples",
        folder.resolve("chains.npy"));
    python(
        """
        expected = {
            'average': raw.copy().set_eeg_reference('average'),
            'named': raw.copy().set_eeg_reference(['T7', 'T8']),
            'chains': mne.set_bipolar_reference(raw, ['F3', 'C3', 'Fz'], ['C3', 'P3', 'Cz']).pick(['F3-C3', 'C3-P3', 'Fz-Cz'])}
        for name, theirs in expected.items():
            np.testing.assert_allclose(np.load(name + '.npy'), theirs.get_data(), atol=1e-9, err_msg=name)
        """);
  }

  @Test
  void theLongitudinalChainsAreBuiltInAndAWrongMontageIsRefusedByName() {
    assertThat(
            Outcome.done(
                    "inspect",
                    recording,
                    "--json",
                    "--bipolar",
                    "longitudinal",
                    "--config",
                    Programs.PROJECT.resolve("examples/operating-room.yaml"))
                .json()
                .findValuesAsText("name"))
        .hasSize(18)
        .startsWith("Fp1-F7", "F7-T7")
        .endsWith("Cz-Pz");
    Map.of(
            List.of("--reference", "A9"),
            "--reference names A9, which",
            List.of("--bipolar", "F3"),
            "chains of electrodes such as",
            List.of("--bipolar", "F3-C3", "--reference", "average"),
            "not both")
        .forEach(
            (options, cause) -> {
              Outcome refused =
                  Outcome.of(
                      Stream.concat(
                              Stream.of("run", recording, "--out", folder.resolve("refused")),
                              options.stream())
                          .toArray());
              assertThat(refused.status()).isEqualTo(2);
              assertThat(refused.err()).contains(cause);
            });
  }

  @Test
  void theSpectrogramIsThatOfSciPy() throws Exception {
    List<String> lines = new ArrayList<>();
    try (Recording read = Recordings.open(recording, null, notice -> {})) {
      read.forEachBlock(
          read.samples(),
          new TrendMonitor(
                  read.layout(),
                  List.of("C3", "C4"),
                  "r",
                  StateTransfer.VERSION,
                  null,
                  new TrendMonitor.Results() {
                    @Override
                    public void trends(Trends trends) {
                      lines.add(TrendRecords.of(trends).toString());
                    }
                  })
              ::push);
    }
    Files.write(folder.resolve("trends.jsonl"), lines.subList(5, 20));
    python(
        """
        import json, scipy.signal
        for record in map(json.loads, open('trends.jsonl')):
            end = int(256 * record['time'])
            for side, name in (('left', 'C3'), ('right', 'C4')):
                density = scipy.signal.welch(1e6 * raw.get_data(name)[0, end - 2560:end], 256, nperseg=512)[1]
                np.testing.assert_allclose(record[side]['spectrum'], density[1:61], rtol=0.01)
        """);
  }

  @Test
  @Tag("long")
  void aRunWritesTrendsAnnotationsAndAReportWithTheTraceAtANote() throws Exception {
    Files.writeString(folder.resolve("notes.tsv"), "onset\ttext\n40\t" + NOTE + "\n");
    Outcome.done(
        "run",
        recording,
        "--bipolar",
        "F3-C3,F4-C4",
        "--atoms",
        2,
        "--calibration",
        20,
        "--notes",
        folder.resolve("notes.tsv"),
        "--out",
        folder.resolve("run"));
    python(
        """
        import scipy.signal, urllib.parse
        table = np.genfromtxt('run/trends.tsv', names=True, delimiter='\\t')
        row = table[table['time'] == 20][0]
        pairs = 1e6 * (raw.get_data(['F3', 'F4']) - raw.get_data(['C3', 'C4']))
        hz, density = scipy.signal.welch(pairs[:, 2560:5120], 256, nperseg=512)
        for band, (low, high) in dict(delta=(0.5, 4), theta=(4, 8), alpha=(8, 13), beta=(13, 30)).items():
            left, right = density[:, (hz >= low) & (hz < high)].sum(axis=1) / 2
            np.testing.assert_allclose([row['left_' + band], row['right_' + band], row[band]], [left, right, (left + right) / 2], rtol=0.01)
            np.testing.assert_allclose(row['asymmetry_' + band], (right - left) / (right + left), atol=0.005)
        annotations = mne.read_annotations('run/annotations.txt')
        raw.set_annotations(annotations)
        note, = [one for one in annotations if one['description'].startswith('note')]
        assert (note['onset'], urllib.parse.unquote(note['description'])) == (40, 'note: clamp on; #2 <img src=x onerror=alert(1)> \\xe4'), note
        masks = np.genfromtxt('run/masks.tsv', names=True, delimiter='\\t', dtype=None, encoding='utf8')
        masked = sum(one['duration'] for one in annotations if one['description'].startswith('BAD_'))
        assert masked > 0 and abs(masked - masks['duration'][masks['channels'] == 'n/a'].sum()) < 0.01, masked
        """);
    try (Browser browser = new Browser()) {
      browser.driver.get(folder.resolve("run/report.html").toUri().toString());
      // The recording has stimuli and no nerve's response, so it passes for an experiment.
      browser.click("EEG trends");
      browser.await(
          "/Left.*Right.*aEEG.*Asymmetry/.test(document.querySelector('.timeline').dataset.lanes)");
      browser.driver.findElement(By.cssSelector(".timeline")).click();
      browser.awaitText(".past", NOTE);
      browser.await("document.querySelector('.past .traces')?.dataset.until > 47");
      assertThat(browser.count("img")).isZero();
      assertThat(browser.faults()).isEmpty();
    }
  }
}
