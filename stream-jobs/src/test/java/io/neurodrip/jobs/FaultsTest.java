package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.sessions.SavedSession;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults of the job's own, and damaged state. */
class FaultsTest extends CodingScene {
  /** While set, the wrapped analyses throw. Operators are copies, so it must be static. */
  private static volatile boolean failing;

  /** How the wrapped analyses save themselves: as they are, with more, or not at all. */
  private static volatile String saving;

  private static <T> List<Analysis.Named<T>> wrapping(String name, List<Analysis.Named<T>> all) {
    return all.stream()
        .map(
            one ->
                one.name().equals(name)
                    ? new Analysis.Named<T>(name, take -> wrap(one.factory().apply(take)))
                    : one)
        .toList();
  }

  private static Analysis wrap(Analysis real) {
    return (Analysis)
        Proxy.newProxyInstance(
            Analysis.class.getClassLoader(),
            new Class<?>[] {Analysis.class},
            (proxy, method, arguments) -> {
              boolean saves = arguments != null && arguments[0] instanceof StateWriter;
              if ((failing && method.getName().equals("advance"))
                  || (saves && saving.equals("fails"))) {
                throw new IllegalStateException("planted");
              }
              Object result = method.invoke(real, arguments);
              if (saves && saving.equals("trails")) {
                ((StateWriter) arguments[0]).integer(7);
              }
              return result;
            });
  }

  private void openWrapping(String name) throws Exception {
    failing = false;
    saving = "";
    open(DictionaryFile.encode(TRUE));
    job.onSamples = wrapping(name, job.onSamples);
    job.onFindings = wrapping(name, job.onFindings);
    job.restart(Duration.ZERO);
    for (Stimulus stimulus : SIMULATION.truth().stimuli()) {
      job.stimulus("r", new StimulusMessage.AtOnset(stimulus, ""));
    }
    job.stimulus("r", new StimulusMessage.Progress(100, ""));
  }

  private List<ObjectNode> failures() {
    return job.on(Topic.ALERTS).stream()
        .filter(alert -> alert.path("kind").asText().equals("analysis-failed"))
        .toList();
  }

  private List<Double> times(Topic topic) {
    return job.on(topic).stream()
        .map(
            one ->
                Stream.of("onset", "end", "time")
                    .mapToDouble(field -> one.path(field).asDouble())
                    .max()
                    .orElseThrow())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "coding,ACTIVATIONS,RESPONSES",
    "responses,RESPONSES,ACTIVATIONS",
    "averages,AVERAGES,ACTIVATIONS",
    "trends,TRENDS,ACTIVATIONS",
    "intensities,INTENSITIES,ACTIVATIONS",
    "watch,WATCH,INTENSITIES"
  })
  void aFailedAnalysisRaisesAnAlertSparesTheOthersAndBeginsAgain(
      String name, Topic own, Topic spared) throws Exception {
    openWrapping(name);
    seconds("r", 0, 50);
    finish();
    List<ObjectNode> undisturbed = job.on(spared);
    close();

    openWrapping(name);
    seconds("r", 0, 14);
    failing = true;
    seconds("r", 14, 15);
    failing = false;
    job.restart(Duration.ZERO);
    seconds("r", 15, 50);
    finish();

    assertThat(failures())
        .extracting(
            alert -> alert.path("alert").asText(),
            alert -> alert.path("state").asText(),
            alert -> alert.path("priority").asText(),
            alert -> alert.path("class").asText())
        .containsExactly(
            tuple("analysis-failed/" + name, "raised", "high", "technical"),
            tuple("analysis-failed/" + name, "cleared", "high", "technical"));
    assertThat(failures().get(0).path("message").asText()).contains("planted");
    assertThat(times(own)).anyMatch(time -> time > 40);
    assertThat(job.on(own)).map(one -> one.path("id")).doesNotHaveDuplicates();
    assertThat(job.on(spared)).isNotEmpty().isEqualTo(undisturbed);
    assertThat(times(Topic.INTENSITIES)).endsWith(50.0);
  }

  @Test
  void silenceIsStillNoticedAfterTheWindowsHaveFailed() throws Exception {
    openWrapping("intensities");
    failing = true;
    seconds("r", 0, 5);
    job.pass(Duration.ofSeconds(6));
    job.pass(Duration.ofSeconds(1));

    assertThat(job.on(Topic.ALERTS))
        .map(alert -> alert.path("kind").asText())
        .containsExactly("analysis-failed", "no-signal");
  }

  @Test
  void anAnalysisThatKeepsFailingWaitsLongerAndAlertsOnce() throws Exception {
    openWrapping("trends");
    failing = true;
    job.stimulus("r", new StimulusMessage.Progress(101, ""));
    seconds("r", 0, 50);

    assertThat(failures()).hasSize(1);
    assertThat(job.on(Topic.PREVIEWS))
        .filteredOn(one -> one.has("data"))
        .map(one -> one.path("onset").asInt())
        .containsOnly(10, 30);
  }

  @ParameterizedTest
  @CsvSource({"trails,past the end of format", "fails,the analysis responses met a fault"})
  void aSectionThatCannotBeReadCostsOnlyItsAnalysis(String how, String cause) throws Exception {
    openWrapping("responses");
    seconds("r", 0, 20);
    saving = how;
    job.restart(Duration.ZERO);
    seconds("r", 20, 50);
    finish();

    assertThat(failures())
        .map(alert -> alert.path("alert").asText())
        .containsOnly("analysis-failed/responses");
    assertThat(failures().get(0).path("message").asText()).contains(cause);
    assertThat(times(Topic.RESPONSES)).anyMatch(time -> time > 40);
    assertThat(times(Topic.INTENSITIES)).containsExactly(10.0, 20.0, 30.0, 40.0, 50.0);
  }

  @Test
  void aSessionThatCannotBeOpenedCostsOnlyItsRecordingWhichCanStartAgain() throws Exception {
    open(DictionaryFile.encode(TRUE));
    seconds("r", 0, 10);
    job.onSamples = job.onSamples.subList(0, 2);
    job.restart(Duration.ZERO);
    assertThat(job.on(Topic.STATUS))
        .anyMatch(
            status ->
                status.path("fault").asBoolean()
                    && status.path("message").asText().contains("unknown section, electrodes"));

    start("r");
    seconds("r", 10, 30);
    assertThat(activations("r")).anyMatch(one -> one.onset() > 25);
  }

  @Test
  void windowsThatHaveLostTheirSessionBeginAgainByThemselves() throws Exception {
    openWrapping("none");
    seconds("r", 0, 15);
    job.onFindings = List.of(new Analysis.Named<>("renamed", job.onFindings.get(0).factory()));
    job.restart(Duration.ofSeconds(1));
    seconds("r", 15, 50);
    finish();

    assertThat(failures())
        .map(alert -> alert.path("state").asText())
        .containsExactly("raised", "cleared");
    assertThat(times(Topic.INTENSITIES)).containsExactly(10.0, 30.0, 40.0, 50.0);
    assertThat(job.on(Topic.INTENSITIES))
        .map(one -> Long.parseLong(one.path("id").asText().replaceFirst(".*/", "")))
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void anAnalysisThatTheStateDoesNotKnowBeginsUnderWay() throws Exception {
    open(DictionaryFile.encode(TRUE));
    job.onSamples = job.onSamples.subList(0, 1);
    job.sample("r", new SampleMessage.End());
    job.pass(Duration.ofSeconds(10));
    job.restart(Duration.ZERO);
    start("r");
    seconds("r", 0, 20);
    job.onSamples = Topology.ON_SAMPLES;
    job.restart(Duration.ZERO);
    seconds("r", 20, 40);

    assertThat(times(Topic.TRENDS)).isNotEmpty().allMatch(time -> time > 20);
    assertThat(failures()).isEmpty();
  }

  @Test
  void theQuotaOfRecordingsHoldsRightAfterARestore() throws Exception {
    open(DictionaryFile.encode(TRUE));
    start("b");
    start("c");
    job.restore();
    start("d");

    assertThat(job.on(Topic.REJECTED))
        .singleElement()
        .asString()
        .contains("already has 3 recordings");
  }

  @Test
  void aNewerFormatIsRefusedByName() throws Exception {
    open(DictionaryFile.encode(TRUE));
    SessionSerializer serializer = new SessionSerializer();
    byte[] stored =
        InstantiationUtil.serializeToByteArray(
            serializer, new SavedSession(StateTransfer.VERSION + 1, new byte[8]));

    assertThatThrownBy(() -> InstantiationUtil.deserializeFromByteArray(serializer, stored))
        .hasMessageContaining("format version " + (StateTransfer.VERSION + 1))
        .hasMessageContaining("newer neurodrip");
  }
}
