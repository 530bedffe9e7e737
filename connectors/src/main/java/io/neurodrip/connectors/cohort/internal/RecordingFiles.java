package io.neurodrip.connectors.cohort.internal;

import io.neurodrip.connectors.files.FileErrors;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the recordings under a folder, as BIDS or a plain collection has them. */
final class RecordingFiles {
  private static final Pattern RECORDING =
      Pattern.compile("(?i)[^.].*\\.(edf|bdf|vhdr|set|fif|xdf)(\\.gz)?");

  /**
   * Later parts of a FIF file, a MEG system's calibrations, an empty room, and MNE's other kinds of
   * file.
   */
  private static final Pattern NO_PERSON =
      Pattern.compile(
          "(?i).*(split-0*([2-9]|[1-9]\\d+)_|(raw|meg|eeg|sss)-[1-9]\\d?\\.fif|acq-crosstalk|task-noise_|[-_](ave|epo|cov|fwd|inv|ica|proj|trans|eve|src|bem|annot)\\.fif).*");

  private static final Pattern NO_DATA =
      Pattern.compile("\\..*|derivatives|sourcedata|code|stimuli|sub-emptyroom");
  private static final int MAX_DEPTH = 5;

  private RecordingFiles() {}

  /** Any recording is of no task in particular. */
  static boolean isOf(String name, String task) {
    return task.isEmpty() || name.contains("task-" + task + "_");
  }

  /** In order, and relative to the folder. With a {@code task}, only those of that BIDS task. */
  static List<Path> under(Path folder, String task) {
    List<Path> found = new ArrayList<>();
    try {
      Files.walkFileTree(
          folder,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          MAX_DEPTH,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
              return !inner.equals(folder)
                      && NO_DATA.matcher(String.valueOf(inner.getFileName())).matches()
                  ? FileVisitResult.SKIP_SUBTREE
                  : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              String name = String.valueOf(file.getFileName());
              if (RECORDING.matcher(name).matches()
                  && !NO_PERSON.matcher(name).matches()
                  && isOf(name, task)) {
                found.add(folder.relativize(file));
              }
              return FileVisitResult.CONTINUE;
            }

            /** A folder that is closed costs only its person. */
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException e) {
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (IOException e) {
      throw FileErrors.cannot("read", folder, e);
    }
    Collections.sort(found);
    return found;
  }

  /**
   * Whose a recording is: the longest id that one of its folders, or else its name, begins with,
   * short of a further digit or letter of it.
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
        Optional<String> id =
            Stream.of(start, start.replaceFirst("^sub-", ""))
                .filter(one -> isWhole && ids.contains(one))
                .findFirst();
        if (id.isPresent()) {
          return id;
        }
      }
    }
    return Optional.empty();
  }
}
