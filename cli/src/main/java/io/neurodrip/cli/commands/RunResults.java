package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.cli.embedded.ServiceException;
import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.tables.RecordingClock;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.TakeSetup;
import io.neurodrip.connectors.wire.TimeOfDay;
import io.neurodrip.connectors.wire.WatchRecord;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.monitoring.text.StatusText;
import io.neurodrip.monitoring.view.TraceReader;
import java.io.Closeable;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows the one recording of {@code run}: tells of its progress, fails with it, and knows when
 * all its results have come.
 */
final class RunResults implements Closeable {
  static final Set<Topic> TOPICS =
      Set.of(
          Topic.ACTIVATIONS,
          Topic.MASKS,
          Topic.INTENSITIES,
          Topic.ALERTS,
          Topic.TRENDS,
          Topic.WATCH,
          Topic.PREVIEWS,
          Topic.AVERAGES,
          Topic.DECISIONS,
          Topic.RESPONSES,
          Topic.STATUS,
          Topic.DICTIONARIES,
          Topic.REJECTED);

  private final String recording;
  private final TakeFiles files;
  private final Console console;
  private final double duration;
  private final List<Stimulus> played;
  private final TakeSetup setup;
  private final Map<String, Long> counts = new HashMap<>();

  /** The last record of each branch of the job that has ended, by its name. */
  private final Map<String, WatchRecord> ended = new HashMap<>();

  private long take;
  private Status.@Nullable Finished finished;
  private boolean hasFitted;

  /** If {@code dictionary} is null, the one that the job learns is waited for. */
  RunResults(
      String recording,
      Path folder,
      Console console,
      double duration,
      @Nullable Dictionary dictionary,
      List<Stimulus> played,
      JobSettings job) {
    this.recording = recording;
    this.console = console;
    this.duration = duration;
    this.played = played;
    setup = job.setup("");
    files = new TakeFiles(recording, folder, duration, dictionary, true);
  }

  void add(ResultReader.Result result) {
    ObjectNode json = result.json();
    counts.merge(result.topic().label(), 1L, Long::sum);
    take = Math.max(take, result.take());
    files.add(result);
    switch (result.topic()) {
      case WATCH -> {
        if (json.path("ended").asBoolean()) {
          ended.put(json.path("branch").asText(), Binding.read(json, WatchRecord.class));
        }
      }
      case ALERTS -> {
        if (json.path("kind").asText().equals(AlertKind.ANALYSIS_FAILED.toString())) {
          throw new ServiceException(json.path("message").asText());
        }
      }
      case INTENSITIES -> {
        console.progress("running", json.path("end").asDouble() / duration);
        // Fit the whole recording early, on the processor that is free while the last windows
        // close.
        if (!hasFitted && files.hasDictionary() && ended.containsKey("epochs")) {
          hasFitted = true;
          var unused = files.fit(played, setup);
        }
      }
      case DICTIONARIES -> {
        if (!json.hasNonNull("npz") && (!files.hasDictionary() || json.has("gained"))) {
          throw new BadInputException(
              "the learned dictionary is too large for Kafka; learn it first with neurodrip learn");
        }
      }
      case STATUS -> Status.from(json).ifPresent(this::note);
      case REJECTED -> console.notice("the job rejected a record: " + json.path("reason").asText());
      default -> {}
    }
  }

  void add(Instruction.Note note) {
    files.view.timeline().annotations.addNote(note.onset(), note.text());
  }

  private void note(Status status) {
    if (status instanceof Status.Finished last) {
      finished = last;
    } else if (status instanceof Status.Failed failed) {
      throw failed.fault()
          ? new ServiceException(failed.message())
          : new BadInputException(failed.message());
    } else if (status instanceof Status.Calibrating calibrating) {
      console.progress(StatusText.of(status), calibrating.progress());
    } else {
      console.notice(StatusText.of(status));
    }
  }

  boolean isComplete() {
    if (finished == null
        || !files.hasDictionary()
        || !ended.keySet().containsAll(List.of("windows", "epochs"))) {
      return false;
    }
    Map<String, Long> due = new HashMap<>(finished.counts());
    for (WatchRecord last : ended.values()) {
      last.counts().forEach((topic, count) -> due.merge(topic, count, Long::sum));
    }
    return due.entrySet().stream()
        .allMatch(count -> counts.getOrDefault(count.getKey(), 0L) >= count.getValue());
  }

  /** Puts every file in its place, and returns the outcome in words. */
  String commit(
      @Nullable DecoderModel decoder,
      Map<String, String> settings,
      KafkaAccess kafka,
      RecordingClock clock) {
    if (clock.firstSeconds() > 0 && !Double.isNaN(clock.measured())) {
      files
          .view
          .timeline()
          .annotations
          .countFrom(TimeOfDay.of(clock.measured(), ZoneOffset.UTC), clock.firstSeconds());
    }
    TakeFiles.Findings findings = files.commit(played, setup, decoder, settings);
    files.report(findings, part -> TraceReader.complete(part, kafka, recording, take));
    return findings.text() + files.alertLines();
  }

  @Override
  public void close() {
    files.close();
  }
}
