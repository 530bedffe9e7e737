package io.neurodrip.connectors.numpy;

import io.neurodrip.core.decoding.DecisionRules;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.EvokedScorer;
import io.neurodrip.core.decoding.RhythmScorer;
import io.neurodrip.core.decoding.RhythmWeights;
import io.neurodrip.core.decoding.Rhythms;
import io.neurodrip.core.decoding.Scorer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A decoder of any kind as a {@code .npz}. One of two evoked classes is a {@link DecoderFile} with
 * a few more arrays, so earlier releases still read it. The others have format version 2.
 */
@API(status = API.Status.INTERNAL)
public final class ModelFile {
  private static final int VERSION = 2;
  private static final String RULES = "decision_rules";
  private static final String USUAL = "usual_covariance";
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
      double[] unknown = {EvokedScorer.UNKNOWN_SEPARATION};
      double[] separations = arrays.has(SEPARATIONS) ? arrays.finite(SEPARATIONS, 1) : unknown;
      scorer = new EvokedScorer(pair.classes(), List.of(pair), separations);
    } else {
      List<String> classes = arrays.texts("classes");
      arrays.require(classes.size() >= 2 && !classes.contains(""));
      scorer = arrays.has("references") ? rhythm(arrays, classes) : evoked(arrays, classes);
    }
    int channels = scorer.shape().channels().size();
    double[] rules = arrays.has(RULES) ? arrays.finite(RULES, 3) : null;
    return new DecoderModel(
        scorer,
        rules == null ? DecisionRules.DEFAULTS : new DecisionRules(rules[0], rules[1], rules[2]),
        arrays.montage(),
        arrays.has(USUAL) ? arrays.finite(USUAL, channels * channels) : new double[0]);
  }

  private static EvokedScorer evoked(NpzReader arrays, List<String> classes) {
    List<Decoder> parts =
        IntStream.range(0, classes.size())
            .mapToObj(k -> new NpzWriter().include(arrays, part(k), "").toBytes())
            .map(part -> DecoderFile.decode(part, arrays.name))
            .toList();
    arrays.require(parts.size() > 2 && parts.stream().map(Decoder::shape).distinct().count() == 1);
    return new EvokedScorer(classes, parts, arrays.finite(SEPARATIONS, parts.size()));
  }

  private static RhythmScorer rhythm(NpzReader arrays, List<String> classes) {

    Rhythms rhythms =
        new Rhythms(
            arrays.trials((int) arrays.number("length")),
            arrays.has("frequencies") ? arrays.numbers("frequencies") : new double[0],
            arrays.numbers("edges"));
    int entries = arrays.texts("ch_names").size() * arrays.texts("ch_names").size();
    int own = rhythms.bandsPerClass();
    int[] firstBands =
        Arrays.stream(arrays.finite("first_bands", classes.size()))
            .mapToInt(first -> (int) first)
            .toArray();
    arrays.require(Arrays.stream(firstBands).allMatch(first -> first <= rhythms.bands() - own));
    double[][] weights = split(arrays.finite("weights", classes.size() * own * entries), entries);
    double[][] references = split(arrays.finite("references", rhythms.bands() * entries), entries);
    double[][][] byClass = new double[classes.size()][][];
    Arrays.setAll(byClass, k -> Arrays.copyOfRange(weights, k * own, (k + 1) * own));
    double[] biases = arrays.finite("biases", classes.size());
    return new RhythmScorer(
        classes, rhythms, references, new RhythmWeights(firstBands, byClass, biases));
  }

  private static double[][] split(double[] values, int size) {
    return IntStream.range(0, values.length / size)
        .mapToObj(i -> Arrays.copyOfRange(values, i * size, (i + 1) * size))
        .toArray(double[][]::new);
  }

  public static byte[] encode(DecoderModel model) {
    DecisionRules rules = model.rules();
    NpzWriter arrays =
        model.scorer() instanceof EvokedScorer evoked
            ? arrays(evoked)
            : arrays((RhythmScorer) model.scorer());
    if (model.usual().length > 0) {
      arrays.numbers(USUAL, model.usual());
    }
    return arrays
        .montage(model.montage())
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
      byte[] archive = DecoderFile.encode(scorer.parts().get(k));
      arrays.include(new NpzReader(archive, "the decoder"), "", isPair ? "" : part(k));
    }
    return arrays.numbers(SEPARATIONS, scorer.separations());
  }

  private static String part(int kind) {
    return "class" + kind + "_";
  }

  private static NpzWriter arrays(RhythmScorer scorer) {
    RhythmWeights weights = scorer.weights();
    NpzWriter arrays = head(scorer);
    if (scorer.rhythms().frequencies().length > 0) {
      arrays.numbers("frequencies", scorer.rhythms().frequencies());
    }
    return arrays
        .trials(scorer.shape())
        .number("length", scorer.shape().length())
        .numbers("edges", scorer.rhythms().edges())
        .numbers("references", flat(Arrays.stream(scorer.references())))
        .numbers("first_bands", Arrays.stream(weights.firstBands()).asDoubleStream().toArray())
        .numbers("weights", flat(Arrays.stream(weights.weights()).flatMap(Arrays::stream)))
        .numbers("biases", weights.biases());
  }

  private static double[] flat(Stream<double[]> rows) {
    return rows.flatMapToDouble(Arrays::stream).toArray();
  }
}
