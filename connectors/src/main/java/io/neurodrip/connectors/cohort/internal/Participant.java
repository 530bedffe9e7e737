package io.neurodrip.connectors.cohort.internal;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One person of a cohort, as its folder or table lists them.
 *
 * @param runs none if no recording was found
 */
public record Participant(String id, List<Run> runs) {
  /** A recording, and its table of events if that is not beside it. */
  public record Run(Path file, @Nullable Path events) {
    /**
     * A message with its files' bare names. A report may travel, and a folder's name may tell of a
     * patient.
     */
    public String withoutFolders(String message) {
      return Stream.concat(Stream.of(file), Stream.ofNullable(events))
          .map(Path::getParent)
          .filter(Objects::nonNull)
          .map(folder -> folder + File.separator)
          .reduce(message, (text, folder) -> text.replace(folder, ""));
    }
  }
}
