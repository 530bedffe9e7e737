package io.neurodrip.monitoring.view;

import static io.neurodrip.monitoring.view.FedTake.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.List;
import org.junit.jupiter.api.Test;

class DipolesTest {
  private static final List<String> CHANNELS =
      List.of("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split(" ", -1));

  /** A label whose map peaks at a distance to the right of the vertex, and is 0 on one channel. */
  private static ObjectNode label(String name, double right, String dead) {
    ObjectNode label = FedTake.watched(name);
    for (String channel : CHANNELS) {
      ScalpPosition place = ScalpPosition.of(ChannelChoice.undecorated(channel)).orElseThrow();
      double value = 10 * Math.exp(-3 * Math.pow(Math.hypot(place.x() - right, place.y()), 2));
      label.withArray("/waveform/map").add(channel.equals(dead) ? 0 : value);
    }
    return label;
  }

  private static JsonNode located(ObjectNode... labels) {
    ObjectNode watch = json("{'branch':'epochs'}");
    watch.putArray("responses").addAll(List.of(labels));
    CHANNELS.forEach(name -> watch.withArray("channels").addObject().put("name", name));
    FedTake take = new FedTake(new Overview(), "or-3");
    take.send(Topic.WATCH, watch);
    return take.read(RecordingView::detail).at("/dipoles/responses");
  }

  @Test
  void responsesThatAreLocatedTogetherLieWhereEachDoesAlone() {
    ObjectNode left = label("left", -0.4, "");
    ObjectNode right = label("right", 0.4, "");
    ObjectNode holed = label("holed", 0.3, "C4");
    JsonNode together = located(left, right, holed, FedTake.unwatched("none", 3));

    assertThat(together.at("/left/position/0").asDouble()).isLessThan(-0.01);
    assertThat(together.at("/right/position/0").asDouble()).isGreaterThan(0.01);
    assertThat(together).hasSize(3);
    for (ObjectNode label : List.of(left, right, holed)) {
      String name = label.path("label").asText();
      assertThat(together.path(name)).isEqualTo(located(label).path(name));
    }
  }
}
