package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.RuleOptions;
import io.neurodrip.cli.options.TrialFiles;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.DecisionRules;
import io.neurodrip.core.decoding.DecoderRecipe;
import io.neurodrip.core.decoding.Trainer;
import io.neurodrip.core.decoding.TrainingSet;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.ModelText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description =
        "Trains a decoder of single trials: on files, or with --kafka on a running recording.")
public final class TrainCommand extends Subcommand {
  @Mixin TrialFiles input;

  @Option(
      names = "--classes",
      split = ",",
      paramLabel = "LABEL",
      description =
          "Two or more labels; of two, the second is the positive class. Without them, flicker needs no training, and --kind rhythm with --every follows the power of --trial-band.")
  List<String> classes = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "F.npz",
      description = "The decoder to write. Needed with files.")
  @Nullable Path out;

  @Option(
      names = "--kind",
      paramLabel = "evoked|rhythm",
      description = "What tells the classes apart. Default: evoked, or rhythm with --frequencies.")
  DecoderRecipe.@Nullable Kind kind;

  @Option(
      names = "--frequencies",
      split = ",",
      paramLabel = "HZ",
      description = "Those of the flickering targets.")
  List<Double> frequencies = new ArrayList<>();

  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "NAME",
      description = "By name or type. Default: those of brain signal.")
  List<String> channels = new ArrayList<>();

  @Option(
      names = "--trial",
      paramLabel = "A,B",
      description =
          "The time after a stimulus that is looked at. Default: 0,0.8; for rhythms 0.5,3.5; for flicker 1,5.")
  @Nullable Span trial;

  @Option(
      names = "--trial-band",
      paramLabel = "LOW,HIGH",
      description =
          "Pass band in Hz. Default: 1,20; for rhythms 8,30; for flicker, around the frequencies.")
  @Nullable Band band;

  @Option(
      names = "--max-shift",
      paramLabel = "S",
      description =
          "The largest delay of an evoked response to try, either way. Default: ${DEFAULT-VALUE}.")
  double shift = Trainer.DEFAULT_SHIFT;

  @Mixin RuleOptions rules;
  @Mixin StreamTraining live;

  @Override
  void run(Console console) throws InterruptedException {
    if (input.isEmpty() && input.pools()) {
      throw new BadInputException(
          "a running recording has the labels that the job gives it; give --label to serve");
    }
    if (out == null && !input.isEmpty()) {
      throw new BadInputException("give the decoder's file with --out F.npz");
    }
    if (out != null && !input.isEmpty()) {
      input.files().forEach(file -> OutputFile.requireOther(Objects.requireNonNull(out), file));
    }
    try (OutputFile target = out == null ? null : OutputFile.ofArchive(out)) {
      Consumer<byte[]> save =
          archive -> {
            if (target != null) {
              target.write(archive);
              target.commit();
            }
          };
      if (input.isEmpty()) {
        live.run(this::recipe, save, console);
      } else {
        TrainingSet.Outcome outcome = onFiles(recipe(), console);
        save.accept(ModelFile.encode(outcome.model()));
        console.result(ModelText.of(outcome));
      }
    }
  }

  private DecoderRecipe recipe() {
    var usual = frequencies.isEmpty() ? DecoderRecipe.Kind.EVOKED : DecoderRecipe.Kind.RHYTHM;
    DecoderRecipe.Kind chosen = Objects.requireNonNullElse(kind, usual);
    DecisionRules ruled = rules.over(DecisionRules.DEFAULTS);
    return new DecoderRecipe(chosen, classes, frequencies, channels, trial, band, shift, ruled);
  }

  private TrainingSet.Outcome onFiles(DecoderRecipe recipe, Console console) {
    TrainingSet trials =
        new TrainingSet(
            recipe, input.firstLayout(), input.files().get(0).toString(), input.montage());
    if (!recipe.classes().isEmpty()) {
      List<Stimulus> all =
          input.cut(
              trials.shape,
              console,
              (stimuli, duration) -> {
                trials.nextRecording();
                return stimuli;
              },
              (file, stimulus, values) -> trials.add(stimulus, values));
      Stimuli.requireLabels("--classes", recipe.classes(), all);
    }
    return trials.training(share -> console.progress("training", share)).get();
  }
}
