package io.neurodrip.connectors.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.neurodrip.core.BadInputException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaAccessTest {
  private static final String SERVERS = "127.0.0.1:1";

  @ParameterizedTest
  @ValueSource(strings = {"", "localhost", "localhost:port", "a:1,b", "a b:1"})
  void aBrokerIsNamedByHostAndPort(String servers) {
    assertThatThrownBy(() -> new KafkaAccess(servers))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--kafka must be HOST:PORT");
  }

  @Test
  void aPrefixMustSuitATopicsName() {
    assertThat(new KafkaAccess(SERVERS, "lab-2.", Map.of()).name(Topic.SAMPLES))
        .isEqualTo("lab-2.samples");
    assertThatThrownBy(() -> new KafkaAccess(SERVERS, "lab/2", Map.of()))
        .hasMessageContaining("--prefix");
  }

  @Test
  void aUsersSettingsWinOverOursButDoNotChooseTheBroker() {
    KafkaAccess kafka =
        new KafkaAccess(SERVERS, "", Map.of("linger.ms", "7", "bootstrap.servers", "127.0.0.1:2"));
    assertThat(kafka.producer())
        .containsEntry("linger.ms", "7")
        .containsEntry("bootstrap.servers", SERVERS);
    assertThat(kafka.consumer()).containsEntry("isolation.level", "read_committed");
  }

  @Test
  void noWordOfASecretReachesAMessage() {
    KafkaAccess kafka =
        new KafkaAccess(
            SERVERS, "", Map.of("sasl.jaas.config", "Module required password=\"open sesame\";"));
    assertThat(
            kafka.redacted(
                new IllegalStateException(
                    "no login", new IllegalArgumentException("bad key 'sesame'"))))
        .isEqualTo("no login: bad key '***'");
    assertThat(kafka).hasToString(SERVERS);
  }

  @Test
  void anIdIsLimitedInBytesAndNotInLetters() {
    assertThat(RecordingPublisher.keyOf("ö".repeat(100))).hasSize(200);
    assertThatThrownBy(() -> RecordingPublisher.keyOf("ö".repeat(101)))
        .hasMessageContaining("1 to 200 bytes");
    assertThatThrownBy(() -> RecordingPublisher.keyOf("")).hasMessageContaining("1 to 200 bytes");
  }
}
