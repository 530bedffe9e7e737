package io.neurodrip.monitoring.view;

import static io.neurodrip.monitoring.view.FedTake.alert;
import static io.neurodrip.monitoring.view.FedTake.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordingViewTest {
  /** The job writes this when it loses a recording's state, and so the number of its take. */
  private static final String STATE_LOST =
      "{'id':'5e1f/0','state':'failed','fault':true,'message':'the state is lost'}";

  private final FedTake take = FedTake.responding();

  @Test
  void aStoppedRecordingKeepsItsTimeWhenItsTracesAreNoLongerRead() {
    FedTake stopped = new FedTake(new Overview(), "stopped");
    stopped.send(Topic.STATUS, "{'state':'coding'}");
    stopped.send(Topic.ALERTS, alert("response-lost/tone", "high").put("time", 250));
    stopped.time = 400;
    stopped.send(Topic.TRENDS, "{'time':400}");
    stopped.time = 1000;

    assertThat(stopped.summary().path("time").asDouble()).isEqualTo(400);
    assertThat(stopped.summary().path("age").asDouble()).isEqualTo(600);
  }

  @Test
  void aRecordingWithNoTrendsGetsItsTimeFromItsFitsAndAlerts() {
    FedTake stopped = new FedTake(new Overview(), "meg");
    stopped.time = 300;
    stopped.fit(180, "tone");
    assertThat(stopped.summary().path("time").asDouble()).isEqualTo(300);

    stopped.send(Topic.ALERTS, alert("no-signal", "high").put("time", 304));
    assertThat(stopped.summary().path("time").asDouble()).isEqualTo(304);
  }

  @Test
  void aFailureInMidRecordingShowsAndSounds() {
    take.send(Topic.STATUS, STATE_LOST);

    assertThat(take.summary().path("state").asText()).isEqualTo("failed");
    assertThat(take.tile("Signal")).contains("Failed", "the state is lost");
    assertThat(take.tile("Response")).doesNotStartWith("good");
    assertThat(take.sound()).isEqualTo("high");
  }

  @Test
  void anAcknowledgedFailureIsSilentAndEndsARecordingThatSendsNoMore() {
    take.send(Topic.STATUS, STATE_LOST);
    take.overview.acknowledge(take.recording, "response-lost/tone");
    assertThat(take.sound()).isEqualTo("high");

    take.overview.acknowledge(take.recording, "failed");
    assertThat(take.summary().path("ended").asBoolean()).isTrue();

    take.play(10);
    assertThat(take.rows()).containsExactly(List.of("failed"));
    assertThat(take.sound()).isEqualTo("none");
  }

  @Test
  void aFailedCoderSilencesNoAlertOfTheResponses() {
    take.send(Topic.STATUS, "{'state':'failed','message':'no dictionary fits'}");
    take.play(10, "tone");
    take.fit(0, "tone");
    take.stand(alert("response-lost/tone", "high"));

    assertThat(take.rows()).anyMatch(row -> row.contains("response-lost/tone"));
    assertThat(take.overview.running(RecordingView::state)).containsExactly("failed");
  }

  @Test
  void aFailureIsOverOnceFitsComeAgain() {
    take.send(Topic.STATUS, STATE_LOST);
    take.play(20, "tone");
    take.fit(0, "tone");

    assertThat(take.summary().path("state").asText()).isEqualTo("coding");
    assertThat(take.read(view -> view.live(0)).path("notices").toString())
        .contains("the state is lost");
  }

  @Test
  void aFailureThatIsReadAfterTheEndIsStillShown() {
    take.send(Topic.STATUS, "{'state':'finished','duration':60}");
    take.send(Topic.STATUS, "{'state':'failed','message':'no dictionary can be learned'}");

    assertThat(take.summary().path("state").asText()).isEqualTo("failed");
    assertThat(take.sound()).isEqualTo("none");
  }

  @Test
  void theRefusalOfAnEarlierStartIsNotHeldAgainstALaterTake() {
    take.send(Topic.STATUS, "{'state':'finished','duration':60}");
    take.time = -100;
    take.send(Topic.STATUS, "{'id':'samples/0/7/status/0','state':'failed','message':'bad'}");

    assertThat(take.summary().path("state").asText()).isEqualTo("finished");
  }

  @Test
  void aRefusedStartIsListedAsFailedAndIsSilent() {
    FedTake refused = new FedTake(new Overview(), "refused");
    refused.send(Topic.STATUS, "{'id':'samples/0/7/status/0','state':'failed','message':'bad'}");

    assertThat(refused.summary().path("text").asText()).isEqualTo("cannot be coded: bad");
    assertThat(refused.overview.running(RecordingView::state)).isEmpty();
    assertThat(refused.sound()).isEqualTo("none");
  }

  @Test
  void aNewTakeOfAnIdReplacesTheOldOne() {
    take.stand(alert("response-lost/tone", "high"));
    take.send(Topic.STATUS, "{'id':'or-3/1900000000000/status/0','state':'collecting'}");
    take.stand(alert("response-lost/tone", "high"));

    assertThat(take.summary().path("take").asLong()).isEqualTo(1_900_000_000_000L);
    assertThat(take.summary().path("alerts")).isEmpty();
  }

  @Test
  void onlyTheLastSecondsOfTracesAndMasksAreLive() {
    take.send(Topic.MASKS, "{'onset':20,'duration':1,'reason':'noisy','channels':['C3']}");
    take.send(Topic.MASKS, "{'onset':58,'duration':1,'reason':'flat','channels':['C4']}");
    JsonNode live = take.read(view -> view.live(57));

    assertThat(live.path("traces").findValuesAsText("onset")).containsExactly("58", "59", "60");
    assertThat(live.path("masks").findValuesAsText("reason")).containsExactly("flat");
    assertThat(live.path("channels").findValuesAsText("now")).containsExactly("false", "true");
  }

  @Test
  void theExportJoinsMasksAndEndsEachAlertAtItsClearing() {
    take.send(Topic.MASKS, "{'onset':10,'duration':1,'reason':'gap'}");
    take.send(Topic.MASKS, "{'onset':11,'duration':0.5,'reason':'gap'}");
    take.send(Topic.ALERTS, alert("suppression", "high").put("time", 20));
    take.send(Topic.ALERTS, alert("suppression", "high").put("state", "acknowledged"));
    take.send(Topic.ALERTS, alert("suppression", "high").put("state", "cleared").put("time", 55));
    take.send(Topic.ALERTS, alert("no-stimuli/tone", "medium"));
    take.send(Topic.NOTES, json("{'onset':30}").put("text", "µ, #1"));

    assertThat(
            take.read(view -> Json.object().put("text", view.timeline().annotations.text(60)))
                .path("text")
                .asText())
        .endsWith(
            """
            10.0000,1.5000,BAD_gap
            20.0000,35.0000,alert/suppression
            30.0000,0.0000,note: %C2%B5; %231
            50.0000,10.0000,alert/no-stimuli/tone
            """);
  }

  @Test
  void twelveHoursOfTrendsFitTheSameColumns() {
    for (int time = 2; time <= 43_200; time += 2) {
      take.send(Topic.TRENDS, Json.object().put("time", time).put("spectral_edge", time / 3600));
    }
    JsonNode edge = take.read(view -> view.timeline().toJson(43_200)).at("/trends/spectral_edge");
    JsonNode times = take.read(RecordingView::detail).at("/trends/0");

    assertThat(edge.size()).isBetween(400, 800);
    assertThat(edge.get(edge.size() - 2).asDouble()).isEqualTo(11);
    assertThat(times.size()).isBetween(300, 601);
    assertThat(times.get(0).asDouble()).isEqualTo(2);
    assertThat(times.get(times.size() - 1).asDouble()).isEqualTo(43_200);
  }
}
