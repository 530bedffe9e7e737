package io.neurodrip.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.cli.cohort.PersonQueue;
import io.neurodrip.cli.cohort.PersonStudy;
import io.neurodrip.cli.options.CodingOptions;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.LearningOptions;
import io.neurodrip.cli.options.MontageOptions;
import io.neurodrip.cli.options.OriginOption;
import io.neurodrip.cli.options.RateOption;
import io.neurodrip.cli.options.TaskOptions;
import io.neurodrip.cli.options.TypedNames;
import io.neurodrip.connectors.cohort.CohortTables;
import io.neurodrip.connectors.cohort.PersonFolder;
import io.neurodrip.connectors.cohort.Roster;
import io.neurodrip.connectors.cohort.TidyTable;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.cohort.Coded;
import io.neurodrip.core.cohort.CohortSettings;
import io.neurodrip.core.cohort.Population;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.CohortText;
import io.neurodrip.monitoring.view.CohortView;
import io.neurodrip.monitoring.web.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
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
  /**
   * The options that concern only the whole cohort, so that changing them repeats no person's work.
   */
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

  @Mixin TaskOptions stimuli;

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
        new CohortSettings(similarity, stimuli.drivers(), stimuli.periods, stimuli.support);
    Roster roster = Roster.read(input, task.strip().replaceFirst("^task-", ""), console::notice);
    Map<String, Map<String, Double>> chosen = roster.chosen(TypedNames.of(covariates));
    CohortTables.names()
        .forEach(name -> OutputFile.requireOther(out.resolve(name + ".tsv"), input));
    new OutputFile(out.resolve("report.html")).close();

    Map<String, String> personal = new TreeMap<>(settingsUsed());
    personal.keySet().removeAll(OF_THE_WHOLE);
    PersonStudy study =
        new PersonStudy(
            learning.settings(false), coding.settings(), rate, events, montage, origin, console);
    PersonQueue queue =
        new PersonQueue(study, out, Arrays.toString(spec.root().version()) + personal);
    queue.run(roster.people());
    if (queue.done.isEmpty()) {
      throw new BadInputException(
          "none of the %s people could be studied; the lines above say why"
              .formatted(roster.people().size()));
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
    List<Stimulus> oneOfEach = labels.stream().map(label -> new Stimulus(0, label)).toList();
    Stimuli.requireLabels("--drivers", settings.drivers(), oneOfEach);
    population.leftOut().forEach((id, reason) -> console.notice(id + " is left out: it " + reason));
    console.result(write(population, roster, queue));
    console.notice("the results are in " + out + "; open " + out.resolve("report.html"));
  }

  /** Writes the tables, the dictionary and the report, and returns the summary's text. */
  private String write(Population population, Roster roster, PersonQueue queue) {
    List<TidyTable> tables = new CohortTables(population, roster, queue.done, queue.failures).all();
    tables.forEach(table -> table.write(out));
    Dictionary dictionary = population.dictionary();
    DictionaryFile.write(out.resolve("dictionary.npz"), dictionary);
    Map<String, Channel> byName = new HashMap<>();
    for (PersonFolder.Done person : queue.done.values()) {
      person.channels().forEach(channel -> byName.putIfAbsent(channel.name(), channel));
    }
    List<Channel> channels = dictionary.channelNames().stream().map(byName::get).toList();
    String summary = CohortText.of(population, roster.people().size());
    String title = String.valueOf(input.toAbsolutePath().normalize().getFileName());
    var view = CohortView.of(population, tables, channels, stimuli.periods, settingsUsed());
    String report = Report.ofCohort(title, summary, view);
    OutputFile.write(out.resolve("report.html"), report.getBytes(UTF_8));
    return summary;
  }
}
