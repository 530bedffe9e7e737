package io.neurodrip.connectors.cohort;

import static java.nio.file.FileVisitResult.CONTINUE;
import static java.nio.file.FileVisitResult.SKIP_SUBTREE;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.FileVisitor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Finds the recordings under a folder, as BIDS or a plain collection has them. */
final class RecordingFiles {
  private static final Pattern RECORDING =
      Pattern.compile("(?i)[^.].*\\.(edf|bdf|gdf|vhdr|set|fif|xdf)(\\.gz)?");

  /**
   * Later parts of a FIF file, a MEG system's calibrations, an empty room, and MNE's other kinds of
   * file.
   */
  private static final Pattern NO_PERSON =
      Pattern.compile(
          "(?i).*(split-0*([2-9]|[1-9]\\d+)_|(raw|meg|eeg|sss)-[1-9]\\d?\\.fif|acq-crosstalk|task-noise_|[-_](ave|epo|cov|fwd|inv|ica|proj|trans|eve|src|bem|annot)\\.fif).*");

  private static final Pattern NO_DATA =
      Pattern.compile("\\..*|derivatives|sourcedata|code|stimuli|sub-emptyroom");

  /** What tells a processed copy's name from its original's. */
  private static final Pattern PROCESSED =
      Pattern.compile(
          "(?i)_((proc|desc)-\\p{Alnum}+|t?sss|mc|trans|filt(ered)?|clean(ed)?|preproc(essed)?)(?=[_.][^/\\\\]*$)|\\.[a-z]+(\\.gz)?$");

  private static final int MAX_DEPTH = 5;

  private RecordingFiles() {}

  /** Whether a recording's name is of a BIDS task. Every name passes if the task is empty. */
  static boolean isOf(String name, String task) {
    return task.isEmpty() || name.contains("task-" + task + "_");
  }

  /** In order, and relative to the folder. With a {@code task}, only those of that BIDS task. */
  static List<Path> under(Path folder, String task, Consumer<String> notices) {
    List<Path> found = new ArrayList<>();
    FileVisitor<Path> visitor =
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
            boolean hasNoData = NO_DATA.matcher(String.valueOf(inner.getFileName())).matches();
            return hasNoData && !inner.equals(folder) ? SKIP_SUBTREE : CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            String name = String.valueOf(file.getFileName());
            if (RECORDING.matcher(name).matches()
                && !NO_PERSON.matcher(name).matches()
                && isOf(name, task)) {
              found.add(folder.relativize(file));
            }
            return CONTINUE;
          }

          /** A folder that cannot be opened leaves out only the person whose it is. */
          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) {
            return CONTINUE;
          }
        };
    Set<FileVisitOption> links = Set.of(FileVisitOption.FOLLOW_LINKS);
    FileErrors.attempt("read", folder, () -> Files.walkFileTree(folder, links, MAX_DEPTH, visitor));
    Collections.sort(found);
    return withoutCopies(found, notices);
  }

  /**
   * Of files that hold the same recording, raw and processed or in two formats, the one with the
   * shortest name.
   */
  private static List<Path> withoutCopies(List<Path> files, Consumer<String> notices) {
    Map<String, Path> originals = new LinkedHashMap<>();
    files.forEach(
        file ->
            originals.merge(
                PROCESSED.matcher(file.toString()).replaceAll(""),
                file,
                (one, other) -> other.toString().length() < one.toString().length() ? other : one));
    Set<Path> kept = Set.copyOf(originals.values());
    List<String> copies =
        files.stream().filter(file -> !kept.contains(file)).map(Path::toString).toList();
    if (!copies.isEmpty()) {
      notices.accept(
          "left out "
              + BadInputException.some(copies)
              + ", as other files hold the same recordings; a table with a column file can choose otherwise");
    }
    return List.copyOf(originals.values());
  }

  /**
   * Finds the person to whom a recording belongs: the longest id that one of its folders, or else
   * its name, begins with. An id does not match if the name continues the same number or word.
   */
  static Optional<String> owner(Path file, Set<String> ids) {
    for (Path part : file) {
      String name = part.toString();
      for (int end = name.length(); end > 0; end--) {
        boolean isWhole =
            end == name.length()
                || !Character.isLetterOrDigit(name.charAt(end))
                || (Character.isDigit(name.charAt(end - 1))
                    && !Character.isDigit(name.charAt(end))
                    && !name.startsWith("sub-"));
        String start = name.substring(0, end);
        String id = ids.contains(start) ? start : start.replaceFirst("^sub-", "");
        if (isWhole && ids.contains(id)) {
          return Optional.of(id);
        }
      }
    }
    return Optional.empty();
  }
}
