package io.neurodrip.connectors.lsl.internal;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The lab's session id. liblsl shows a program only the streams of its own session, which keeps two
 * rooms on one network apart.
 */
public final class LabSession {
  public static final String DEFAULT = "default";

  private LabSession() {}

  /** From the first {@code lsl_api.cfg} in the places where liblsl looks. */
  public static String configured() {
    return Stream.of(
            System.getenv("LSLAPICFG"),
            "lsl_api.cfg",
            home() + "/lsl_api/lsl_api.cfg",
            "/etc/lsl_api/lsl_api.cfg")
        .filter(Objects::nonNull)
        .map(Path::of)
        .filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
        .findFirst()
        .map(LabSession::in)
        .orElse(DEFAULT);
  }

  private static String home() {
    return Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
  }

  /** The key {@code SessionID} of the section {@code lab}. */
  private static String in(Path file) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      String section = "";
      for (String line :
          TextFile.decode(bytes, 0, bytes.length)
              .replace("\uFEFF", "")
              .lines()
              .map(String::strip)
              .toList()) {
        section = line.startsWith("[") ? line : section;
        String[] parts = line.split("\\s*=\\s*", 2);
        if (section.equals("[lab]")
            && parts.length == 2
            && parts[0].equals("SessionID")
            && !parts[1].isEmpty()) {
          return parts[1];
        }
      }
      return DEFAULT;
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }
}
