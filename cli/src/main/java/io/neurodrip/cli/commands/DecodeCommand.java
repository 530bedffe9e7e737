package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.TrialFiles;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.wire.EpochRecords;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.monitoring.text.DecoderText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "decode", description = "Scores every trial of some recordings, as the job would.")
public final class DecodeCommand extends Subcommand {
  @Mixin TrialFiles input;

  @Option(
      names = "--decoder",
      required = true,
      paramLabel = "F.npz",
      description = "As made by train.")
  Path decoderFile;

  @Option(names = "--json", description = "Prints the figures and every decision as JSON.")
  boolean json;

  @Override
  void run(Console console) {
    Decoder decoder = DecoderFile.read(decoderFile);
    String id = decoder.id();
    List<Decoder.Decision> decisions = new ArrayList<>();
    ArrayNode records = Json.object().putArray("decisions");
    input.cut(
        decoder.shape(),
        console,
        (file, stimulus, trial) -> {
          Decoder.Decision decision = decoder.decide(stimulus, trial);
          decisions.add(decision);
          records.add(
              EpochRecords.of(decision, id).put("file", String.valueOf(file.getFileName())));
        });
    if (decisions.isEmpty()) {
      throw new BadInputException("there are no stimuli to decide; give them with --events");
    }
    console.result(
        json
            ? DecoderText.json(decoder, decisions).set("decisions", records) + "\n"
            : DecoderText.of(decoder, decisions));
  }
}
