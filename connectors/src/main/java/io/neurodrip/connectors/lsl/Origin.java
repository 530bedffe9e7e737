package io.neurodrip.connectors.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Who offers a stream. An inlet that has lost its stream takes any other with the same source id,
 * so the id must be the same after a restart, and no other patient's.
 */
record Origin(String session, String host, String id) {
  /**
   * This machine, offering something. Machines that were set up from one image share their names,
   * but not their cards.
   */
  static Origin of(String session, String offered) {
    String host =
        Stream.of(
                System.getenv("COMPUTERNAME"),
                firstLine("/proc/sys/kernel/hostname"),
                System.getenv("HOSTNAME"),
                "localhost")
            .filter(name -> name != null && !name.isBlank())
            .findFirst()
            .orElseThrow();
    String machine = firstLine("/etc/machine-id") + cards();
    String all =
        String.join(
            "\n", host, machine.isEmpty() ? UUID.randomUUID().toString() : machine, offered);
    return new Origin(
        session,
        host,
        host + "-" + UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString().substring(0, 13));
  }

  private static String firstLine(String file) {
    try (Stream<String> lines = Files.lines(Path.of(file))) {
      return lines.findFirst().orElse("").strip();
    } catch (IOException | UncheckedIOException e) {
      return "";
    }
  }

  /**
   * The addresses that makers have given its network cards. Those that software makes up come and
   * go, and serve only if there is no other.
   */
  private static String cards() {
    try {
      List<String> all = new ArrayList<>();
      for (NetworkInterface card : NetworkInterface.networkInterfaces().toList()) {
        Optional.ofNullable(card.getHardwareAddress())
            .map(HexFormat.of()::formatHex)
            .ifPresent(all::add);
      }
      List<String> made = all.stream().filter(address -> address.matches(".[048c].{10}")).toList();
      return String.join(",", new TreeSet<>(made.isEmpty() ? all : made));
    } catch (SocketException e) {
      return "";
    }
  }
}
