package io.neurodrip.connectors.numpy.internal;

import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.numpy.NpzReader;
import io.neurodrip.connectors.numpy.NpzWriter;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.internal.DecisionRules;
import io.neurodrip.core.decoding.internal.DecoderModel;
import io.neurodrip.core.decoding.internal.EvokedScorer;
import io.neurodrip.core.decoding.internal.RhythmScorer;
import io.neurodrip.core.decoding.internal.RhythmWeights;
import io.neurodrip.core.decoding.internal.Rhythms;
import io.neurodrip.core.decoding.internal.Scorer;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.TrialShape;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A decoder of any kind as a {@code .npz}. One of two evoked classes is a {@link DecoderFile} with
 * a few more arrays, so earlier releases still read it. The others have format version 2.
 */
public final class ModelFile {
  private static final int VERSION = 2;
  private static final String RULES = "decision_rules";
  private static final String SEPARATIONS = "separations";

  private ModelFile() {}

  public static DecoderModel read(Path file) {
    return decode(NpzReader.bytesOf(file), file.toString());
  }

  /** Reads an archive in memory; {@code name} is for errors. */
  public static DecoderModel decode(byte[] archive, String name) {
    NpzReader arrays = new NpzReader(archive, name);
    Scorer scorer;
    if (!arrays.has("classes") || arrays.number("format_version") != VERSION) {
      Decoder pair = DecoderFile.decode(archive, name);
      scorer =
          new EvokedScorer(
              pair.classes(),
              List.of(pair),
              arrays.has(SEPARATIONS)
                  ? numbers(arrays, SEPARATIONS, 1, name)
                  : new double[] {EvokedScorer.UNKNOWN_SEPARATION});
    } else {
      List<String> classes = arrays.texts("classes");
      require(classes.size() >= 2 && !classes.contains(""), name);
      scorer =
          arrays.has("references") ? rhythm(arrays, classes, name) : evoked(arrays, classes, name);
    }
    double[] rules = arrays.has(RULES) ? numbers(arrays, RULES, 3, name) : null;
    return new DecoderModel(
        scorer,
        rules == null ? DecisionRules.DEFAULTS : new DecisionRules(rules[0], rules[1], rules[2]));
  }

  private static EvokedScorer evoked(NpzReader arrays, List<String> classes, String name) {
    List<Decoder> parts =
        IntStream.range(0, classes.size())
            .mapToObj(
                k ->
                    DecoderFile.decode(
                        new NpzWriter().include(arrays, part(k), "").toBytes(), name))
            .toList();
    require(parts.size() > 2 && parts.stream().map(Decoder::shape).distinct().count() == 1, name);
    return new EvokedScorer(classes, parts, numbers(arrays, SEPARATIONS, parts.size(), name));
  }

  private static RhythmScorer rhythm(NpzReader arrays, List<String> classes, String name) {
    double[] band = numbers(arrays, "band", 2, name);
    Rhythms rhythms =
        new Rhythms(
            new TrialShape(
                arrays.texts("ch_names"),
                new Band(band[0], band[1]),
                arrays.number("sfreq"),
                arrays.number("start"),
                (int) arrays.number("length")),
            arrays.has("frequencies") ? arrays.numbers("frequencies") : new double[0],
            arrays.numbers("edges"));
    int entries = arrays.texts("ch_names").size() * arrays.texts("ch_names").size();
    int own = rhythms.bandsPerClass();
    int[] firstBands =
        Arrays.stream(numbers(arrays, "first_bands", classes.size(), name))
            .mapToInt(first -> (int) first)
            .toArray();
    require(Arrays.stream(firstBands).allMatch(first -> first <= rhythms.bands() - own), name);
    double[][] weights =
        split(numbers(arrays, "weights", classes.size() * own * entries, name), entries);
    return new RhythmScorer(
        classes,
        rhythms,
        split(numbers(arrays, "references", rhythms.bands() * entries, name), entries),
        new RhythmWeights(
            firstBands,
            IntStream.range(0, classes.size())
                .mapToObj(k -> Arrays.copyOfRange(weights, k * own, (k + 1) * own))
                .toArray(double[][][]::new),
            numbers(arrays, "biases", classes.size(), name)));
  }

  private static double[][] split(double[] values, int size) {
    return IntStream.range(0, values.length / size)
        .mapToObj(i -> Arrays.copyOfRange(values, i * size, (i + 1) * size))
        .toArray(double[][]::new);
  }

  private static double[] numbers(NpzReader arrays, String key, int count, String name) {
    double[] values = arrays.numbers(key);
    require(values.length == count && Arrays.stream(values).allMatch(Double::isFinite), name);
    return values;
  }

  private static void require(boolean holds, String name) {
    if (!holds) {
      throw new BadInputException(name + " is damaged: its arrays do not fit each other");
    }
  }

  public static byte[] encode(DecoderModel model) {
    DecisionRules rules = model.rules();
    return (model.scorer() instanceof EvokedScorer evoked
            ? arrays(evoked)
            : arrays((RhythmScorer) model.scorer()))
        .numbers(RULES, new double[] {rules.every(), rules.confidence(), rules.certainty()})
        .toBytes();
  }

  private static NpzWriter head(Scorer scorer) {
    return new NpzWriter().number("format_version", VERSION).texts("classes", scorer.classes());
  }

  private static NpzWriter arrays(EvokedScorer scorer) {
    boolean isPair = scorer.parts().size() == 1;
    NpzWriter arrays = isPair ? new NpzWriter() : head(scorer);
    for (int k = 0; k < scorer.parts().size(); k++) {
      arrays.include(
          new NpzReader(DecoderFile.encode(scorer.parts().get(k)), "the decoder"),
          "",
          isPair ? "" : part(k));
    }
    return arrays.numbers(SEPARATIONS, scorer.separations());
  }

  private static String part(int kind) {
    return "class" + kind + "_";
  }

  private static NpzWriter arrays(RhythmScorer scorer) {
    TrialShape shape = scorer.shape();
    NpzWriter arrays = head(scorer);
    if (scorer.rhythms().frequencies().length > 0) {
      arrays.numbers("frequencies", scorer.rhythms().frequencies());
    }
    return arrays
        .texts("ch_names", shape.channels())
        .numbers("band", new double[] {shape.band().low(), shape.band().high()})
        .number("sfreq", shape.sfreq())
        .number("start", shape.start())
        .number("length", shape.length())
        .numbers("edges", scorer.rhythms().edges())
        .numbers(
            "references",
            Arrays.stream(scorer.references()).flatMapToDouble(Arrays::stream).toArray())
        .numbers(
            "first_bands", Arrays.stream(scorer.weights().firstBands()).asDoubleStream().toArray())
        .numbers(
            "weights",
            Arrays.stream(scorer.weights().weights())
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .toArray())
        .numbers("biases", scorer.weights().biases());
  }
}
