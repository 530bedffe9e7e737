package io.neurodrip.connectors.cohort;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One person of a cohort, as its folder or table lists them.
 *
 * @param runs the person's recordings; empty if none was found
 */
@API(status = API.Status.INTERNAL)
public record Participant(String id, List<Run> runs) {
  /** A recording, and its table of events if that is not beside it. */
  public record Run(Path file, @Nullable Path events) {
    /**
     * Removes the folders from this run's paths in a message. A report may be passed on, and a
     * folder's name may identify a patient.
     */
    public String withoutFolders(String message) {
      String bare = withoutFolder(message, file);
      return events == null ? bare : withoutFolder(bare, events);
    }

    private static String withoutFolder(String text, Path path) {
      return path.getParent() == null ? text : text.replace(path.getParent() + File.separator, "");
    }
  }
}
