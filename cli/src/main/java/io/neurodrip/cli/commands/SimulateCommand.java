package io.neurodrip.cli.commands;

import static io.neurodrip.core.BadInputException.plain;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.EdfWriter;
import io.neurodrip.connectors.tables.ActivationsTable;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.core.simulation.Source;
import io.neurodrip.core.simulation.Truth;
import io.neurodrip.monitoring.text.Terminal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Writes a simulated recording, its events, its true dictionary and the truth.")
public final class SimulateCommand extends Subcommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Folder for the files.")
  Path out;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same recording. Default: 0.")
  long seed;

  @Option(
      names = "--duration",
      paramLabel = "S",
      description = "Length, rounded up to a second. Default: 300.")
  double duration = 300;

  @Option(
      names = "--sfreq",
      paramLabel = "HZ",
      description = "Sampling rate, a whole number. Default: 256.")
  double sfreq = 256;

  @Option(
      names = "--change",
      paramLabel = "TIME,LABEL,STRENGTH[,SHIFT]",
      description =
          "From TIME on, the response to LABEL (tone or touch) is STRENGTH times as likely and SHIFT later. May be repeated.")
  List<Scenario.Change> changes = new ArrayList<>();

  @Override
  void run(Console console) {
    if (sfreq != Math.rint(sfreq)) {
      throw new BadInputException(
          "--sfreq must be a whole number for a simulation, not " + plain(sfreq));
    }
    requireNothingToLose();
    Scenario scenario = Scenario.ordinary(seed, sfreq, Math.ceil(duration)).withChanges(changes);
    Simulation simulation = new Simulation(scenario);
    Truth truth = simulation.truth();
    EdfWriter.write(
        out.resolve("recording.edf"),
        simulation.layout(),
        (long) scenario.duration(),
        () -> {
          Block second = simulation.read((int) sfreq);
          double share = second == null ? 1 : (double) second.end() / (double) simulation.samples();
          console.progress("simulating", share);
          return second;
        },
        truth.stimuli());
    EventsTable.write(out.resolve("events.tsv"), truth.stimuli());
    DictionaryFile.write(out.resolve("dictionary.npz"), Simulation.dictionary());
    try (ActivationsTable table = new ActivationsTable(out.resolve("true-activations.tsv"))) {
      truth.activations().forEach(table::add);
      table.commit();
    }
    OutputFile.write(
        out.resolve("truth.json"), (describe(scenario).toPrettyString() + "\n").getBytes(UTF_8));
    console.result(
        "Simulated %s s in %s: recording.edf, events.tsv, dictionary.npz, truth.json, true-activations.tsv\n"
            .formatted(plain(scenario.duration()), Terminal.safe(out.toString())));
  }

  /** Real recordings have these names too, so only an earlier simulation is replaced. */
  private void requireNothingToLose() {
    for (String name : List.of("recording.edf", "events.tsv", "dictionary.npz")) {
      if (Files.exists(out.resolve(name)) && !Files.exists(out.resolve("truth.json"))) {
        throw new BadInputException(
            out.resolve(name)
                + " is not from a simulation, and would be lost; choose another --out");
      }
    }
  }

  private static ObjectNode describe(Scenario scenario) {
    ObjectNode truth =
        Json.object()
            .put("seed", scenario.seed())
            .put("sfreq", scenario.sfreq())
            .put("duration", scenario.duration());
    ArrayNode atoms = truth.putArray("atoms");
    Arrays.stream(Source.values()).forEach(source -> atoms.add(source.label()));
    ArrayNode responses = truth.putArray("responses");
    for (Scenario.Link link : Scenario.LINKS) {
      responses
          .addObject()
          .put("label", link.label())
          .put("atom", link.source().atom())
          .put("alpha", link.alpha())
          .put("latency", link.latency())
          .put("jitter", link.jitter());
    }
    return truth.putPOJO("changes", scenario.changes()).putPOJO("artifacts", scenario.artifacts());
  }
}
