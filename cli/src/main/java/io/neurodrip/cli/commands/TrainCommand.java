package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.TrialFiles;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.decoding.Trainer;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.DecoderText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description = "Trains a decoder that tells two kinds of single trial apart.")
public final class TrainCommand extends Subcommand {
  private static final Set<ChannelType> BODY =
      Set.of(ChannelType.EOG, ChannelType.ECG, ChannelType.EMG);

  @Mixin TrialFiles input;

  @Option(
      names = "--classes",
      required = true,
      split = ",",
      paramLabel = "LABEL",
      description = "The two labels; the second is the positive class.")
  List<String> classes;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.npz",
      description = "The decoder to write.")
  Path out;

  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "NAME",
      description = "By name or type. Default: those of brain signal.")
  List<String> channels = new ArrayList<>();

  @Option(
      names = "--trial",
      paramLabel = "A,B",
      description = "The time after a stimulus that is looked at. Default: 0,0.8.")
  Span trial = Trainer.DEFAULT_EPOCH;

  @Option(
      names = "--trial-band",
      paramLabel = "LOW,HIGH",
      description = "Pass band in Hz. Default: 1,20.")
  Band band = Trainer.DEFAULT_BAND;

  @Option(
      names = "--max-shift",
      paramLabel = "S",
      description = "The largest delay to try, either way. Default: ${DEFAULT-VALUE}.")
  double shift = Trainer.DEFAULT_SHIFT;

  @Override
  void run(Console console) {
    input.files().forEach(file -> OutputFile.requireOther(out, file));
    Layout layout = input.firstLayout();
    List<String> labels = classes.stream().map(label -> Stimulus.canonical(label.strip())).toList();
    List<Channel> picked =
        Arrays.stream(
                ChannelChoice.pick(
                    layout,
                    channels.stream().map(String::strip).toList(),
                    input.files().get(0).toString()))
            .mapToObj(layout.channels()::get)
            .toList();
    List<Channel> brain =
        picked.stream()
            .filter(channel -> !channels.isEmpty() || !BODY.contains(channel.type()))
            .toList();
    Trainer trainer =
        new Trainer(brain.isEmpty() ? picked : brain, layout.sfreq(), labels, band, trial, shift);
    try (OutputFile target = OutputFile.ofArchive(out)) {
      Stimuli.requireLabels(
          "--classes",
          labels,
          input.cut(
              trainer.shape(), console, (file, stimulus, values) -> trainer.add(stimulus, values)));
      Trainer.Trained trained = trainer.train(share -> console.progress("training", share));
      target.write(DecoderFile.encode(trained.decoder()));
      target.commit();
      console.result(DecoderText.of(trained));
    }
  }
}
