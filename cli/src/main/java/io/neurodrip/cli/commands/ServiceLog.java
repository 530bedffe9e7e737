package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.JobStopped;
import io.neurodrip.cli.embedded.ServiceException;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.PacedPolls;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.WatchRecord;
import io.neurodrip.monitoring.text.LabelText;
import io.neurodrip.monitoring.text.ModelText;
import io.neurodrip.monitoring.text.StatusText;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** Logs what the job says of its recordings. */
final class ServiceLog implements AutoCloseable {
  /** A producer that is wrong sends many records; the log shows one in this time. */
  private static final Duration REJECTION_PAUSE = Duration.ofSeconds(10);

  private static final Duration LAST_WORDS = Duration.ofSeconds(3);

  private final ResultReader reader;
  private final Console console;
  private final Set<String> failed = new HashSet<>();

  /** By recording and label, the reason last logged for not watching it; empty if it is watched. */
  private final Map<String, Map<String, String>> reasons = new HashMap<>();

  private long quietUntil = System.nanoTime();

  /** Leaves out what the topics already hold. */
  ServiceLog(KafkaAccess kafka, Console console) {
    this.console = console;
    reader =
        new ResultReader(
            kafka, Set.of(Topic.STATUS, Topic.ALERTS, Topic.WATCH, Topic.TRAINING, Topic.REJECTED));
    reader.skipToEnd();
  }

  /** Goes on until the service is stopped, or the check throws. */
  void follow(Teardown teardown, Runnable check) {
    try {
      while (!teardown.hasBegun()) {
        PacedPolls.next(reader, this::logIfReadable);
        check.run();
      }
    } catch (JobStopped e) {
      console.notice("the job was stopped");
      // Whoever stopped it is still asking the cluster where its savepoint is.
      LockSupport.parkNanos(LAST_WORDS.toNanos());
    } catch (ServiceException e) {
      if (!teardown.hasBegun()) {
        throw e;
      }
    }
  }

  /** Anyone can write to a topic, and a record of the wrong shape must not end the service. */
  private void logIfReadable(ResultReader.Result result) {
    try {
      log(result);
    } catch (IllegalArgumentException e) {
      console.notice("cannot read a record of the topic " + result.topic().label());
    }
  }

  private void log(ResultReader.Result result) {
    String who = result.recording().isEmpty() ? "" : result.recording() + ": ";
    JsonNode json = result.json();
    switch (result.topic()) {
      case STATUS ->
          Status.from(json)
              .filter(status -> isNews(result, status))
              .ifPresent(status -> console.notice(who + StatusText.of(status)));
      case ALERTS -> console.notice(who + StatusText.ofAlert(json));
      case WATCH -> logLabels(Binding.read(json, WatchRecord.class), who);
      case TRAINING -> {
        if (!json.path("state").asText().matches("collecting|training")) {
          console.notice(who + ModelText.ofTraining(json));
        }
      }
      default -> logRejection(json.path("reason").asText());
    }
  }

  private void logRejection(String reason) {
    if (System.nanoTime() - quietUntil >= 0) {
      quietUntil = System.nanoTime() + REJECTION_PAUSE.toNanos();
      console.notice("rejected a record (the topic rejected has them all): " + reason);
    }
  }

  /** Logs each label whose standing is new, and forgets those that the job no longer follows. */
  private void logLabels(WatchRecord watch, String who) {
    if (!watch.branch().equals("epochs")) {
      return;
    }
    Map<String, String> before = Objects.requireNonNullElse(reasons.remove(who), Map.of());
    Map<String, String> now = new HashMap<>();
    for (WatchRecord.Label one : watch.responses()) {
      now.put(one.label(), one.reason());
      if (!one.reason().equals(before.get(one.label()))) {
        console.notice(
            who + one.label() + " is " + LabelText.of(one.reason(), one.expectedDelay()));
      }
    }
    if (!watch.ended()) {
      reasons.put(who, now);
    }
  }

  /** Whether a status is worth a line. The {@code finished} that follows a failure is not. */
  private boolean isNews(ResultReader.Result result, Status status) {
    String take = result.take() + " " + result.recording();
    if (status instanceof Status.Failed && result.take() >= 0) {
      failed.add(take);
    }
    return status instanceof Status.Calibrating step
        ? step.progress() == 0
        : !(status instanceof Status.Finished && failed.remove(take));
  }

  @Override
  public void close() {
    reader.close();
  }
}
