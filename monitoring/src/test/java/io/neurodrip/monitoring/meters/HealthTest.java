package io.neurodrip.monitoring.meters;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import org.junit.jupiter.api.Test;

class HealthTest {
  private static final long NOW = 1_800_000_000_000L;

  private final Health health = new Health();

  /** The broker takes a monitor's ping, and the job answers it. */
  private void answer(Health sender, boolean checkpointsFail) {
    ObjectNode answer = Json.parse(sender.ping(NOW));
    answer.putObject("checkpoints").put("failing", checkpointsFail);
    health.delivered(NOW);
    health.add(new ResultReader.Result(Topic.METERS, answer, NOW));
  }

  private String status(long time) {
    return health.toJson(time).path("status").asText();
  }

  @Test
  void onlyARecentAnswerToItsOwnPingCounts() {
    answer(new Health(), false);
    assertThat(status(NOW)).isEqualTo("down");

    answer(health, false);
    assertThat(status(NOW)).isEqualTo("up");
    assertThat(status(NOW + 11_000)).isEqualTo("down");
  }

  @Test
  void itIsNotUpWhileTheHistoryIsBeingRead() {
    health.setReading(true);
    assertThat(status(NOW)).as("with no broker").isEqualTo("down");

    answer(health, false);
    assertThat(status(NOW)).isEqualTo("starting");
    assertThat(health.isUp(NOW)).isFalse();

    health.setReading(false);
    assertThat(health.isUp(NOW)).isTrue();
  }

  @Test
  void failingCheckpointsOrAWarningDegradeAServiceThatStaysUp() {
    answer(health, true);
    assertThat(status(NOW)).isEqualTo("degraded");

    answer(health, false);
    health.warn("the disk is nearly full");
    assertThat(status(NOW)).isEqualTo("degraded");
    assertThat(health.toJson(NOW).path("warning").asText()).isEqualTo("the disk is nearly full");
    health.setUnrecorded("the records are not being kept");
    health.warn("");
    assertThat(health.toJson(NOW).path("warning").asText()).contains("records");
    assertThat(health.isUp(NOW)).isTrue();
  }
}
