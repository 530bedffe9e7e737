package io.neurodrip.monitoring.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.wire.Status;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StatusTextTest {
  @Test
  void onlyATakeWithActivationsIsCalledFinished() {
    assertThat(StatusText.of(new Status.Finished(0, Map.of("activations", 0L))))
        .isEqualTo("ended after 0.0 s, with no activations");
    assertThat(StatusText.of(new Status.Finished(22, Map.of("activations", 40L))))
        .isEqualTo("finished after 22.0 s, with 40 activations");
  }
}
