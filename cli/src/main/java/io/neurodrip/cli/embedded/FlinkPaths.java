package io.neurodrip.cli.embedded;

import java.nio.file.Path;
import org.apiguardian.api.API;

/** Converts between this machine's paths and Flink's, which are URIs with nothing escaped. */
@API(status = API.Status.INTERNAL)
public final class FlinkPaths {
  private FlinkPaths() {}

  public static String of(Path path) {
    return "file:" + path.toFile().toURI().getPath();
  }

  /**
   * For a folder that was typed. One with a scheme is the cluster's to find; a drive is no scheme.
   */
  public static String ofTyped(String folder) {
    return folder.matches("\\w{2,}:.*") ? folder : of(Path.of(folder));
  }

  /** A {@code file:} URI as a path, in which no slash stands before a drive. Others stay. */
  public static String local(String flink) {
    return flink.replaceFirst("^file:(//(?=/))?", "").replaceFirst("^/(?=\\p{Alpha}:/)", "");
  }
}
