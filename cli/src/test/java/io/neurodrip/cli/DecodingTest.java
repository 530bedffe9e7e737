package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Decoders and averages through the commands. */
@Timeout(value = 4, unit = TimeUnit.MINUTES)
@Tag("long")
class DecodingTest {
  /** Prints MNE's average at some channels, a line each. */
  private static final String MNE =
      """
      import sys, mne
      raw = mne.io.read_raw_edf(sys.argv[1], preload=True, verbose="error").pick(sys.argv[2:])
      mne.set_log_level("error")
      raw.filter(1, 30, method="iir", iir_params=dict(order=2, ftype="butter"))
      events, ids = mne.events_from_annotations(raw)
      for wave in mne.Epochs(raw, events, ids["square"], -0.1, 0.8, baseline=(None, 0)).average().data:
          print(*wave * 1e6)
      """;

  @TempDir Path out;

  private static Path muse(int run) {
    return TestData.path("recordings/muse-p300/run-" + run + ".csv");
  }

  @Test
  void aRealP300IsDecodedTheSameFromFilesAndLive() throws Exception {
    Path decoder = out.resolve("p300.npz");
    Outcome.done(
        "train",
        muse(1),
        muse(2),
        muse(3),
        "--config",
        Programs.PROJECT.resolve("examples/p300.yaml"),
        "--out",
        decoder);
    assertThat(
            Outcome.done("decode", muse(4), muse(5), muse(6), "--decoder", decoder, "--json")
                .json()
                .path("auc")
                .asDouble())
        .isGreaterThan(0.75);
    Service service = new Service(out.resolve("service"), "--kafka-port", 0, "--parallelism", 1);
    try (PlainClient client = new PlainClient(service.kafka)) {
      Outcome.done("publish", decoder, "--kafka", service.kafka);
      Outcome.done("replay", muse(4), "--kafka", service.kafka, "--speed", "max");
      List<JsonNode> expected =
          Json.list(
              Outcome.done("decode", muse(4), "--decoder", decoder, "--json").json(), "decisions");
      client.await(
          "decisions",
          "run-4",
          one -> one.path("id").asText().endsWith("/" + (expected.size() - 1)));
      assertThat(client.on("decisions", "run-4"))
          .map(one -> one.remove(List.of("id", "recording")).put("file", "run-4.csv"))
          .isEqualTo(expected);
    } finally {
      service.stop();
    }
  }

  @Test
  void averagesAgreeWithMne() throws Exception {
    Path edf = TestData.path("recordings/eeglab-visual/eeglab_data.edf");
    List<String> channels = List.of("Cz", "Pz", "Oz");
    List<String> theirs =
        Programs.run("", Programs.python("mne"), "-c", MNE, edf, "Cz", "Pz", "Oz").lines().toList();
    Outcome.done("run", edf, "--dictionary", edf.resolveSibling("dictionary.npz"), "--out", out);
    for (int c = 0; c < 3; c++) {
      String start = "square\t" + channels.get(c) + "\t";
      double[] ours =
          Files.readAllLines(out.resolve("averages.tsv")).stream()
              .filter(line -> line.startsWith(start))
              .mapToDouble(line -> Double.parseDouble(line.split("\t", -1)[3]))
              .toArray();
      double[] wave =
          Arrays.stream(theirs.get(c).split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
      double correlation = new PearsonsCorrelation().correlation(ours, wave);
      System.out.println(channels.get(c) + " correlates with MNE's at " + correlation);
      assertThat(correlation).isGreaterThan(0.99);
      assertThat(ours).containsExactly(wave, within(0.5));
    }
  }

  @Test
  void badInputIsNamedAndTheOtherCommandsWork() throws IOException {
    Outcome.done("simulate", "--out", out, "--duration", 60, "--sfreq", 128);
    Path edf = out.resolve("recording.edf");
    Path decoder = out.resolve("d.npz");
    EventsTable.write(
        out.resolve("few.tsv"),
        IntStream.range(1, 30).mapToObj(t -> new Stimulus(t, t < 4 ? "rare" : "usual")).toList());
    Path other = Files.writeString(out.resolve("other.csv"), "A1,A2\n1.5,2\n3,4.5\n");
    assertThat(Outcome.of("train", edf, "--classes", "tone", "--out", decoder).err())
        .contains("two different labels");
    assertThat(Outcome.of("train", edf, "--classes", "tone,beep", "--out", decoder).err())
        .contains("names beep, but the stimuli are labelled tone, touch");
    assertThat(
            Outcome.of(
                    "train",
                    edf,
                    "--classes",
                    "usual,rare",
                    "--events",
                    out.resolve("few.tsv"),
                    "--out",
                    decoder)
                .err())
        .contains("class rare has 3 clean ones");
    assertThat(decoder).doesNotExist();
    assertThat(Outcome.done("train", edf, "--classes", "touch,tone", "--out", decoder).out())
        .contains("latent SVM", "plain SVM");
    assertThat(Outcome.of("decode", other, "--sfreq", 100, "--decoder", decoder).err())
        .contains("the decoder needs Fp1", "it has A1, A2");
    assertThat(Outcome.of("decode", edf, "--decoder", out.resolve("dictionary.npz")).err())
        .contains("is no decoder");
    assertThat(
            Outcome.done(
                    "realign",
                    edf,
                    "--decoder",
                    decoder,
                    "--dictionary",
                    out.resolve("dictionary.npz"),
                    "--pair",
                    "3,4",
                    "--permutations",
                    19,
                    "--out",
                    out)
                .out())
        .contains("realigned", "p = ");
    assertThat(Files.readAllLines(out.resolve("realigned.tsv"))).hasSize(1 + 2 * 32 * 51);
    Outcome live =
        Outcome.done(
            "run",
            edf,
            "--dictionary",
            out.resolve("dictionary.npz"),
            "--decoder",
            decoder,
            "--config",
            Programs.PROJECT.resolve("examples/somatosensory.yaml"),
            "--out",
            out.resolve("run"));
    assertThat(Files.readAllLines(out.resolve("run/decisions.tsv")))
        .hasSameSizeAs(Files.readAllLines(out.resolve("events.tsv")));
    List<String> offline = Outcome.done("decode", edf, "--decoder", decoder).out().lines().toList();
    assertThat(offline).last().asString().startsWith("plain SVM");
    assertThat(live.out().lines())
        .containsSequence(offline.subList(0, offline.size() - 1))
        .noneMatch(line -> line.startsWith("plain"));
  }
}
