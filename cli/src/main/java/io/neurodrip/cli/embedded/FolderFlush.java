package io.neurodrip.cli.embedded;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Forces the files of some folders to the disk whenever they have grown, so that a power cut costs
 * little. The system may otherwise hold them in memory for half a minute.
 *
 * <p>Kafka's own {@code log.flush.interval.ms} would leave out the checkpoints, and its timer
 * starts with that of retention, which is off on Windows.
 */
final class FolderFlush {
  private final List<Path> folders;

  /** The size of each file when it was last forced. */
  private Map<Path, Long> sizes = Map.of();

  FolderFlush(List<Path> folders) {
    this.folders = folders;
  }

  /**
   * Forces the files that are new or have changed in size since the last call, and returns them.
   */
  List<Path> flush() {
    Map<Path, Long> now = new HashMap<>();
    folders.forEach(folder -> measure(folder.toFile(), now));
    List<Path> forced = new ArrayList<>();
    for (Path file : List.copyOf(now.keySet())) {
      if (!Objects.equals(now.get(file), sizes.get(file))) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
          channel.force(false);
          forced.add(file);
        } catch (IOException e) {
          // It has been deleted, or else is tried again at the next call.
          now.remove(file);
        }
      }
    }
    sizes = now;
    return forced;
  }

  /** Adds the size of each file under a folder. {@link File} does not mind those that vanish. */
  private static void measure(File file, Map<Path, Long> sizes) {
    File[] inner = file.listFiles();
    if (inner != null) {
      Arrays.stream(inner).forEach(one -> measure(one, sizes));
    } else if (file.length() > 0) {
      // Kafka's lock file is empty and must stay out, as closing it would release the broker's
      // lock.
      sizes.put(file.toPath(), file.length());
    }
  }
}
