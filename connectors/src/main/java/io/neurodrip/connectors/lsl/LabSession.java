package io.neurodrip.connectors.lsl;

import io.neurodrip.connectors.recordings.brainvision.IniFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The lab's session id. liblsl shows a program only the streams of its own session, which keeps two
 * rooms on one network apart.
 */
final class LabSession {
  public static final String DEFAULT = "default";

  private LabSession() {}

  /** The session id in the first {@code lsl_api.cfg} in the places where liblsl looks. */
  public static String configured() {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    String own = home + "/lsl_api/lsl_api.cfg";
    return Stream.of(System.getenv("LSLAPICFG"), "lsl_api.cfg", own, "/etc/lsl_api/lsl_api.cfg")
        .filter(Objects::nonNull)
        .map(Path::of)
        .filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
        .findFirst()
        .filter(file -> file.toFile().length() > 0)
        .map(file -> new IniFile(file).text("lab", "SessionID"))
        .filter(id -> !id.isEmpty())
        .orElse(DEFAULT);
  }
}
