package io.neurodrip.monitoring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Who is answered by a dashboard on loopback, which has no broker yet. */
@Timeout(60)
class AccessTest {
  private static final String TOKEN = "a-token-for-the-test";
  private static final String HOST = "Host: localhost";
  private static final String BEARER = "Authorization: Bearer " + TOKEN;
  private static final Dashboard DASHBOARD =
      new Dashboard(new Access("127.0.0.1", 0, TOKEN, List.of()));

  @AfterAll
  static void stop() {
    DASHBOARD.close();
  }

  private static Socket connect() throws IOException {
    return new Socket(InetAddress.getLoopbackAddress(), URI.create(DASHBOARD.url()).getPort());
  }

  /** The whole response. It uses a plain socket, as HTTP clients do not let a test set Host. */
  private static String get(String route, String... headers) throws IOException {
    try (Socket socket = connect()) {
      String head = "GET /" + route + " HTTP/1.1\r\nConnection: close\r\n";
      socket.getOutputStream().write((head + String.join("\r\n", headers)).getBytes(UTF_8));
      socket.getOutputStream().write("\r\n\r\n".getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void onlyItsOwnHostsWithTheTokenAreAnswered() throws IOException {
    assertThat(get("", HOST, BEARER)).startsWith("HTTP/1.1 200");
    assertThat(get("health", HOST, BEARER)).startsWith("HTTP/1.1 503").contains("starting");
    assertThat(get("health", HOST)).startsWith("HTTP/1.1 401");
    assertThat(get("health", HOST, BEARER + "x")).startsWith("HTTP/1.1 401");
    assertThat(get("health", "Host: elsewhere.invalid", BEARER)).startsWith("HTTP/1.1 403");
    assertThat(get("health", HOST, BEARER, "Origin: http://elsewhere.invalid"))
        .startsWith("HTTP/1.1 403");
  }

  @Test
  void aTokenInTheAddressBecomesACookie() throws IOException {
    assertThat(get("?token=" + TOKEN, HOST))
        .startsWith("HTTP/1.1 303")
        .contains("Set-Cookie: neurodrip=" + TOKEN, "HttpOnly");
    assertThat(get("poller.js", HOST, "Cookie: neurodrip=" + TOKEN)).startsWith("HTTP/1.1 200");
  }

  @Test
  void stalledClientsHoldUpNoOther() throws IOException {
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < 100; i++) {
        stalled.add(connect());
        stalled.get(i).getOutputStream().write("GET / HTTP/1.1\r\nHo".getBytes(UTF_8));
      }
      assertThat(get("", HOST, BEARER)).startsWith("HTTP/1.1 200");
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void anAddressOtherThanLoopbackNeedsAToken() {
    assertThatThrownBy(() -> new Access("0.0.0.0", 0, "", List.of()))
        .hasMessageContaining("needs a --token");
  }
}
