package io.neurodrip.cli.embedded;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/** Warns while the disk of the service's folder is nearly full. */
@API(status = API.Status.INTERNAL)
public final class DiskWatch {
  private final Supplier<DiskSpace> disk;
  private final Consumer<String> log;
  private final Consumer<String> display;

  /** The free bytes when the log was last warned, or -1 while there is room. */
  private long loggedBytes = -1;

  /**
   * Makes a watch, which looks only when it is asked to.
   *
   * @param log hears when room runs short, whenever half of the rest has gone, and when it is back
   * @param display hears the present warning at each look, or empty text for none
   */
  public DiskWatch(Path folder, Consumer<String> log, Consumer<String> display) {
    this(() -> DiskSpace.of(folder), log, display);
  }

  DiskWatch(Supplier<DiskSpace> disk, Consumer<String> log, Consumer<String> display) {
    this.disk = disk;
    this.log = log;
    this.display = display;
  }

  /** Measures the disk, and tells what has changed. */
  public void look() {
    DiskSpace space = disk.get();
    String warning = space.warning().orElse("");
    display.accept(warning);
    if (!warning.isEmpty() && (loggedBytes < 0 || space.freeBytes() < loggedBytes / 2)) {
      loggedBytes = space.freeBytes();
      log.accept("warning: " + warning);
    } else if (warning.isEmpty() && loggedBytes >= 0 && space.freeBytes() > loggedBytes * 5 / 4) {
      // The margin keeps the log quiet while checkpoints come and go around the threshold.
      loggedBytes = -1;
      log.accept("the disk of " + space.folder() + " has room again");
    }
  }
}
