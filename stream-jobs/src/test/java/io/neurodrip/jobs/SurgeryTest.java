package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.conditioning.Deriver;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simulation.Surgery;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A simulated operation through the job's operators. */
class SurgeryTest {
  private static final int RATE = (int) Surgery.RATE;

  private LearningSettings learning = new LearningSettings(2, null, false, List.of(), 0, true);
  private Bench job;
  private Surgery surgery;
  private int now;

  private static Surgery.Incident incident(Surgery.Kind kind, double onset, double duration) {
    return new Surgery.Incident(kind, onset, duration);
  }

  private void open(Montage montage, Surgery.Incident... incidents) throws Exception {
    surgery = new Surgery(1, List.of(incidents));
    now = 0;
    Deriver deriver = new Deriver(montage, surgery.layout(), "r");
    Learner learner =
        new Learner(Map.of("r", deriver.layout()), learning, DetectorSettings.DEFAULTS);
    learner
        .begin(deriver.layout(), List.of())
        .accept(deriver.apply(new Surgery(2, List.of()).read(20 * RATE)));
    job =
        new Bench(
            new JobSettings(
                DictionaryFile.encode(learner.learn(false, share -> {}).dictionary()),
                DetectorSettings.DEFAULTS,
                learning,
                20,
                new WindowSettings(FitSettings.DEFAULTS, 60, 60, List.of()),
                new AlertRules(Map.of(), false),
                Duration.ofHours(1),
                AverageSettings.DEFAULTS,
                new byte[0],
                false,
                montage));
    job.sample("r", new SampleMessage.Start(surgery.layout(), true, ""));
    job.stimulus("r", new StimulusMessage.Progress(1e6, ""));
  }

  @AfterEach
  void close() throws Exception {
    job.close();
  }

  private void playUntil(int end) throws Exception {
    playUntil(end, (channel, value) -> value);
  }

  private void playUntil(int end, DoubleBinaryOperator damage) throws Exception {
    for (; now < end; now++) {
      Block block = surgery.read(RATE);
      for (int i = 0; i < block.values().length; i++) {
        block.values()[i] = (float) damage.applyAsDouble(i % block.channels(), block.values()[i]);
      }
      job.sample("r", new SampleMessage.Samples(block));
    }
  }

  private void finish() throws Exception {
    job.sample("r", new SampleMessage.End());
    while (job.on(Topic.STATUS).stream().noneMatch(status -> status.has("duration"))) {
      Thread.sleep(10);
      job.pass(Duration.ofMillis(100));
    }
  }

  /** The alerts that were raised and are part of no other. Those of rates are for research. */
  private List<ObjectNode> sounded() {
    return job.on(Topic.ALERTS).stream()
        .filter(
            alert ->
                alert.path("state").asText().equals("raised")
                    && !alert.has("part_of")
                    && !alert.path("kind").asText().equals("rate-change"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "LEFT_ISCHAEMIA,60,attenuation/left,high,30",
    "DEEPENING,60,attenuation/both,medium,30",
    "RIGHT_SEIZURE,40,rhythmic-activity,high,15",
    "BURST_SUPPRESSION,60,suppression,high,30",
    "CAUTERY,60,mostly-masked,medium,60",
    "SELF_TEST,60,bad-channel,medium,30"
  })
  void anIncidentThatComesTwiceIsOneAlertAndClears(
      Surgery.Kind kind, int seconds, String key, String priority, int within) throws Exception {
    // A lead that comes off twice is two faults, so that one comes once.
    open(
        Montage.AS_RECORDED,
        incident(kind, 100, seconds),
        incident(kind, 115 + seconds, kind == Surgery.Kind.SELF_TEST ? 0 : seconds));
    playUntil(570);
    assertThat(sounded())
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.path("alert").asText()).isEqualTo(key);
              assertThat(alert.path("priority").asText()).isEqualTo(priority);
              assertThat(alert.path("time").asDouble()).isBetween(100.0, 100.0 + within);
              assertThat(alert.path("side").asText()).isEqualTo(key.replaceFirst("[^/]*/?", ""));
              assertThat(alert.path("channels").valueStream().map(JsonNode::asText))
                  .containsExactlyElementsOf(
                      kind == Surgery.Kind.RIGHT_SEIZURE
                          ? List.of("F4", "C4", "T8", "P4")
                          : List.of());
            });
    assertThat(job.on(Topic.ALERTS))
        .anyMatch(
            alert ->
                alert.path("alert").asText().equals(key)
                    && alert.path("state").asText().equals("cleared"));
  }

  @Test
  void aSelfTestIsMaskedAndShortFaultsRaiseNothing() throws Exception {
    open(
        Montage.AS_RECORDED,
        incident(Surgery.Kind.SELF_TEST, 100, 12),
        incident(Surgery.Kind.CAUTERY, 180, 15),
        incident(Surgery.Kind.CHEWING, 260, 18));
    playUntil(320);
    assertThat(sounded()).isEmpty();
    assertThat(
            job.on(Topic.MASKS).stream()
                .map(Results::mask)
                .filter(mask -> mask.reason().equals("flat") && mask.coversAllChannels())
                .mapToDouble(Mask::duration)
                .sum())
        .isBetween(11.0, 13.0);
    assertThat(job.on(Topic.TRENDS))
        .allMatch(trend -> trend.path("suppression_ratio").asDouble() < 0.03);
  }

  @Test
  void aLeadThatComesOffAsNoiseIsHeardThoughAnEpisodeOfCauteryStands() throws Exception {
    open(Montage.AS_RECORDED, incident(Surgery.Kind.CAUTERY, 100, 60));
    playUntil(220);
    Random random = new Random(1);
    playUntil(260, (channel, value) -> 500 * random.nextGaussian());
    assertThat(sounded())
        .map(alert -> alert.path("time").asDouble())
        .satisfiesExactly(
            first -> assertThat(first).isLessThan(160),
            second -> assertThat(second).isBetween(220.0, 250.0));
  }

  @Test
  void aLeadThatComesOffAsHumIsNoSuppression() throws Exception {
    open(Montage.AS_RECORDED);
    playUntil(100);
    Random random = new Random(1);
    int[] values = {0};
    playUntil(
        160,
        (channel, value) ->
            300 * Math.sin(2 * Math.PI * 50 * Math.floorDiv(values[0]++, 8) / RATE)
                + 0.3 * random.nextGaussian());
    assertThat(sounded())
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.path("kind").asText()).isEqualTo("bad-channel");
              assertThat(alert.path("time").asDouble()).isBetween(100.0, 130.0);
            });
  }

  @Test
  void aChannelThatComesAndGoesStopsRaisingAlerts() throws Exception {
    open(Montage.AS_RECORDED);
    playUntil(560, (channel, value) -> channel == 0 && now % 100 > 70 ? 7 : value);
    assertThat(sounded()).hasSize(2);
  }

  @Test
  void anElectrodeThatComesOffShowsThroughAMontage() throws Exception {
    open(new Montage(List.of(), List.of("longitudinal")));
    playUntil(60);
    playUntil(120, (channel, value) -> channel == 2 ? 7 : value);
    assertThat(sounded())
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.path("channels").toString()).isEqualTo("[\"F3-C3\",\"C3-P3\"]");
              assertThat(alert.path("time").asDouble()).isLessThan(90);
            });
  }

  @Test
  void theBaselineFollowsARiseAndANewOneAcceptsAFall() throws Exception {
    open(
        Montage.AS_RECORDED,
        incident(Surgery.Kind.DEEPENING, 0, 100),
        incident(Surgery.Kind.LEFT_ISCHAEMIA, 400, 60),
        incident(Surgery.Kind.DEEPENING, 500, 200));
    playUntil(560);
    job.control("r", new Instruction.Retake(0).encode());
    playUntil(640);
    assertThat(job.on(Topic.ALERTS))
        .filteredOn(alert -> alert.has("side"))
        .map(alert -> alert.path("side").asText() + " " + alert.path("state").asText())
        .containsExactly("left raised", "left cleared", "both raised", "both cleared");
  }

  private List<List<ObjectNode>> relearned(boolean restores) throws Exception {
    open(
        new Montage(List.of("average"), List.of()),
        incident(Surgery.Kind.SELF_TEST, 30, 8),
        incident(Surgery.Kind.RIGHT_SEIZURE, 85, 30),
        incident(Surgery.Kind.LEFT_ISCHAEMIA, 130, 40),
        incident(Surgery.Kind.BURST_SUPPRESSION, 190, 40));
    Random random = new Random(3);
    while (now < 240) {
      playUntil(now + 1);
      if (now == 60) {
        job.control("r", new Instruction.Relearn().encode());
        job.control("r", new Instruction.Note("asleep", Double.NaN).encode());
      }
      if (restores && random.nextInt(5) == 0) {
        job.restore();
      }
    }
    finish();
    return Stream.of(
            Topic.DICTIONARIES,
            Topic.ACTIVATIONS,
            Topic.MASKS,
            Topic.TRENDS,
            Topic.NOTES,
            Topic.ALERTS)
        .map(
            topic ->
                job.on(topic).stream()
                    .sorted(Comparator.comparing(result -> result.path("id").asText()))
                    .toList())
        .toList();
  }

  @Test
  void aDictionaryIsLearnedAgainWithNoGapInTheAlertsAndRestoresChangeNothing() throws Exception {
    List<List<ObjectNode>> undisturbed = relearned(false);
    assertThat(job.on(Topic.STATUS))
        .filteredOn(status -> status.has("sample"))
        .map(status -> status.path("sample").asInt())
        .containsExactly(0, 110 * RATE);
    assertThat(job.on(Topic.ACTIVATIONS).stream().map(one -> one.path("dictionary")).distinct())
        .hasSize(2);
    assertThat(job.on(Topic.NOTES))
        .extracting(note -> note.path("onset").asInt(), note -> note.path("text").asText())
        .containsExactly(tuple(60, "the dictionary is learned again"), tuple(60, "asleep"));
    assertThat(job.on(Topic.INTENSITIES)).allMatch(window -> window.findValues("label").isEmpty());
    assertThat(sounded())
        .anyMatch(
            alert ->
                alert.path("kind").asText().equals("rhythmic-activity")
                    && alert.path("time").asInt() < 100);
    close();
    assertThat(relearned(true)).isEqualTo(undisturbed);
  }

  private List<List<ObjectNode>> taught(boolean restores) throws Exception {
    open(Montage.AS_RECORDED);
    while (now < 40) {
      playUntil(now + 1);
      if (now == 30) {
        job.control("r", new Instruction.Teach("too early", 2).encode());
        job.control("r", new Instruction.Teach("mine", 29.5).encode());
        job.control("r", new Instruction.Teach("too late", 99).encode());
      }
      if (restores) {
        job.restore();
      }
    }
    finish();
    return Stream.of(Topic.DICTIONARIES, Topic.ACTIVATIONS, Topic.INTENSITIES)
        .map(job::on)
        .toList();
  }

  @Test
  void aTaughtAtomJoinsTheWindowsAndRestoresChangeNothing() throws Exception {
    List<List<ObjectNode>> undisturbed = taught(false);
    assertThat(job.on(Topic.STATUS))
        .map(status -> status.path("message").asText())
        .contains(
            "mine is now atom 2", "too late was not taught: the recording has not reached 99 s")
        .anyMatch(
            message -> message.startsWith("too early was not taught: there is no clean signal"));
    ObjectNode grown = job.on(Topic.DICTIONARIES).get(1);
    assertThat(DictionaryFile.decode(Publication.archiveOf(grown), "grown").id())
        .isEqualTo(grown.path("dictionary").asText());
    assertThat(job.on(Topic.INTENSITIES))
        .singleElement()
        .satisfies(
            window -> {
              assertThat(window.path("start").asDouble()).isZero();
              assertThat(window.at("/atoms/2/name").asText()).isEqualTo("mine");
              assertThat(window.at("/atoms/2/gained")).isEqualTo(grown.at("/gained/0"));
            });
    assertThat(job.on(Topic.ALERTS)).isEmpty();
    close();
    assertThat(taught(true)).isEqualTo(undisturbed);
  }

  @Test
  void aDictionaryStaysIfNoNewOneCanBeLearnedAndWrongNotesAreRejected() throws Exception {
    // Atoms of least squares occur all the time, which shows that the coding goes on.
    learning = new LearningSettings(2, null, false, List.of(), 0, false);
    open(Montage.AS_RECORDED);
    playUntil(10);
    job.control("r", new Instruction.Relearn().encode());
    for (String wrong :
        List.of(
            "{\"type\":\"note\"}",
            "{\"type\":\"note\",\"text\":\" \"}",
            "{\"type\":\"note\",\"text\":\"a\",\"onset\":-1}")) {
      job.control("r", wrong.getBytes(UTF_8));
    }
    playUntil(35, (channel, value) -> 7);
    playUntil(80);
    finish();
    assertThat(job.on(Topic.STATUS))
        .anyMatch(status -> status.path("message").asText().startsWith("the dictionary stays"));
    assertThat(job.on(Topic.ACTIVATIONS)).anyMatch(one -> one.path("onset").asDouble() > 70);
    assertThat(job.on(Topic.REJECTED)).hasSize(3);
  }
}
