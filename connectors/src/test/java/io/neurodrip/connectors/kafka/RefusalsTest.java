package io.neurodrip.connectors.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  /** The answers are a TLS alert, Kafka's errors 33 and 34 to a SASL handshake, and none. */
  @ParameterizedTest
  @CsvSource({
    "15030300020250, PLAINTEXT, needs TLS",
    "00000006000000000021, PLAINTEXT, needs a password;",
    "00000006000000000021, SASL_SSL, without TLS",
    "00000006000000000022, PLAINTEXT, advertised.listeners",
    "'', PLAINTEXT, no Kafka broker answers"
  })
  void aTimeoutIsExplainedByWhatThePortSpeaks(String answer, String protocol, String advice)
      throws IOException {
    try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      KafkaAccess kafka =
          new KafkaAccess(
              "127.0.0.1:" + port.getLocalPort(), "", Map.of("security.protocol", protocol));
      CompletableFuture<RuntimeException> explained =
          CompletableFuture.supplyAsync(() -> Refusals.explain(kafka, new TimeoutException()));
      try (Socket client = port.accept()) {
        assertThat(client.getInputStream().readNBytes(16)).hasSize(16);
        client.getOutputStream().write(HexFormat.of().parseHex(answer));
      }
      assertThat(explained.join()).hasMessageContaining(advice);
    }
  }

  @Test
  void aWrongPasswordOrAMissingPermissionIsTheUsersToMend() {
    KafkaAccess kafka = new KafkaAccess("127.0.0.1:1");
    assertThat(Refusals.explain(kafka, new SaslAuthenticationException("no")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("user or password");
    assertThat(Refusals.explain(kafka, new TopicAuthorizationException("no")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("ACLs");
  }
}
