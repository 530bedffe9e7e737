package io.neurodrip.cli.embedded;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The room on the disk that holds a folder.
 *
 * @param freeBytes what this user may still write
 * @param totalBytes the disk's size; 0 if the system does not tell
 */
record DiskSpace(Path folder, long freeBytes, long totalBytes) {
  private static final long MEBIBYTE = 1 << 20;

  private static final long FULL_BYTES = 16 * MEBIBYTE;

  /** Flink unpacks about half of this into the service's folder when it starts. */
  private static final long START_BYTES = 40 * MEBIBYTE;

  /** The warning comes when a tenth of the disk is left, within these bounds. */
  private static final long MIN_WARNING_BYTES = 64 * MEBIBYTE;

  private static final long MAX_WARNING_BYTES = 2048 * MEBIBYTE;

  /** Measures now. The folder need not exist yet. */
  static DiskSpace of(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    File file = existing.toFile();
    return new DiskSpace(folder, file.getUsableSpace(), file.getTotalSpace());
  }

  /** What to tell the user if the disk is nearly full. */
  Optional<String> warning() {
    return shortOf(
        Math.max(MIN_WARNING_BYTES, Math.min(MAX_WARNING_BYTES, totalBytes / 10)), "nearly full");
  }

  /** What to tell the user if a failure is likely to come from a full disk. */
  Optional<String> fullness() {
    return shortOf(FULL_BYTES, "full");
  }

  /** Refuses a disk on which a service would not get through its start. */
  void requireRoomToStart() {
    Optional<String> reason = shortOf(START_BYTES, "too full to start");
    if (reason.isPresent()) {
      throw new ServiceException(reason.get());
    }
  }

  private Optional<String> shortOf(long bytes, String state) {
    return totalBytes == 0 || freeBytes >= bytes
        ? Optional.empty()
        : Optional.of(
            "the disk of %s is %s, with %s MiB free; make room on it, and keep less with --retention or --retention-size"
                .formatted(folder, state, freeBytes / MEBIBYTE));
  }
}
