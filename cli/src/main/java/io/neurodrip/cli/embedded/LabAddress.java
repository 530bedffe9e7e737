package io.neurodrip.cli.embedded;

import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.SocketException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Where the broker listens for other machines.
 *
 * @param advertised the name that they know it by. Kafka sends every client on to this
 */
@API(status = API.Status.INTERNAL)
public record LabAddress(InetAddress bind, int port, String advertised) {
  private static final Pattern ADDRESS =
      Pattern.compile("(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::(\\d{1,5}))?");

  /**
   * Reads the values of {@code --kafka-bind} and {@code --kafka-advertise}. Port 0 stands for any
   * free one.
   */
  public static LabAddress of(String typed, int usualPort, @Nullable String advertised) {
    Matcher parts = ADDRESS.matcher(typed.strip());
    if (!parts.matches() || (parts.group(2) != null && Integer.parseInt(parts.group(2)) > 65_535)) {
      throw new BadInputException(
          "--kafka-bind must be an address of this machine, such as 192.168.1.20 or 192.168.1.20:9093, not "
              + typed);
    }
    if (advertised != null && !advertised.matches("\\[[\\p{XDigit}:.]+]|[\\w.-]+")) {
      throw new BadInputException(
          "--kafka-advertise must be a name or an address with no port, not " + advertised);
    }
    int port = parts.group(2) == null ? usualPort : Integer.parseInt(parts.group(2));
    try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getByName(parts.group(1)))) {
      InetAddress bind = free.getInetAddress();
      if (advertised == null) {
        advertised = bind.isAnyLocalAddress() ? onlyAddress() : parts.group(1);
      }
      return new LabAddress(bind, free.getLocalPort(), advertised);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on port %s of %s (%s); give --kafka-bind another ADDRESS or ADDRESS:PORT. This machine has %s"
              .formatted(port, parts.group(1), e.getMessage(), listed(ownAddresses())),
          e);
    }
  }

  private static String onlyAddress() {
    List<String> own = ownAddresses();
    if (own.size() != 1) {
      throw new BadInputException(
          "this machine has %s; give the address that the other machines reach, with --kafka-bind or --kafka-advertise"
              .formatted(listed(own)));
    }
    return own.get(0);
  }

  private static String listed(List<String> addresses) {
    return addresses.isEmpty() ? "no network but loopback" : String.join(", ", addresses);
  }

  private static List<String> ownAddresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
          .map(InetAddress::getHostAddress)
          .toList();
    } catch (SocketException e) {
      return List.of();
    }
  }

  /** The address that clients give to {@code --kafka}. */
  public String servers() {
    return advertised + ":" + port;
  }
}
