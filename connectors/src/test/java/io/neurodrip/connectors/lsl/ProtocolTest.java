package io.neurodrip.connectors.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Channel;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Our own outlet is found and read by our own inlet, over loopback. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProtocolTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Duration LOOK = Duration.ofMillis(300);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private DatagramSocket service;
  private TextOutlet outlet;

  @BeforeEach
  void offer() throws IOException {
    service = new DatagramSocket(0, LOOPBACK);
    outlet =
        new TextOutlet(
            "cues", "label", "room <2>", new ServerSocket(0, 0, LOOPBACK), service.getLocalPort());
    threads.execute(() -> new QueryResponder(List.of(outlet)).serve(service));
    threads.execute(() -> outlet.accept(threads));
  }

  @AfterEach
  void close() throws IOException {
    service.close();
    outlet.close();
    threads.shutdownNow();
  }

  private Discovery in(String session) {
    return Discovery.of(List.of(), false, service.getLocalPort(), session);
  }

  private Outlet find() {
    List<Outlet> found = List.of();
    while (found.isEmpty()) {
      found = in("room <2>").find(LOOK);
    }
    return found.get(0);
  }

  @Test
  void aStreamIsFoundOnlyInItsOwnSession() throws IOException {
    Outlet found = find();
    assertThat(found.info().name()).isEqualTo("cues");
    assertThat(found.fullInfo().described()).map(Channel::name).containsExactly("label", "json");
    assertThat(in("default").find(LOOK)).isEmpty();
  }

  @Test
  void aSessionIdCannotChangeTheQuery() {
    assertThatThrownBy(() -> in("a' or 'b")).hasMessageContaining("no apostrophe");
  }

  @Test
  void aSampleArrivesWithItsTextsAndItsTime() throws IOException {
    try (Inlet inlet = new Inlet(find())) {
      outlet.push(1234.5, "tön", "{}");
      assertThat(inlet.next()).isCloseTo(1234.5, within(0.2));
      assertThat(inlet.texts()).containsExactly("tön", "{}");
    }
  }
}
