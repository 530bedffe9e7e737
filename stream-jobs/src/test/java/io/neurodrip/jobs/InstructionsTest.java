package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.jobs.control.InstructionQueue;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When acknowledgements and new baselines take effect. */
class InstructionsTest extends CodingScene {
  private double baselineSince(int readAtSecond, boolean restarts) throws Exception {
    open(DictionaryFile.encode(TRUE));
    job.stimulus("r", new StimulusMessage.Progress(100, ""));
    secondsInTime(0, readAtSecond);
    job.appended = 21_500;
    job.control("r", new Instruction.Retake(0).encode());
    if (restarts) {
      job.restart(Duration.ZERO);
    }
    secondsInTime(readAtSecond, 40);
    return job.on(Topic.WATCH).stream()
        .mapToDouble(state -> state.path("since").asDouble())
        .max()
        .orElseThrow();
  }

  @Test
  void aNewBaselineBeginsWhereItWasSentHoweverFarTheSamplesTrail() throws Exception {
    assertThat(baselineSince(21, false)).isEqualTo(21);
    close();
    assertThat(baselineSince(5, true)).isEqualTo(21);
  }

  /** The results of a case in which three things are changed at second 21. */
  private List<JsonNode> controlled(int readAtSecond, boolean restarts) throws Exception {
    open(DictionaryFile.encode(TRUE));
    for (Stimulus stimulus : SIMULATION.truth().stimuli()) {
      job.stimulus("r", new StimulusMessage.AtOnset(stimulus, ""));
    }
    job.stimulus("r", new StimulusMessage.Progress(100, ""));
    secondsInTime(0, readAtSecond);
    job.appended = 21_500;
    job.control("r", new Instruction.Rule("suppression.ratio", "0.2").encode());
    job.control("r", new Instruction.Switch("cz", "", false).encode());
    job.control("r", new Instruction.Switch("", "touch", false).encode());
    for (int second = readAtSecond; second < 50; second++) {
      if (restarts && second % 10 == 5) {
        job.restart(Duration.ZERO);
      }
      secondsInTime(second, second + 1);
    }
    return Stream.of(Topic.NOTES, Topic.ACTIVATIONS, Topic.MASKS, Topic.RESPONSES)
        .<JsonNode>flatMap(topic -> job.on(topic).stream())
        .toList();
  }

  @Test
  void controlsHoldFromOneSampleWhateverTheRestarts() throws Exception {
    List<JsonNode> undisturbed = controlled(21, false);
    close();

    assertThat(controlled(5, true)).isEqualTo(undisturbed);
    assertThat(job.on(Topic.NOTES))
        .allMatch(note -> note.path("sample").asInt() == 21 * 128)
        .extracting(note -> note.path("text").asText())
        .containsExactly(
            "the rule suppression.ratio is now 0.2",
            "the channel Cz is switched off",
            "the label touch is switched off");
    assertThat(job.on(Topic.MASKS))
        .filteredOn(mask -> mask.path("channels").toString().equals("[\"Cz\"]"))
        .isNotEmpty()
        .allMatch(mask -> mask.path("onset").asDouble() > 20);
    assertThat(job.on(Topic.ALERTS))
        .noneMatch(alert -> alert.path("kind").asText().equals("bad-channel"));
    assertThat(job.on(Topic.WATCH).stream().filter(state -> state.has("channels_off")).toList())
        .last()
        .asString()
        .contains(
            "\"channels_off\":[\"Cz\"]",
            "\"labels_off\":[\"touch\"]",
            "\"suppression.ratio\":\"0.2\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"type":"switch","channel":"XX","on":false}              | there is no channel XX
      {"type":"switch","label":"flash","on":false}             | no stimulus has had the label flash
      {"type":"switch","channel":"Cz"}                         | true or false
      {"type":"baseline","label":"flash"}                      | no stimulus has had the label flash
      {"type":"rule","rule":"suppression.colour","value":"1"}  | suppression.colour
      """)
  void aControlThatCannotBeObeyedIsRefusedInWords(String record, String words) throws Exception {
    open(DictionaryFile.encode(TRUE));
    secondsInTime(0, 2);
    job.control("r", record.getBytes(UTF_8));
    secondsInTime(2, 4);

    assertThat(job.on(Topic.REJECTED))
        .singleElement()
        .extracting(one -> one.path("reason").asText())
        .asString()
        .contains(words);
    assertThat(job.on(Topic.NOTES)).isEmpty();
  }

  @Test
  void instructionsThatWaitAreBounded() throws Exception {
    open(DictionaryFile.encode(TRUE));
    secondsInTime(0, 2);
    for (int i = 0; i < InstructionQueue.CAPACITY + 3; i++) {
      job.control("r", new Instruction.Retake(0).encode());
    }

    assertThat(job.on(Topic.REJECTED))
        .hasSize(3)
        .allMatch(one -> one.path("reason").asText().contains("already waiting"));
  }
}
