package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.RuleOptions;
import io.neurodrip.cli.options.TrialFiles;
import io.neurodrip.connectors.wire.DecoderRecords;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.Scorer;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.ModelText;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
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

  @Mixin RuleOptions rules;

  /** The stimuli of the file in hand that no decision has reached yet. */
  private final Deque<Stimulus> coming = new ArrayDeque<>();

  private Scorer.@Nullable Run run;

  @Override
  void run(Console console) {
    DecoderModel model = rules.read(decoderFile);
    String id = model.scorer().id();
    List<DecoderModel.Verdict> scored = new ArrayList<>();
    ArrayNode records = Json.object().putArray("decisions");
    input.cutWith(
        (file, layout) -> {
          TrialCutter cutter = model.newCutter(file.toString(), layout, input.montage(), null);
          run = model.newRun(cutter, notice -> console.notice(file + ": " + notice));
          return cutter;
        },
        console,
        (stimuli, duration) -> begin(model, stimuli, duration),
        (file, moment, trial) -> {
          DecoderModel.Verdict verdict = model.decide(Objects.requireNonNull(run), moment, trial);
          records.add(
              DecoderRecords.of(verdict, model.scorer().classes(), id)
                  .put("file", String.valueOf(file.getFileName())));
          while (!coming.isEmpty() && coming.element().onset() <= moment.onset()) {
            scored.add(verdict.of(coming.remove()));
          }
        });
    if (records.isEmpty()) {
      throw new BadInputException("there are no stimuli to decide; give them with --events");
    }
    if (json) {
      console.result(ModelText.json(model, scored).set("decisions", records) + "\n");
    } else {
      String windows =
          records.size()
              + " windows. A stimulus is judged by the first that is not before its trial.\n";
      console.result((model.rules().isContinuous() ? windows : "") + ModelText.of(model, scored));
    }
  }

  /** Begins a file, and returns the moments to decide. */
  private List<Stimulus> begin(DecoderModel model, List<Stimulus> stimuli, double duration) {

    coming.clear();
    coming.addAll(stimuli);
    return !model.rules().isContinuous()
        ? stimuli
        : LongStream.rangeClosed(model.firstWindow(0), (long) (duration / model.rules().every()))
            .mapToObj(model::window)
            .toList();
  }
}
