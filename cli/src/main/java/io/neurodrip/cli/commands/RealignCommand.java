package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.TrialFiles;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.EvokedScorer;
import io.neurodrip.core.decoding.Realignment;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.monitoring.text.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "realign",
    description =
        "Averages trials with their delays taken out, and tests whether two components share them.")
public final class RealignCommand extends Subcommand {
  private static final double SHARED_NOISE = 0.3;

  @Mixin TrialFiles input;

  @Option(
      names = "--decoder",
      required = true,
      paramLabel = "F.npz",
      description = "As made by train.")
  Path decoderFile;

  @Option(names = "--out", paramLabel = "DIR", description = "Folder for realigned.tsv.")
  @Nullable Path out;

  @Option(
      names = "--pair",
      split = ",",
      paramLabel = "NAME",
      description =
          "Two channels, or with --dictionary two atoms' numbers, to test for shared delays.")
  List<String> pair = new ArrayList<>();

  @Option(
      names = "--dictionary",
      paramLabel = "F.npz",
      description = "Whose atoms' spatial patterns --pair names.")
  @Nullable Path dictionaryFile;

  @Option(
      names = "--permutations",
      paramLabel = "N",
      description = "Of that test. Default: ${DEFAULT-VALUE}.")
  int permutations = 499;

  @Override
  void run(Console console) {
    DecoderModel model = ModelFile.read(decoderFile);
    if (!(model.scorer() instanceof EvokedScorer evoked && evoked.parts().size() == 1)) {
      throw new BadInputException(
          decoderFile
              + " decodes rhythms or more than two classes, and this needs two evoked ones");
    }
    Decoder decoder = evoked.parts().get(0);
    BadInputException.requirePositive("--permutations", permutations);
    if (!pair.isEmpty() && pair.stream().distinct().count() != 2) {
      throw new BadInputException("--pair needs two different components, as A,B");
    }
    List<double[]> components =
        pair.stream().map(name -> component(name.strip(), decoder.shape().channels())).toList();
    Realignment trials = new Realignment(decoder);
    input.cutWith(
        (file, layout) -> model.newCutter(file.toString(), layout, input.montage(), null),
        console,
        (stimuli, duration) -> stimuli,
        (file, stimulus, trial) -> trials.add(stimulus, trial));
    Realignment.Means before = trials.unaligned();
    Realignment.Means after = trials.aligned();
    if (out != null) {
      write(out.resolve("realigned.tsv"), decoder, before, after);
    }
    console.result(
        Terminal.format(
                "%d and %d trials. H1 sharpness of the classes' difference, in SI units:\n\n",
                trials.count(0), trials.count(1))
            + Terminal.table(
                List.of(
                    row("as recorded", before, before),
                    row("realigned", after, before),
                    row("with the delays shuffled", trials.shuffled(), before)))
            + (decoder.latent().shifts().reach() == 0
                ? "\nThis decoder did best with no shifts, so all its delays are 0.\n"
                : ""));
    if (!components.isEmpty()) {
      DoubleConsumer progress = share -> console.progress("permuting", share);
      var sharing = trials.share(components.get(0), components.get(1), permutations, progress);
      console.result(
          Terminal.format(
                  "\nShared delays of %s: p = %.4f, from %d permutations.\n",
                  Terminal.safe(String.join(" and ", pair)), sharing.p(), permutations)
              + (Math.abs(sharing.noiseCorrelation()) > SHARED_NOISE
                  ? Terminal.format(
                      "They correlate at %.2f from trial to trial, which alone can make p small.\n",
                      sharing.noiseCorrelation())
                  : ""));
    }
  }

  private static List<String> row(String name, Realignment.Means means, Realignment.Means before) {
    return List.of(
        name,
        Terminal.format("%.3g", means.sharpness()),
        Terminal.format("%.0f%%", 100 * means.sharpness() / before.sharpness()));
  }

  private double[] component(String name, List<String> channels) {
    int channel = ChannelChoice.find(channels, name);
    if (dictionaryFile == null || !name.matches("\\d{1,6}")) {
      if (channel < 0) {
        throw new BadInputException(
            "--pair names %s, which the decoder lacks (it has %s)"
                .formatted(name, BadInputException.some(channels)));
      }
      return IntStream.range(0, channels.size()).mapToDouble(c -> c == channel ? 1 : 0).toArray();
    }
    Dictionary dictionary = DictionaryFile.read(dictionaryFile);
    Atoms atoms = dictionary.atoms();
    int[] sources = new int[channels.size()];
    if (dictionary.channelNames().isEmpty()) {
      Arrays.setAll(sources, c -> atoms.channels() == sources.length ? c : -1);
    } else {
      Arrays.setAll(sources, c -> ChannelChoice.find(dictionary.channelNames(), channels.get(c)));
    }
    if (Integer.parseInt(name) >= atoms.count()
        || Arrays.stream(sources).allMatch(source -> source < 0)) {
      throw new BadInputException(
          "--pair needs atoms from 0 to %s of a dictionary that has the decoder's channels"
              .formatted(atoms.count() - 1));
    }
    double[][] patterns = new double[atoms.count()][sources.length];
    for (int k = 0; k < patterns.length; k++) {
      float[] u = Motif.of(atoms, k).u();
      Arrays.setAll(patterns[k], c -> sources[c] < 0 ? 0 : u[sources[c]]);
    }
    double[] filter = Realignment.filterOf(patterns, Integer.parseInt(name));
    double[] scale = dictionary.scale();
    Arrays.setAll(
        filter, c -> filter[c] / (sources[c] < 0 || scale.length == 0 ? 1 : scale[sources[c]]));
    return filter;
  }

  private static void write(
      Path file, Decoder decoder, Realignment.Means before, Realignment.Means after) {
    TrialShape shape = decoder.shape();
    int margin = decoder.latent().shifts().margin();
    try (TableWriter table =
        new TableWriter(file, "label", "channel", "time", "recorded", "realigned")) {
      for (int kind = 0; kind < 2; kind++) {
        for (int c = 0; c < shape.channels().size(); c++) {
          for (int t = 0; t < before.byClass()[kind][c].length; t++) {
            double time = Seconds.rounded(shape.start() + (t + margin) / shape.sfreq());
            float recorded = (float) before.byClass()[kind][c][t];
            float realigned = (float) after.byClass()[kind][c][t];
            table.row(
                decoder.classes().get(kind), shape.channels().get(c), time, recorded, realigned);
          }
        }
      }
      table.commit();
    }
  }
}
