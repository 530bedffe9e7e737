package io.neurodrip.monitoring.view;

import static io.neurodrip.monitoring.view.FedTake.alert;
import static io.neurodrip.monitoring.view.FedTake.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import java.util.List;
import org.junit.jupiter.api.Test;

class StandingAlertsTest {
  private static final String LOST = "response-lost/tone";
  private static final String ATOM_LOST = "response-lost/3/tone";
  private static final String OTHER_LOST = "response-lost/touch";

  private final FedTake take = FedTake.responding();

  private static ObjectNode atomsPart() {
    return alert(ATOM_LOST, "high").put("atom", 3).put("part_of", LOST);
  }

  @Test
  void aPartStandsUnderItsWholeAndOnlyTheWholeSounds() {
    take.stand(atomsPart(), alert(LOST, "high"));
    assertThat(take.rows()).containsExactly(List.of(LOST, ATOM_LOST));
    assertThat(take.sound()).isEqualTo("high");

    take.stand(atomsPart(), alert(LOST, "high").put("acknowledged", true));
    assertThat(take.rows()).containsExactly(List.of(LOST, ATOM_LOST));
    assertThat(take.sound()).isEqualTo("none");
  }

  @Test
  void aPartThatOutlastsItsLabelsAlertIsNoNewAlert() {
    take.stand(atomsPart());

    assertThat(take.tile("Response")).contains("Responding");
    assertThat(take.tile("Change")).contains("No change");
    assertThat(take.rows()).isEmpty();
    assertThat(take.summary().path("badges")).isEmpty();
    assertThat(take.summary().at("/headline/text").asText()).isEqualTo("running");
    assertThat(take.sound()).isEqualTo("none");
  }

  @Test
  void anotherLabelsPartStaysWhenItsWholeClears() {
    ObjectNode part = alert(OTHER_LOST, "high").put("part_of", LOST);
    take.stand(alert(LOST, "high"), part);
    assertThat(take.rows()).containsExactly(List.of(LOST, OTHER_LOST));

    take.stand(alert(LOST, "high").put("state", "cleared"), part);
    assertThat(take.rows()).containsExactly(List.of(OTHER_LOST), List.of(LOST));

    take.stand(part);
    assertThat(take.rows()).containsExactly(List.of(OTHER_LOST));
    assertThat(take.tile("Response")).contains("Lost: touch", "still there: tone");
    assertThat(take.sound()).isEqualTo("high");
  }

  @Test
  void anotherLabelsLossIsNeverSilentUnderAShiftOrAnAcknowledgedAlert() {
    take.stand(
        alert("latency-shift/tone", "medium"),
        alert(OTHER_LOST, "high").put("part_of", "latency-shift/tone"));
    assertThat(take.rows()).containsExactly(List.of(OTHER_LOST), List.of("latency-shift/tone"));
    assertThat(take.sound()).isEqualTo("high");

    take.stand(
        alert(LOST, "high").put("acknowledged", true),
        alert(OTHER_LOST, "high").put("part_of", LOST));
    assertThat(take.sound()).isEqualTo("high");
  }

  @Test
  void aTechnicalPartThatIsLeftAloneShowsWithoutSound() {
    take.stand(alert("mostly-masked", "medium").put("part_of", "no-signal/gap"));

    assertThat(take.rows()).containsExactly(List.of("mostly-masked"));
    assertThat(take.sound()).isEqualTo("none");
  }

  @Test
  void theAlertsOfBothBranchesAreGroupedTogether() {
    ObjectNode windows = json("{'branch':'windows'}");
    windows.putArray("alerts").add(atomsPart()).add(alert("bad-channel/C3", "low"));
    take.send(Topic.WATCH, windows);
    take.stand(alert(LOST, "high"), alert("bad-channel/C4/noisy", "low"));

    assertThat(take.rows())
        .containsExactly(
            List.of(LOST, ATOM_LOST), List.of("bad-channel/C4/noisy", "bad-channel/C3"));
    assertThat(take.summary().path("alerts")).hasSize(4);
  }

  @Test
  void alertsThatArePartsOfEachOtherAreStillShown() {
    take.stand(
        alert("bad-channel/C3", "low").put("part_of", "bad-channel/C4"),
        alert("bad-channel/C4", "low").put("part_of", "bad-channel/C3"));

    assertThat(take.rows()).hasSize(1).allMatch(row -> row.size() == 2);
  }

  @Test
  void aChangeOfRateIsOnlyABadge() {
    take.stand(alert("rate-change/3", "low").put("atom", 3));

    assertThat(take.summary().at("/badges/0/title").asText()).isEqualTo("! Rate change");
    assertThat(take.rows()).isEmpty();
    assertThat(take.sound()).isEqualTo("none");
  }

  @Test
  void aLossThatIsOverSoundsUntilItIsAcknowledged() {
    take.stand(alert(LOST, "high").put("state", "cleared"));

    assertThat(take.summary().at("/headline/text").asText()).isEqualTo("!!! Response lost (over)");
    assertThat(take.tile("Response")).contains("Responding");
    assertThat(take.sound()).isEqualTo("high");
  }

  @Test
  void theLogHasTheNewestFirstAndEachPartAfterItsWhole() {
    take.send(Topic.ALERTS, alert(LOST, "high"));
    take.send(Topic.ALERTS, alert("bad-channel/C3", "low").put("time", 55));
    take.send(Topic.ALERTS, atomsPart().put("time", 58));

    assertThat(take.read(RecordingView::detail).path("log_rows").findValuesAsText("alert"))
        .containsExactly("bad-channel/C3", LOST, ATOM_LOST);
  }
}
