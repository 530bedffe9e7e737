package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.Converters;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.cli.options.PublisherOptions;
import io.neurodrip.cli.options.RecordingOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Replay;
import io.neurodrip.connectors.recordings.FileRecording;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.Terminal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "replay", description = "Publishes a file as a live recording.")
public final class ReplayCommand extends Subcommand {
  @Mixin RecordingOptions input;

  @Option(names = "--kafka", required = true, paramLabel = "HOST:PORT", description = "The broker.")
  String servers;

  @Mixin PublisherOptions publishing;

  @Mixin EventsOption events;

  @Option(names = "--speed", paramLabel = "max|X", description = "Times real time. Default: 1.")
  Converters.Speed speed = new Converters.Speed(1);

  @Option(
      names = "--block",
      paramLabel = "N",
      description = "Samples in a record. Default: 20 ms of them, or more at a higher speed.")
  @Nullable Integer block;

  @Mixin KafkaOptions kafka;

  @Override
  void run(Console console) throws InterruptedException {
    Replay replay = new Replay(speed.times(), block);
    KafkaAccess access = kafka.access(servers, console);
    String name = publishing.id(input.name());
    try (Recording recording = input.open(console)) {
      List<Stimulus> stimuli = events.stimuli(recording, console);
      try (RecordingPublisher publisher =
          new RecordingPublisher(
              access,
              name,
              recording.layout(),
              true,
              publishing.outage(console),
              FileRecording.under(recording).began())) {
        JobCheck check = JobCheck.begin(access, console);
        replay.play(
            recording,
            stimuli,
            publisher,
            sent -> console.progress("replaying", sent / recording.duration()));
        check.await();
      }
      console.result(
          Terminal.format(
              "Published %.1f s and %d stimuli as %s\n",
              recording.duration(), stimuli.size(), Terminal.safe(name)));
    }
  }
}
