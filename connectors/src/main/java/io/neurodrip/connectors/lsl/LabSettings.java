package io.neurodrip.connectors.lsl;

import io.neurodrip.connectors.recordings.brainvision.IniFile;
import io.neurodrip.core.BadInputException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the lab's {@code lsl_api.cfg} says, as far as it bears on finding streams. */
final class LabSettings {
  static final String DEFAULT_SESSION = "default";

  private final @Nullable Path path;
  private final @Nullable IniFile file;

  LabSettings(@Nullable Path path) {
    this.path = path;
    file = path == null || path.toFile().length() == 0 ? null : new IniFile(path);
  }

  /** The first such file in the places where liblsl looks. */
  static LabSettings configured() {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    return new LabSettings(
        Stream.of(
                System.getenv("LSLAPICFG"),
                "lsl_api.cfg",
                home + "/lsl_api/lsl_api.cfg",
                "/etc/lsl_api/lsl_api.cfg")
            .filter(Objects::nonNull)
            .map(Path::of)
            .filter(one -> Files.isRegularFile(one) && Files.isReadable(one))
            .findFirst()
            .orElse(null));
  }

  private String text(String section, String key) {
    return file == null ? "" : file.text(section, key);
  }

  /**
   * liblsl shows a program only the streams of its own session, which keeps two rooms on one
   * network apart.
   */
  String session() {
    return text("lab", "SessionID").isEmpty() ? DEFAULT_SESSION : text("lab", "SessionID");
  }

  /**
   * The machines that are asked directly. One whose name does not resolve is passed over, as liblsl
   * does.
   */
  List<InetAddress> peers() {
    List<InetAddress> peers = new ArrayList<>();
    for (String host : text("lab", "KnownPeers").split("[{},\\s]+", -1)) {
      try {
        peers.addAll(host.isEmpty() ? List.of() : List.of(InetAddress.getAllByName(host)[0]));
      } catch (UnknownHostException e) {
        // It may be switched off.
      }
    }
    return peers;
  }

  LslPorts ports() {
    return new LslPorts(
        number("MulticastPort", Discovery.DEFAULT_PORT),
        number("BasePort", Discovery.DEFAULT_PORT + 1),
        number("PortRange", LslPorts.OWN_PORTS));
  }

  private int number(String key, int otherwise) {
    String text = text("ports", key);
    if (!text.matches("|[1-9]\\d{0,4}")
        || (!text.isEmpty() && Integer.parseInt(text) > LslPorts.LAST)) {
      throw new BadInputException(
          "%s in %s must be 1 to %s, not %s".formatted(key, path, LslPorts.LAST, text));
    }
    return text.isEmpty() ? otherwise : Integer.parseInt(text);
  }
}
