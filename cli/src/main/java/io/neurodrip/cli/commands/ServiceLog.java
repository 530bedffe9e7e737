package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.JobStopped;
import io.neurodrip.cli.embedded.ServiceException;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.kafka.internal.PacedPolls;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.internal.ResponseRecords;
import io.neurodrip.core.responses.internal.Standing;
import io.neurodrip.monitoring.text.StatusText;
import io.neurodrip.monitoring.text.internal.LabelText;
import io.neurodrip.monitoring.text.internal.ModelText;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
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

  /** By running recording and label, why it was last said not to be watched; empty if it is. */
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
        PacedPolls.next(reader, this::log);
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

  private void log(ResultReader.Result result) {
    String who = result.recording().isEmpty() ? "" : result.recording() + ": ";
    if (result.topic() == Topic.STATUS) {
      Status.from(result.json())
          .filter(status -> isNews(result, status))
          .ifPresent(status -> console.notice(who + StatusText.of(status)));
    } else if (result.topic() == Topic.ALERTS) {
      console.notice(who + StatusText.ofAlert(result.json()));
    } else if (result.topic() == Topic.TRAINING) {
      if (!result.json().path("state").asText().matches("collecting|training")) {
        console.notice(who + ModelText.ofTraining(result.json()));
      }
    } else if (result.topic() == Topic.WATCH) {
      logLabels(result, who);
    } else if (System.nanoTime() - quietUntil >= 0) {
      quietUntil = System.nanoTime() + REJECTION_PAUSE.toNanos();
      console.notice(
          "rejected a record (the topic rejected has them all): "
              + result.json().path("reason").asText());
    }
  }

  private void logLabels(ResultReader.Result result, String who) {
    for (JsonNode label : result.json().path("responses")) {
      String name = label.path("label").asText();
      Standing standing = ResponseRecords.standing(label);
      if (!standing
          .reason()
          .equals(
              reasons.computeIfAbsent(who, key -> new HashMap<>()).put(name, standing.reason()))) {
        console.notice(who + name + " is " + LabelText.of(standing));
      }
    }
    if (result.json().path("ended").asBoolean() && result.json().has("responses")) {
      reasons.remove(who);
    }
  }

  /** A take that has failed is still closed with a count of its records, which is no success. */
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
