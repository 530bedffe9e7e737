package io.neurodrip.cli.commands;

import static java.util.Objects.requireNonNull;

import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.records.RecordFolder;
import io.neurodrip.connectors.records.Recorder;
import io.neurodrip.monitoring.view.FiledView;
import io.neurodrip.monitoring.web.Shelf;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the files of a shelf's records up to date, on one thread. A take that has ended or that
 * somebody has asked for comes first.
 */
final class Clerk implements Shelf, Recorder.Listener, AutoCloseable {
  /** A take's last results may follow the news that it has finished. */
  private static final Duration STRAGGLERS = Duration.ofSeconds(1);

  /** A running take is filed at most this often, and all of them in a hundredth of the time. */
  private static final Duration ROUTINE = Duration.ofSeconds(20);

  private static final int REST = 100;

  private final Path folder;
  private final @Nullable KafkaAccess kafka;
  private final Consumer<String> troubles;
  private final Consumer<String> notices;
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, task -> new Thread(task, "neurodrip-clerk"));
  private final Set<Path> urgent = ConcurrentHashMap.newKeySet();
  private final Set<Path> running = Collections.synchronizedSet(new LinkedHashSet<>());
  private final Map<String, String> failures = new ConcurrentHashMap<>();
  private final boolean isRecorded;
  private String trouble = "";

  /**
   * Begins with the records that a crash has left unfiled.
   *
   * @param kafka null if there is no broker
   * @param isRecorded whether a {@link Recorder} writes to the folder
   * @param troubles hears why that does not, or empty text
   */
  Clerk(
      Path folder,
      @Nullable KafkaAccess kafka,
      boolean isRecorded,
      Consumer<String> troubles,
      Consumer<String> notices) {
    this.folder = folder;
    this.kafka = kafka;
    this.isRecorded = isRecorded;
    this.troubles = troubles;
    this.notices = notices;
    if (isRecorded) {
      running.addAll(RecordFolder.under(folder));
      later(ROUTINE, this::fileOneRunning);
    }
  }

  /**
   * For a dashboard with no records of its own. Its button writes to {@code records} in the current
   * folder.
   */
  static Clerk onDemand(KafkaAccess kafka, Console console) {
    return new Clerk(Path.of("records"), kafka, false, trouble -> {}, console::notice);
  }

  private void later(Duration delay, Runnable work) {
    try {
      var unused = thread.schedule(work, delay.toNanos(), TimeUnit.NANOSECONDS);
    } catch (RejectedExecutionException e) {
      // The clerk is closing, so the record is filed when it is next opened.
    }
  }

  private void fileOneRunning() {
    long began = System.nanoTime();
    boolean hasFiled = false;
    for (Path next : List.copyOf(running)) {
      hasFiled = hasFiled || (running.remove(next) && attempt(next, () -> fileIfStale(next)));
    }
    later(
        Duration.ofNanos(Math.max(ROUTINE.toNanos(), REST * (System.nanoTime() - began))),
        this::fileOneRunning);
  }

  private static boolean fileIfStale(Path path) {
    RecordFolder record = RecordFolder.open(path);
    boolean isStale = new FiledView(record).isStale();
    if (isStale) {
      OutputFile.removeDrafts(path);
      var unused = Filing.file(record);
    }
    return isStale;
  }

  private boolean attempt(Path path, BooleanSupplier work) {
    String name = RecordFolder.nameOf(path);
    try {
      failures.remove(name);
      return work.getAsBoolean();
    } catch (RuntimeException e) {
      failures.put(name, String.valueOf(e.getMessage()));
      notices.accept("the record " + name + " cannot be filed: " + e.getMessage());
      running.add(path);
      return true;
    }
  }

  private void fileAfter(Duration delay, Path path) {
    if (urgent.add(path)) {
      later(delay, () -> attempt(path, () -> urgent.remove(path) && fileIfStale(path)));
    }
  }

  @Override
  public Path folder() {
    return folder;
  }

  @Override
  public void file(RecordFolder record) {
    fileAfter(Duration.ZERO, record.path());
  }

  @Override
  public void export(String recording, long take) {
    Path target = folder.resolve(RecordFolder.name(recording, take));
    later(
        Duration.ZERO,
        () ->
            attempt(
                target,
                () ->
                    fileIfStale(
                        isRecorded && RecordFolder.isOne(target)
                            ? target
                            : Recorder.export(requireNonNull(kafka), recording, take, target)
                                .path())));
  }

  @Override
  public String failure(String name) {
    return failures.getOrDefault(name, "");
  }

  @Override
  public void written(RecordFolder record, boolean hasFinished) {
    if (hasFinished || new FiledView(record).heading().path("ended").asBoolean()) {
      fileAfter(STRAGGLERS, record.path());
    } else {
      running.add(record.path());
    }
  }

  @Override
  public void trouble(String now) {
    if (now.isEmpty() != trouble.isEmpty()) {
      notices.accept(now.isEmpty() ? "the records are being kept again" : now);
    }
    trouble = now;
    troubles.accept(now);
  }

  /**
   * Files the takes that have ended or were asked for. An interrupt would close the files in hand.
   */
  @Override
  public void close() {
    List.copyOf(urgent)
        .forEach(path -> later(Duration.ZERO, () -> attempt(path, () -> fileIfStale(path))));
    thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    thread.shutdown();
    try {
      var unused = thread.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
