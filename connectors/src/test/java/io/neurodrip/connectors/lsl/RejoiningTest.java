package io.neurodrip.connectors.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.recordings.StreamInfo;
import java.net.InetAddress;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class RejoiningTest {
  private final Outlet device = amplifier("serial-1", "rig");
  private final Rejoining rejoining = new Rejoining(device, outlet -> true);

  /** Each call is a new start of the stream, with a uid of its own. */
  private static Outlet amplifier(String sourceId, String host) {
    String xml =
        "<info><name>amp</name><type>EEG</type><channel_count>2</channel_count><nominal_srate>250</nominal_srate><channel_format>float32</channel_format><source_id>%s</source_id><hostname>%s</hostname><uid>%s</uid></info>"
            .formatted(sourceId, host, UUID.randomUUID());
    return new Outlet(InetAddress.getLoopbackAddress(), new StreamInfo(xml.getBytes(UTF_8), "amp"));
  }

  @Test
  void theDevicesOwnSourceIdWinsOverANewOne() {
    Outlet restarted = amplifier("serial-1", "another rig");
    assertThat(rejoining.among(List.of(amplifier("new", "rig"), restarted))).contains(restarted);
  }

  @Test
  void aNewSourceIdIsJoinedOnlyAloneOnTheSameHostWithTheSameChannels() {
    Outlet renamed = amplifier("new", "rig");
    assertThat(rejoining.among(List.of(renamed))).contains(renamed);
    assertThat(rejoining.among(List.of(renamed, amplifier("newer", "rig")))).isEmpty();
    assertThat(rejoining.among(List.of(amplifier("new", "another rig")))).isEmpty();
    assertThat(new Rejoining(device, outlet -> false).among(List.of(renamed))).isEmpty();
  }

  @Test
  void streamsWithNoSourceIdAreNeverTakenForEachOther() {
    assertThat(
            new Rejoining(amplifier("", "rig"), outlet -> true)
                .among(List.of(amplifier("", "rig"))))
        .isEmpty();
  }

  @Test
  void aStreamThatRanBesideTheDeviceIsAnotherDevice() {
    Outlet twin = amplifier("serial-2", "rig");
    assertThat(rejoining.among(List.of(device, twin))).contains(device);
    assertThat(rejoining.among(List.of(device, twin))).contains(device);
    assertThat(rejoining.among(List.of(twin))).isEmpty();
  }
}
