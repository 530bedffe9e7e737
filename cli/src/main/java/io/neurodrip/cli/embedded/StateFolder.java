package io.neurodrip.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.core.BadInputException;
import io.neurodrip.jobs.Deployment;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The folder of {@code serve --state}, locked for one service.
 *
 * <p>Each start of the job is a generation, with its checkpoints in {@code
 * checkpoints/N/JOB/chk-M}. Flink writes a checkpoint's {@code _metadata} last and in one step, so
 * one that has it was whole. But Flink forces only that file to the disk, and a power cut just
 * after leaves the others empty. So the checkpoint before it is kept too.
 */
public final class StateFolder implements AutoCloseable {
  private static final String FORMAT = "1";
  private static final String RECORD = "state.properties";
  private static final String ADDRESS = "flink.address";
  private static final String METADATA = "_metadata";

  private final Path folder;
  private final Path checkpoints;
  private volatile @Nullable Path untried;
  private final FileChannel lock;
  private final Properties recorded = new Properties();
  private final boolean followsCrash;

  /** Where a job keeps its checkpoints, and the one that it starts from. */
  public record Generation(Path checkpoints, @Nullable Path restore) {
    void configure(Configuration configuration) {
      configuration
          .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, FlinkPaths.of(checkpoints))
          .set(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS, 2);
      if (restore != null) {
        configuration.set(StateRecoveryOptions.SAVEPOINT_PATH, FlinkPaths.of(restore));
      }
    }
  }

  public StateFolder(Path folder) {
    this.folder = folder;
    checkpoints = folder.resolve("checkpoints");
    followsCrash = Files.exists(folder.resolve(ADDRESS));
    try {
      Files.createDirectories(folder);
      if (!Files.exists(folder.resolve("lock"))
          && Stream.of("kafka", "checkpoints", "tmp")
              .anyMatch(name -> Files.exists(folder.resolve(name)))
          && !Files.exists(folder.resolve(RECORD))) {
        throw new BadInputException(
            folder + " holds files of something else; give --state a folder of its own");
      }
      lock =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new BadInputException(
            folder
                + " is in use by another neurodrip service; stop that one, or choose another --state");
      }
      if (Files.exists(folder.resolve(RECORD))) {
        recorded.load(new StringReader(Files.readString(folder.resolve(RECORD))));
      }
      if (!recorded.getProperty("format", FORMAT).equals(FORMAT)) {
        lock.close();
        throw new BadInputException(
            "%s has format version %s, which needs a newer neurodrip"
                .formatted(folder, recorded.getProperty("format")));
      }
      FileUtils.deleteDirectory(scratch().toFile());
      Files.createDirectories(scratch());
    } catch (IOException e) {
      throw FileErrors.cannot("use", folder, e);
    }
  }

  /** Whether the last service to use the folder ended without closing it. */
  @API(status = API.Status.INTERNAL)
  public boolean followsCrash() {
    return followsCrash;
  }

  /** Refuses a disk that is too full to start a service on. */
  @API(status = API.Status.INTERNAL)
  public void requireRoom() {
    DiskSpace.of(folder).requireRoomToStart();
  }

  public Path kafka() {
    return folder.resolve("kafka");
  }

  /** Begins to force the broker's log and the checkpoints to the disk each second. */
  @API(status = API.Status.INTERNAL)
  public Chore startFlushing() {
    return new Chore(
        "flush", Duration.ofSeconds(1), new FolderFlush(List.of(kafka(), checkpoints))::flush);
  }

  /** Emptied at each start, so that a crash leaves nothing for long. */
  public Path scratch() {
    return folder.resolve("tmp");
  }

  /**
   * Checkpoints hold offsets and open transactions, which mean nothing with other topics or another
   * delivery.
   */
  public void bind(String clusterId, String prefix, Deployment.Delivery delivery) {
    String foreign = "belongs to another Kafka cluster; use the --kafka that it was made with";
    require("cluster", clusterId, foreign);
    requireOption("prefix", prefix);
    requireOption("delivery", delivery.toString());
    recorded.put("format", FORMAT);
    Stream<String> lines = recorded.entrySet().stream().map(entry -> entry + "\n").sorted();
    OutputFile.write(folder.resolve(RECORD), lines.collect(Collectors.joining()).getBytes(UTF_8));
  }

  private void requireOption(String key, String value) {
    require(key, value, "was made with --" + key + " " + recorded.getProperty(key) + "; use that");
  }

  private void require(String key, String value, String complaint) {
    if (!recorded.getProperty(key, value).equals(value)) {
      throw new BadInputException(folder + " " + complaint + ", or another --state");
    }
    recorded.put(key, value);
  }

  /** Refuses a folder that is no savepoint; returns the folder, also when given its metadata. */
  public static Path savepoint(Path given) {
    Path savepoint = given.endsWith(METADATA) ? given.toAbsolutePath().resolveSibling(".") : given;
    if (!Files.isRegularFile(savepoint.resolve(METADATA))) {
      throw new BadInputException(given + " is no savepoint: it has no file " + METADATA);
    }
    return savepoint;
  }

  /**
   * Begins a generation from a savepoint, or else from the newest checkpoint, which alone is kept.
   * A savepoint is copied in, so that a crash before the first checkpoint comes back to it. It may
   * not open, so it replaces nothing until the job is {@linkplain #announce announced}.
   */
  public Generation next(@Nullable Path savepoint) {
    try {
      Files.createDirectories(checkpoints);
      List<Path> old;
      try (Stream<Path> all = Files.list(checkpoints)) {
        old = all.filter(one -> number(one) >= 0).toList();
      }
      long next = old.stream().mapToLong(StateFolder::number).max().orElse(0) + 1;
      Path generation = checkpoints.resolve(Long.toString(next));
      if (savepoint != null) {
        Path copy = scratch().resolve("savepoint");
        FileUtils.copyDirectory(savepoint(savepoint).toFile(), copy.toFile());
        Path restore = Files.createDirectories(generation.resolve("savepoint")).resolve("chk-0");
        Files.move(copy, restore, StandardCopyOption.ATOMIC_MOVE);
        untried = generation;
        return new Generation(generation, restore);
      }
      Optional<Path> newest = newest();
      for (Path one : old) {
        if (newest.filter(kept -> kept.startsWith(one)).isEmpty()) {
          FileUtils.deleteDirectory(one.toFile());
        }
      }
      return new Generation(generation, newest.orElse(null));
    } catch (IOException e) {
      throw FileErrors.cannot("use", folder, e);
    }
  }

  private Optional<Path> newest() throws IOException {
    try (Stream<Path> all = Files.walk(checkpoints, 3)) {
      return all.filter(one -> checkpoints.relativize(one).getNameCount() == 3 && isWhole(one))
          .max(
              Comparator.comparingLong((Path one) -> number(checkpoints.relativize(one).getName(0)))
                  .thenComparingLong(StateFolder::number));
    }
  }

  private static boolean isWhole(Path checkpoint) {
    File[] files = checkpoint.toFile().listFiles(File::isFile);
    return files != null
        && Files.exists(checkpoint.resolve(METADATA))
        && Arrays.stream(files).allMatch(file -> file.length() > 0);
  }

  private static long number(Path path) {
    String digits = String.valueOf(path.getFileName()).replaceFirst("^chk-", "");
    return digits.matches("\\d{1,18}") ? Long.parseLong(digits) : -1;
  }

  /** Leaves word of where the job can be reached. */
  public void announce(String flink) {
    untried = null;
    OutputFile.write(folder.resolve(ADDRESS), (flink + "\n").getBytes(UTF_8));
  }

  /** The cluster of the service that uses a folder. */
  public static String flinkOf(Path folder) {
    try {
      return Files.readString(folder.resolve(ADDRESS)).strip();
    } catch (IOException e) {
      throw new BadInputException("no service is running with --state " + folder, e);
    }
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(folder.resolve(ADDRESS));
    if (untried != null) {
      FileUtils.deleteDirectory(untried.toFile());
    }
    lock.close();
  }
}
