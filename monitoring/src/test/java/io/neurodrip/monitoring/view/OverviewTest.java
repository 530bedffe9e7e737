package io.neurodrip.monitoring.view;

import static io.neurodrip.monitoring.view.FedTake.alert;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.Topic;
import org.junit.jupiter.api.Test;

class OverviewTest {
  @Test
  void theHighestUnacknowledgedAlertOfAnyRunningRecordingSounds() {
    Overview overview = new Overview();
    new FedTake(overview, "a").stand(alert("suppression", "high").put("acknowledged", true));
    new FedTake(overview, "b").stand(alert("bad-channel/C3", "low"));
    new FedTake(overview, "c").stand(alert("not-watched/tone", "medium"));
    FedTake ended = new FedTake(overview, "d");
    ended.stand(alert("suppression", "high"));
    ended.send(Topic.STATUS, "{'state':'finished'}");
    JsonNode json = overview.toJson(ended.now(), false);

    assertThat(json.path("sound").asText()).isEqualTo("medium");
    assertThat(json.path("sounding").asText()).isEqualTo("c");
  }

  @Test
  void aServiceThatIsDownSoundsOnlyWhileARecordingRuns() {
    FedTake take = FedTake.responding();
    assertThat(take.overview.toJson(take.now(), false).path("sound").isNull()).isTrue();
    assertThat(take.overview.toJson(take.now(), true).path("sound").asText()).isEqualTo("high");

    take.send(Topic.STATUS, "{'state':'finished'}");
    assertThat(take.overview.toJson(take.now(), true).path("sound").isNull()).isTrue();
  }

  @Test
  void aPartialOverviewShowsNoTracesBeforeItKnowsTheStandingAlerts() {
    FedTake take = new FedTake(new Overview(true), "or-3");
    take.send(Topic.PREVIEWS, "{'type':'traces','onset':400}");
    take.send(Topic.WATCH, "{'branch':'windows','alerts':[]}");
    assertThat(take.overview.each(RecordingView::state)).isEmpty();
    assertThat(take.overview.of("or-3", view -> view.live(0))).isEmpty();

    take.stand(alert("suppression", "high"));
    assertThat(take.read(view -> view.live(0)).path("traces")).hasSize(1);
    assertThat(take.sound()).isEqualTo("high");
  }

  @Test
  void oldEndedRecordingsAreForgottenAndNoRunningOneIs() {
    Overview overview = new Overview();
    for (int i = 0; i < 800; i++) {
      FedTake take = new FedTake(overview, "r" + i);
      take.time = i;
      take.send(Topic.STATUS, i % 2 == 0 ? "{'state':'finished'}" : "{'state':'coding'}");
    }

    assertThat(overview.running(RecordingView::state)).hasSize(400);
    assertThat(overview.each(view -> view.recording))
        .hasSize(430)
        .contains("r798")
        .doesNotContain("r0");
  }
}
