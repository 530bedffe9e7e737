package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.jobs.control.InstructionQueue;
import java.time.Duration;
import org.junit.jupiter.api.Test;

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
