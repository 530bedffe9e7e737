package io.neurodrip.cli.commands;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.EmbeddedCluster;
import io.neurodrip.cli.embedded.EmbeddedJob;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.Converters;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.JobOptions;
import io.neurodrip.cli.options.RecordingOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Replay;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.connectors.recordings.FileRecording;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.tables.NotesTable;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.conditioning.Derivations;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Averager;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.JobSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Takes one recording through an embedded Kafka broker and Flink cluster.")
public final class RunCommand extends Subcommand {
  private static final Duration POLL = Duration.ofMillis(200);

  /**
   * Nobody waits for a single result, and a request for each would cost as much as the analyses.
   */
  private static final Map<String, String> BATCHING = Map.of("linger.ms", "50");

  @Mixin RecordingOptions input;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Folder for the results.")
  Path out;

  @Mixin EventsOption events;

  @Option(names = "--speed", paramLabel = "max|X", description = "Times real time. Default: max.")
  Converters.Speed speed = new Converters.Speed(Double.POSITIVE_INFINITY);

  @Option(
      names = "--notes",
      paramLabel = "F.tsv",
      description = "Notes to show and export, with the columns onset and text.")
  @Nullable Path notesFile;

  @Mixin JobOptions options;

  @Override
  void run(Console console) throws InterruptedException {
    Replay replay = new Replay(speed.times(), null);
    Dictionary dictionary = options.dictionary();
    JobSettings settings = options.settings(dictionary, false, Duration.ofDays(365));
    String name = input.name();
    try (Recording recording = input.open(dictionary, settings.detector(), console)) {
      // Whatever can be refused is refused before anything is started.
      List<Stimulus> stimuli =
          options
              .questions()
              .applyTo(events.stimuli(recording, console), settings.windows().drivers(), console);
      List<Instruction.Note> notes =
          notesFile == null ? List.of() : NotesTable.read(notesFile, console::notice);
      Layout layout = Derivations.of(settings.montage(), recording.layout(), name).layout();
      settings.protocol().check(layout, name);
      Stimuli.requireLabels("the protocol", settings.protocol().labels(), stimuli);
      double duration = recording.duration();
      if (dictionary != null) {
        new DetectorPlan(name, layout, dictionary, settings.detector())
            .positions(name, recording.samples());
      } else {
        new Learner(Map.of(name, layout), settings.learning(), settings.detector())
            .requireDuration(Math.min(duration, settings.calibration()));
        Stimuli.requireLabels("--seed-atoms", settings.learning().seeded(), stimuli);
      }
      byte[] archive = settings.decoder();
      DecoderModel decoder = archive.length == 0 ? null : ModelFile.decode(archive, "the decoder");
      checkEpochs(name, layout, settings, decoder);
      Stimuli drivers = Stimuli.of(stimuli, settings.windows().drivers());
      drivers.notices().forEach(console::notice);
      try (var results =
          new RunResults(name, out, console, duration, dictionary, stimuli, settings)) {
        notes.forEach(results::add);
        try (Teardown teardown = new Teardown()) {
          console.notice("starting Kafka and Flink");
          DoubleConsumer progress = share -> console.progress("learning a dictionary", share);
          EarlyCalibration early =
              teardown.start(
                  () -> new EarlyCalibration(name, recording, stimuli, settings, progress));
          Path scratch = teardown.scratchFolder();
          var cluster = teardown.start(() -> new EmbeddedCluster(scratch.resolve("flink"), 1));
          var broker = teardown.start(() -> new EmbeddedBroker(scratch.resolve("kafka"), 0));
          var kafka = new KafkaAccess(broker.address(), KafkaAccess.DEFAULT_PREFIX, BATCHING);
          RecordingPublisher publisher =
              teardown.start(
                  () ->
                      new RecordingPublisher(
                          kafka,
                          name,
                          recording.layout(),
                          true,
                          RecordingPublisher.Outage.DEFAULTS,
                          FileRecording.under(recording).began()));
          JobSettings calibrated =
              settings.with(
                  early.settings().dictionary(),
                  averages(layout, settings.averages(), drivers.all().size(), console));
          Playback.Player player = () -> replay.play(early, stimuli, publisher, sent -> {});
          Playback playback = teardown.start(() -> new Playback(player));
          EmbeddedJob job =
              teardown.start(
                  () ->
                      new EmbeddedJob(cluster, null, kafka, calibrated, Deployment.SINGLE, false));
          collect(kafka, job, results, playback);
          cluster.beginClosing();
          console.result(
              results.commit(
                  decoder, settingsUsed(), kafka, FileRecording.under(recording).clock()));
        }
        console.notice("the results are in " + out + "; open " + out.resolve("report.html"));
      }
    }
  }

  /** Of every channel, unless the user has chosen some or there is no room for all. */
  private static AverageSettings averages(
      Layout layout, AverageSettings given, int labels, Console console) {
    if (!given.channels().isEmpty() || labels == 0) {
      return given;
    }
    AverageSettings all = given.ofEveryChannel();
    if (Averager.roomFor(layout, all) < labels) {
      console.notice(
          "there is no room to average every channel for "
              + labels
              + " labels; choose with --average-channels or --drivers");
      return given;
    }
    return all;
  }

  private static void checkEpochs(
      String name, Layout layout, JobSettings settings, @Nullable DecoderModel decoder) {
    if (decoder != null) {
      var unused = decoder.newCutter(name, layout, settings.montage(), null);
    }
    if (settings.averages().isChosen() && !settings.averages().isOff()) {
      AlertBoard board = new AlertBoard(settings.alerts(), (change, alert) -> {});
      var unused = new Averager(name, layout, settings.averages(), board, one -> {}, notice -> {});
    }
  }

  /** Reads results while the recording is being played, until the last has come. */
  private static void collect(
      KafkaAccess kafka, EmbeddedJob job, RunResults results, Playback playback) {
    try (ResultReader reader = new ResultReader(kafka, RunResults.TOPICS)) {
      while (!results.isComplete()) {
        List<ResultReader.Result> batch = reader.poll(POLL);
        batch.forEach(results::add);
        if (batch.isEmpty()) {
          job.requireAlive();
        }
        playback.check();
      }
    }
  }
}
