package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.MontageOptions;
import io.neurodrip.cli.options.RecordingOptions;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.MatrixFile;
import io.neurodrip.connectors.recordings.FileRecording;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.monitoring.text.Inspection;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "inspect", description = "Shows what a recording holds, as it is understood.")
public final class InspectCommand extends Subcommand {
  @Mixin RecordingOptions input;
  @Mixin EventsOption events;
  @Mixin MontageOptions montage;

  @Option(names = "--json", description = "Prints every channel, event and gap as JSON.")
  boolean json;

  @Option(
      names = "--samples",
      paramLabel = "X.npy",
      description = "Writes all channels × samples as float64, in SI units, with NaN in gaps.")
  @Nullable Path samplesFile;

  @Override
  void run(Console console) {
    try (Recording recording = montage.of(input.openAsStored(console), input.file())) {
      List<Stimulus> stimuli = events.all(recording, console);
      if (samplesFile != null) {
        OutputFile.requireOther(samplesFile, input.file());
        write(recording, samplesFile);
      }
      FileRecording stored = FileRecording.under(recording);
      var found =
          new Inspection(
              recording, stimuli, events.source(recording), stored.leftOut(), stored.began());
      if (stimuli.stream().anyMatch(one -> one.onset() > recording.duration())) {
        console.notice("some stimuli lie after the end; check --onset-unit and --onset-offset");
      }
      found.echoes().forEach(console::notice);
      console.result(json ? found.json() : found.text());
    }
  }

  private static void write(Recording recording, Path path) {
    List<Channel> channels = recording.layout().channels();
    double[] factors =
        channels.stream()
            .mapToDouble(
                one -> one.type() == ChannelType.STIM ? 1 : Unit.parse(one.unit()).factor())
            .toArray();
    double[] missing = DoubleStream.generate(() -> Double.NaN).limit(1 << 16).toArray();
    try (MatrixFile matrix = new MatrixFile(path, channels.size(), recording.samples(), true)) {
      long[] due = {0};
      recording.forEachBlock(
          recording.samples(),
          block -> {
            for (int c = 0; c < factors.length; c++) {
              int channel = c;
              for (long at = due[0]; at < block.first(); at += missing.length) {
                int count = (int) Math.min(missing.length, block.first() - at);
                matrix.set(c, at, Arrays.copyOf(missing, count));
              }
              double[] row = new double[block.samples()];
              Arrays.setAll(
                  row, t -> factors[channel] * block.values()[t * factors.length + channel]);
              matrix.set(c, block.first(), row);
            }
            due[0] = block.end();
          });
      matrix.commit();
    }
  }
}
