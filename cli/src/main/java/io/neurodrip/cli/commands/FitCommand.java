package io.neurodrip.cli.commands;

import static io.neurodrip.core.BadInputException.plain;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.FitOptions;
import io.neurodrip.cli.options.QuestionOptions;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.tables.ActivationsTable;
import io.neurodrip.connectors.tables.Events;
import io.neurodrip.connectors.tables.MasksTable;
import io.neurodrip.connectors.wire.AnswerRecords;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.experiment.Questions;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.LabelPools;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.AnswerText;
import io.neurodrip.monitoring.text.ResponseTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Fits a table of activations to stimuli, once, over the whole recording.")
public final class FitCommand extends Subcommand {
  @Parameters(
      paramLabel = "ACTIVATIONS.tsv",
      description = "A table with the columns onset and atom.")
  Path activationsFile;

  @Option(
      names = "--duration",
      required = true,
      paramLabel = "S",
      description = "Length of the recording.")
  double duration;

  @Mixin EventsOption events;

  @Option(
      names = "--stream",
      paramLabel = "NAME",
      description = "The signal that was coded, if --events is an XDF file.")
  String stream = "";

  @Option(
      names = "--sfreq",
      paramLabel = "HZ",
      description = "The recording's rate, for --onset-unit samples.")
  @Nullable Double sfreq;

  @Option(names = "--masks", paramLabel = "F.tsv", description = "Time that was not observed.")
  @Nullable Path masksFile;

  @Option(
      names = "--dictionary",
      paramLabel = "F.npz",
      description = "Names the atoms, and tells which were made from these stimuli.")
  @Nullable Path dictionaryFile;

  @Option(names = "--json", description = "Prints the fit as one intensities record.")
  boolean json;

  @Mixin FitOptions fit;
  @Mixin QuestionOptions questions;

  @Override
  void run(Console console) {
    BadInputException.requirePositive("--duration", duration);
    FitSettings settings = fit.settings();
    List<Activation> activations = ActivationsTable.read(activationsFile, console::notice);
    Events all = events.events(duration, sfreq == null ? Double.NaN : sfreq, console);
    List<Stimulus> valued = questions.applyTo(all.stimuli(), fit.drivers(), console);
    Stimuli stimuli = Stimuli.of(valued, fit.drivers());
    stimuli.notices().forEach(console::notice);
    List<Mask> masks = new ArrayList<>(all.masks());
    masks.addAll(masksFile == null ? List.of() : MasksTable.read(masksFile, console::notice));
    checkDuration(activations, masks, console);
    ObservedTime observed = new ObservedTime(0, duration, masks);
    Legend legend =
        dictionaryFile == null
            ? Legend.UNKNOWN
            : AtomNames.legend(DictionaryFile.read(dictionaryFile));
    Intensities fitted =
        new IntensityFit(observed, stimuli.all(), settings).fitInParallel(activations, legend);
    ObjectNode answers =
        AnswerRecords.withAtoms(
            Json.object(),
            Questions.ofWhole(
                questions.design(LabelPools.NONE),
                valued,
                fit.drivers(),
                activations,
                observed,
                legend,
                settings.support()));
    if (json) {
      String name = String.valueOf(activationsFile.getFileName());
      byte[] record =
          Json.bytes(
              Results.identified(name + "/summary/0", name, Results.of(fitted).setAll(answers)));
      console.result(new String(record, UTF_8) + "\n");
    } else {
      console.result(ResponseTable.of(fitted) + AnswerText.of(answers));
    }
  }

  private void checkDuration(List<Activation> activations, List<Mask> masks, Console console) {
    DoubleSummaryStatistics inside =
        activations.stream()
            .mapToDouble(Activation::onset)
            .filter(onset -> onset >= 0 && onset <= duration)
            .summaryStatistics();
    if (inside.getCount() < activations.size()) {
      console.notice(
          "left out %s of %s activations, which lie outside 0 to %s s; check --duration"
              .formatted(
                  activations.size() - inside.getCount(), activations.size(), plain(duration)));
    }
    if (inside.getCount() > 0 && inside.getMax() < duration) {
      double empty =
          new ObservedTime(inside.getMax(), duration, masks).total()
              / new ObservedTime(0, duration, masks).total();
      // The chance that events at a steady rate would leave this share of the time empty.
      if (empty > 0.05 && Math.pow(1 - empty, (double) inside.getCount()) < 1e-6) {
        console.notice(
            "the activations end at %s s of %s; check --duration, as time that was not recorded makes every atom look driven"
                .formatted(plain(inside.getMax()), plain(duration)));
      }
    }
  }
}
