package io.neurodrip.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.cli.cohort.internal.PersonQueue;
import io.neurodrip.cli.cohort.internal.PersonStudy;
import io.neurodrip.cli.options.CodingOptions;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.LearningOptions;
import io.neurodrip.cli.options.MontageOptions;
import io.neurodrip.cli.options.RateOption;
import io.neurodrip.cli.options.internal.OriginOption;
import io.neurodrip.cli.options.internal.TypedNames;
import io.neurodrip.connectors.cohort.internal.CohortTables;
import io.neurodrip.connectors.cohort.internal.PersonFolder;
import io.neurodrip.connectors.cohort.internal.Roster;
import io.neurodrip.connectors.cohort.internal.TidyTable;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.cohort.internal.Coded;
import io.neurodrip.core.cohort.internal.CohortSettings;
import io.neurodrip.core.cohort.internal.Population;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.internal.CohortText;
import io.neurodrip.monitoring.view.internal.CohortView;
import io.neurodrip.monitoring.web.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "cohort",
    description =
        "Studies a population: its common atoms, their places, their relation to a task, and their trends.")
public final class CohortCommand extends Subcommand {
  /** These leave each person's own results as they are. */
  private static final Set<String> OF_THE_WHOLE =
      Set.of("task", "covariates", "drivers", "periods", "support", "similarity", "config");

  @Parameters(
      paramLabel = "FOLDER",
      description =
          "A BIDS folder with participants.tsv, or a table with a column file and any covariates.")
  Path input;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Folder for the results. A study that was stopped goes on from it.")
  Path out;

  @Option(
      names = "--task",
      paramLabel = "NAME",
      description = "The BIDS task to study. Default: all recordings.")
  String task = "";

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "COLUMN",
      description = "Columns to regress on. Default: all numeric ones.")
  List<String> covariates = new ArrayList<>();

  @Option(
      names = "--drivers",
      split = ",",
      paramLabel = "LABEL",
      description = "Labels of the task's events. Default: all.")
  List<String> drivers = new ArrayList<>();

  @Option(
      names = "--periods",
      paramLabel = "A,B,C,D",
      description = "Edges of before, during and after an event.%nDefault: -1.25,-0.25,0.25,1.25.")
  Periods periods = Periods.DEFAULT;

  @Option(
      names = "--support",
      paramLabel = "A,B",
      description = "Delays at which a latency is sought. Default: 0.03,0.8.")
  Support support = Support.DEFAULT;

  @Option(
      names = "--similarity",
      paramLabel = "R",
      description =
          "Spatial and temporal correlation that a group needs. Default: ${DEFAULT-VALUE}.")
  double similarity = Clustering.DEFAULT_SIMILARITY;

  @Mixin OriginOption origin;
  @Mixin LearningOptions learning;
  @Mixin RateOption rate;
  @Mixin EventsOption events;
  @Mixin MontageOptions montage;
  @Mixin CodingOptions coding;

  @Override
  void run(Console console) {
    if (events.isGiven()) {
      throw new BadInputException(
          "--events belongs to one recording; name each one's in a column events of the table");
    }
    Clustering.checkSimilarity(similarity);
    var unusedOrigin = origin.applyTo(Geometry.NONE);
    var unusedMontage = montage.montage();
    CohortSettings settings =
        new CohortSettings(
            similarity,
            TypedNames.of(drivers).stream().map(Stimulus::canonical).toList(),
            periods,
            support);
    Roster roster = Roster.read(input, task.strip().replaceFirst("^task-", ""), console::notice);
    Map<String, Map<String, Double>> chosen = roster.chosen(TypedNames.of(covariates));
    CohortTables.NAMES.forEach(name -> OutputFile.requireOther(out.resolve(name + ".tsv"), input));
    new OutputFile(out.resolve("report.html")).close();

    Map<String, String> personal = new TreeMap<>(settingsUsed());
    personal.keySet().removeAll(OF_THE_WHOLE);
    PersonQueue queue =
        new PersonQueue(
            new PersonStudy(
                learning.settings(), coding.settings(), rate, events, montage, origin, console),
            out,
            Arrays.toString(spec.root().version()) + personal);
    queue.run(roster.people());
    if (queue.done.isEmpty()) {
      throw new BadInputException(
          "none of the "
              + roster.people().size()
              + " people could be studied; the lines above say why");
    }

    Set<String> labels = ConcurrentHashMap.newKeySet();
    Population population =
        Population.of(
            queue.done.values().stream().map(PersonFolder.Done::member).toList(),
            person -> {
              Coded coded = new PersonFolder(out, person.id()).events();
              coded.stimuli().forEach(stimulus -> labels.add(stimulus.label()));
              return coded;
            },
            chosen,
            settings,
            share -> console.progress("comparing people", share));
    if (labels.isEmpty() && !settings.drivers().isEmpty()) {
      throw new BadInputException(
          "--drivers names labels, but no recording has events; name each one's table in a column events");
    }
    Stimuli.requireLabels(
        "--drivers",
        settings.drivers(),
        labels.stream().map(label -> new Stimulus(0, label)).toList());
    population.leftOut().forEach((id, reason) -> console.notice(id + " is left out: it " + reason));
    console.result(write(population, roster, queue));
    console.notice("the results are in " + out + "; open " + out.resolve("report.html"));
  }

  /** Returns the summary. */
  private String write(Population population, Roster roster, PersonQueue queue) {
    List<TidyTable> tables = CohortTables.of(population, roster, queue.done, queue.failures);
    tables.forEach(table -> table.write(out));
    Dictionary dictionary = population.dictionary();
    DictionaryFile.write(out.resolve("dictionary.npz"), dictionary);
    List<Channel> channels =
        dictionary.channelNames().stream()
            .map(
                name ->
                    queue.done.values().stream()
                        .flatMap(person -> person.channels().stream())
                        .filter(channel -> channel.name().equals(name))
                        .findFirst()
                        .orElseThrow())
            .toList();
    String summary = CohortText.of(population, roster.people().size());
    OutputFile.write(
        out.resolve("report.html"),
        Report.ofCohort(
                String.valueOf(input.toAbsolutePath().normalize().getFileName()),
                summary,
                CohortView.of(population, tables, channels, periods, settingsUsed()))
            .getBytes(UTF_8));
    return summary;
  }
}
