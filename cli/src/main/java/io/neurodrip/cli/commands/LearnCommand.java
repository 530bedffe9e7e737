package io.neurodrip.cli.commands;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.cli.options.CodingOptions;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.Converters;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.LearningOptions;
import io.neurodrip.cli.options.MontageOptions;
import io.neurodrip.cli.options.RateOption;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.DictionaryText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "learn", description = "Learns a dictionary from one or more recordings.")
public final class LearnCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "The recordings. Their common channels are used.")
  List<Path> files;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.npz",
      description = "The dictionary to write.")
  Path out;

  @Option(
      names = "--until",
      paramLabel = "S",
      description = "Learns only from each recording's first seconds.")
  double until = Double.POSITIVE_INFINITY;

  @Option(
      names = "--example",
      paramLabel = "NAME=S,S",
      description =
          "Adds an atom of that name, for the waveform at those times of the first file. May be repeated.")
  List<String> examples = new ArrayList<>();

  @Mixin LearningOptions learning;
  @Mixin RateOption rate;
  @Mixin EventsOption events;
  @Mixin MontageOptions montage;
  @Mixin CodingOptions coding;

  @Override
  void run(Console console) {
    if (!(until > 0)) {
      throw new BadInputException("--until must be above 0, not " + plain(until));
    }
    events.checkFor(files);
    LearningSettings settings = learning.settings();
    Map<String, Layout> layouts = new LinkedHashMap<>();
    for (Path file : files) {
      OutputFile.requireOther(out, file);
      try (Recording recording = montage.of(rate.open(file, notice -> {}), file)) {
        layouts.put(file.toString(), recording.layout());
      }
    }
    Learner learner = new Learner(layouts, settings, coding.settings());
    try (OutputFile target = OutputFile.ofArchive(out)) {
      files.forEach(file -> feed(file, learner, !settings.seeded().isEmpty(), console));
      Learner.Learned learned = learner.learn(true, share -> console.progress("learning", share));
      target.write(
          DictionaryFile.encode(learned.dictionary().withMontage(montage.montage().words())));
      target.commit();
      console.result(DictionaryText.of(learned));
    }
  }

  /** The examples, as times with names, in a file that is read up to an end. */
  private List<Stimulus> examples(double end) {
    List<Stimulus> all = new ArrayList<>();
    for (String typed : examples) {
      int equals = typed.lastIndexOf('=');
      if (equals < 0) {
        throw new BadInputException(
            "--example is NAME=S,S such as spindle=282.6,312.4, not '" + typed + "'");
      }
      for (String time : typed.substring(equals + 1).split(",", -1)) {
        Instruction.Teach one =
            new Instruction.Teach(typed.substring(0, equals), Converters.number(time));
        if (one.onset() >= end) {
          throw new BadInputException(
              "the example at %s s is past the %s s that are learned from"
                  .formatted(plain(one.onset()), plain(end)));
        }
        all.add(new Stimulus(one.onset(), one.name()));
      }
    }
    return all;
  }

  private void feed(Path file, Learner learner, boolean seeds, Console console) {
    try (Recording recording =
        montage.of(rate.open(file, coding.settings().raw(), console::notice), file)) {
      Layout layout = recording.layout();
      double wanted = Math.ceil(until * layout.sfreq());
      long end = (long) Math.min((double) recording.samples(), wanted);
      List<Stimulus> stimuli =
          seeds || events.isGiven() ? events.stimuli(recording, console) : List.of();
      Consumer<Block> teach =
          learner.begin(
              layout,
              stimuli,
              file.equals(files.get(0)) ? examples((double) end / layout.sfreq()) : List.of());
      recording.forEachBlock(
          end,
          block -> {
            teach.accept(block);
            console.progress("reading", (double) block.end() / (double) end);
          });
    }
  }
}
