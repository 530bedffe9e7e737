package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 3, unit = TimeUnit.MINUTES)
class LiveTrainingTest {
  private static final int SECONDS = 130;

  private Bench job;

  private void control(String json) throws Exception {
    job.control("r", json.replace('\'', '"').getBytes(UTF_8));
  }

  /**
   * Plays a recording with some commands by their second, and returns its decoder, decisions and
   * selections.
   */
  private List<ObjectNode> play(Map<Integer, String> commands, int block, Random restarts)
      throws Exception {
    Simulation simulation =
        new Simulation(Scenario.ordinary(4, 128, SECONDS).withArtifacts(List.of()));
    Deque<Stimulus> coming = new ArrayDeque<>(simulation.truth().stimuli());
    job = new Bench(PartitionsTest.SETTINGS);
    job.sample("r", new SampleMessage.Start(simulation.layout(), true, ""));
    for (int second = 0; second < SECONDS; second++) {
      if (commands.containsKey(second)) {
        control(commands.get(second));
      }
      while (!coming.isEmpty() && coming.element().onset() < second + 1) {
        ObjectNode flash =
            Json.parse(new StimulusMessage.AtOnset(coming.element(), "").encode())
                .put("choices", 2);
        flash.putArray("options").add(coming.remove().label());
        job.stimulus("r", Json.bytes(flash));
      }
      job.stimulus("r", new StimulusMessage.Progress(second + 1, ""));
      for (int sent = 0; sent < 128; sent += block) {
        job.sample("r", new SampleMessage.Samples(simulation.read(block)));
      }
      if (restarts != null && restarts.nextInt(12) == 0) {
        job.restore();
      }
      job.pass(Duration.ofMillis(100));
    }
    job.sample("r", new SampleMessage.End());
    while (job.on(Topic.STATUS).stream().noneMatch(status -> status.has("duration"))) {
      Thread.sleep(10);
      job.pass(Duration.ofMillis(100));
    }
    job.close();
    assertThat(job.on(Topic.ALERTS))
        .noneMatch(alert -> alert.path("kind").asText().equals("analysis-failed"));
    return Stream.of(Topic.TRAINING, Topic.DECISIONS, Topic.SELECTIONS)
        .flatMap(topic -> job.on(topic).stream())
        .filter(record -> !record.has("scores"))
        .toList();
  }

  @Test
  void afterItsTrialsTheDecoderTakesOverAndRestartsChangeNothing() throws Exception {
    Map<Integer, String> commands =
        Map.of(
            2,
            "{'type':'train','classes':['touch','tone'],'channels':['Cz','Pz','Fz'],'max_shift':0,'trials':60}");
    List<ObjectNode> results = play(commands, 128, null);
    ObjectNode done = results.get(0);
    assertThat(done.path("trials").valueStream().mapToInt(JsonNode::asInt).sum()).isBetween(55, 60);
    assertThat(job.on(Topic.DECISIONS).stream().map(one -> one.path("onset").asDouble()))
        .isNotEmpty()
        .containsExactlyElementsOf(
            new Simulation(Scenario.ordinary(4, 128, SECONDS).withArtifacts(List.of()))
                .truth().stimuli().stream()
                    .map(Stimulus::onset)
                    .filter(onset -> onset > done.path("onset").asDouble())
                    .toList());
    assertThat(job.on(Topic.SELECTIONS)).isNotEmpty();
    assertThat(play(commands, 16, new Random(1))).isEqualTo(results);
  }

  @Test
  void aCommandEndsTheTrainingOfAContinuousDecoderOnceThereAreTrialsEnough() throws Exception {
    String finish = "{'type':'finish-training'}";
    Map<Integer, String> commands =
        Map.of(
            2,
            "{'type':'train','kind':'rhythm','classes':['touch','tone'],'channels':['C3','C4'],'trial':[0,1],'every':0.25}",
            5,
            finish,
            100,
            finish);
    List<ObjectNode> results = play(commands, 128, null);
    assertThat(job.on(Topic.DECISIONS).stream().map(one -> one.path("onset").asDouble()))
        .containsExactlyElementsOf(
            IntStream.rangeClosed(401, 4 * SECONDS).mapToObj(window -> window / 4.0).toList());
    assertThat(play(commands, 16, new Random(2))).isEqualTo(results);
  }

  @Test
  void aTrainingThatHasItsTrialsOutlivesTheNextOrder() throws Exception {
    String train =
        "{'type':'train','classes':['touch','tone'],'channels':['Cz','Pz'],'max_shift':0}";
    List<ObjectNode> results =
        play(Map.of(1, train, 60, "{'type':'finish-training'}", 61, train), 128, null);
    assertThat(results)
        .filteredOn(one -> one.has("state"))
        .map(one -> one.path("state").asText())
        .containsExactly("done", "done");
  }

  @Test
  void aWrongOrderIsRefusedAtOnceAndOneWithNoTrialsFailsWithItsReason() throws Exception {
    List<ObjectNode> results =
        play(
            Map.of(
                1,
                "{'type':'train','classes':['tone']}",
                2,
                "{'type':'train','classes':['a','b'],'channels':['X9']}",
                3,
                "{'type':'finish-training'}",
                4,
                "{'type':'train','classes':['tone','Touch']}"),
            128,
            null);
    assertThat(job.on(Topic.REJECTED)).singleElement().asString().contains("two different labels");
    assertThat(results)
        .map(one -> one.path("message").asText())
        .satisfiesExactly(
            message -> assertThat(message).contains("X9"),
            message -> assertThat(message).contains("no decoder is being trained"),
            message -> assertThat(message).contains("has ended", "class Touch has 0"));
    assertThat(job.on(Topic.TRAINING))
        .anyMatch(one -> one.path("other_labels").toString().contains("touch"));
  }
}
