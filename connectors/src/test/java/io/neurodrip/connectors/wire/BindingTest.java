package io.neurodrip.connectors.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Subject;
import java.util.List;
import org.junit.jupiter.api.Test;

class BindingTest {
  private static WatchRecord watch(String text) {
    return Binding.read(Json.parse(text.replace('\'', '"').getBytes(UTF_8)), WatchRecord.class);
  }

  @Test
  void standingAlertsAreReadAsTheJobWritesThem() {
    Subject atom = new Subject(AlertKind.RESPONSE_LOST, 3, "tone", "");
    Alert part =
        new Alert(atom, AlertKind.Priority.HIGH, 9, 7, true, true, "gone", List.of(), "whole");
    WatchRecord read =
        Binding.read(AlertRecords.standing("epochs", List.of(part), true), WatchRecord.class);

    assertThat(read.ended()).isTrue();
    assertThat(read.alerts())
        .containsExactly(
            new AlertRecord(
                "response-lost/3/tone",
                "response-lost",
                "physiological",
                "high",
                "raised",
                9,
                7,
                true,
                "gone",
                "tone",
                3,
                "",
                "",
                "whole"));
  }

  @Test
  void whatIsNullOrAbsentIsEmptyOrUnknownAndWhatIsNewIsIgnored() {
    WatchRecord read =
        watch("{'later':1,'responses':[{'reason':null,'size':null,'size_ci':[0.5,null]}]}");
    WatchRecord.Label label = read.responses().get(0);

    assertThat(read.alerts()).isEmpty();
    assertThat(read.counts()).isEmpty();
    assertThat(label.reason() + label.label()).isEmpty();
    assertThat(label.expectedDelay()).isEqualTo(-1);
    assertThat(List.of(label.size(), label.latency())).containsOnly(Double.NaN);
    assertThat(label.sizeCi()).isEqualTo(new Binding.Bounds(0.5, Double.NaN));
    assertThat(label.latencyCi()).isEqualTo(new Binding.Bounds(Double.NaN, Double.NaN));
    assertThat(label.waveform()).isNull();
  }

  @Test
  void aFieldOfTheWrongKindIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> watch("{'alerts':3}"));
  }
}
