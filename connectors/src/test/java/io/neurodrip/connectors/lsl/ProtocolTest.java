package io.neurodrip.connectors.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Channel;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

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
            "cues",
            "label",
            Origin.of("room <2>", "results"),
            new ServerSocket(0, 0, LOOPBACK),
            service.getLocalPort());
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
  void aStreamNamesItsAddressAndHasOneSourceIdForOneOffer() {
    assertThat(find().info().field("v4address")).isEqualTo(LOOPBACK.getHostAddress());
    assertThat(find().sourceId())
        .isEqualTo("cues@" + Origin.of("another", "results").id())
        .isNotEqualTo("cues@" + Origin.of("room <2>", "another patient's").id());
  }

  @Test
  void theLabsSettingsGiveItsSessionPeersAndPorts(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("lsl_api.cfg"),
            "[ports]\nMulticastPort = 1\nBasePort = "
                + service.getLocalPort()
                + "\nPortRange = 1\n[lab]\nKnownPeers = {127.0.0.2, 127.0.0.1}\nSessionID = room <2>\n");
    Discovery lab = Discovery.ofLab(new LabSettings(file), List.of(), false, null, null);

    assertThat(lab.peers())
        .map(InetAddress::getHostAddress)
        .containsExactly("127.0.0.1", "127.0.0.2");
    assertThat(lab.ports().all()).containsExactly(1, service.getLocalPort());
    assertThat(lab.session()).isEqualTo("room <2>");
    Files.writeString(file, "[ports]\nBasePort = many\n");
    assertThatThrownBy(() -> new LabSettings(file).ports())
        .hasMessageContainingAll("BasePort", "many");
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
