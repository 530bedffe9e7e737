package io.neurodrip.connectors.numpy;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.Classifier;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.Shifts;
import io.neurodrip.core.decoding.Whitening;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.TrialShape;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A decoder of two evoked classes as a {@code .npz}. */
public final class DecoderFile {
  private static final int VERSION = 1;

  /** That of the other kinds. */
  private static final int NEWEST = 2;

  private static final String USUAL = "usual_power";
  private static final String PLAIN = "plain_";

  private DecoderFile() {}

  public static Decoder read(Path file) {
    return decode(NpzReader.bytesOf(file), file.toString());
  }

  /** Whether an archive is meant as a decoder, and not as a dictionary. */
  public static boolean isOne(byte[] archive, String name) {
    return new NpzReader(archive, name).has("classes");
  }

  /** Reads an archive in memory; {@code name} is for errors. */
  public static Decoder decode(byte[] archive, String name) {
    NpzReader arrays = new NpzReader(archive, name);
    if (!arrays.has("classes")) {
      throw new BadInputException(name + " is no decoder; make one with neurodrip train");
    }
    if (arrays.number("format_version") == NEWEST) {
      throw new BadInputException(
          name + " decodes rhythms or more than two classes, and this needs two evoked ones");
    }
    if (arrays.number("format_version") > NEWEST) {
      throw new BadInputException(
          name
              + " has format version "
              + BadInputException.plain(arrays.number("format_version"))
              + ", which needs a newer neurodrip");
    }
    List<String> channels = arrays.texts("ch_names");
    List<String> classes = arrays.texts("classes");
    double[] band = arrays.numbers("band");
    long[] sizes = arrays.header("templates").shape();
    double margin = arrays.number("margin");
    require(
        classes.size() == 2
            && !classes.contains("")
            && band.length == 2
            && sizes.length == 3
            && sizes[2] >= 1
            && sizes[2] <= channels.size()
            && margin >= 0
            && margin < 1e5,
        name);
    TrialShape shape =
        new TrialShape(
            channels,
            new Band(band[0], band[1]),
            arrays.number("sfreq"),
            arrays.number("start"),
            (int) (sizes[1] + 2 * Math.floor(margin)));
    Whitening whitening =
        new Whitening(
            rows(arrays, "whitening", (int) sizes[2], 1, channels.size(), channels.size(), name));
    List<Classifier> both =
        Stream.of("", PLAIN)
            .map(
                prefix -> {
                  double[] rule = arrays.numbers(prefix + "rule");
                  require(
                      rule.length == 5
                          && Arrays.stream(rule).allMatch(Double::isFinite)
                          && rule[0] >= 0
                          && rule[0] <= margin
                          && rule[2] > 0,
                      name);
                  double usual =
                      arrays.has(prefix + USUAL)
                          ? arrays.number(prefix + USUAL)
                          : Double.POSITIVE_INFINITY;
                  require(usual > 0, name);
                  return new Classifier(
                      new Shifts(whitening.width(), (int) sizes[1], (int) margin, (int) rule[0]),
                      rows(
                          arrays,
                          prefix + "templates",
                          2,
                          (int) sizes[1],
                          (int) sizes[2],
                          whitening.width(),
                          name),
                      Arrays.copyOfRange(rule, 3, 5),
                      rule[1],
                      rule[2],
                      usual);
                })
            .toList();
    return new Decoder(
        shape, classes, whitening, arrays.number("loudest"), both.get(0), both.get(1));
  }

  private static void require(boolean holds, String name) {
    if (!holds) {
      throw new BadInputException(name + " is damaged: its arrays do not fit each other");
    }
  }

  /** An array of count × length × columns, with the columns padded to a width. */
  private static float[][] rows(
      NpzReader arrays, String key, int count, int length, int columns, int width, String name) {
    double[] values = arrays.numbers(key);
    require(
        length > 0
            && values.length == (long) count * length * columns
            && Arrays.stream(values).allMatch(value -> Math.abs(value) < 1e30),
        name);
    float[][] rows = new float[count][length * width];
    for (int i = 0; i < values.length; i++) {
      rows[i / columns / length][i / columns % length * width + i % columns] = (float) values[i];
    }
    return rows;
  }

  public static byte[] encode(Decoder decoder) {
    TrialShape shape = decoder.shape();
    int components = decoder.whitening().rows().length;
    NpzWriter arrays =
        new NpzWriter()
            .number("format_version", VERSION)
            .texts("classes", decoder.classes())
            .texts("ch_names", shape.channels())
            .numbers("band", new double[] {shape.band().low(), shape.band().high()})
            .number("sfreq", shape.sfreq())
            .number("start", shape.start())
            .number("margin", decoder.latent().shifts().margin())
            .number("loudest", decoder.loudest())
            .floats(
                "whitening",
                List.of(decoder.whitening().rows()),
                components,
                shape.channels().size());
    add(arrays, "", decoder.latent(), components);
    add(arrays, PLAIN, decoder.plain(), components);
    return arrays.toBytes();
  }

  private static void add(NpzWriter arrays, String prefix, Classifier classifier, int components) {
    Shifts shifts = classifier.shifts();
    if (Double.isFinite(classifier.usualPower())) {
      arrays.number(prefix + USUAL, classifier.usualPower());
    }
    arrays
        .floats(
            prefix + "templates",
            Arrays.stream(classifier.templates())
                .flatMap(
                    template ->
                        IntStream.range(0, shifts.length())
                            .mapToObj(
                                t ->
                                    Arrays.copyOfRange(
                                        template,
                                        t * shifts.width(),
                                        t * shifts.width() + components)))
                .toList(),
            2,
            shifts.length(),
            components)
        .numbers(
            prefix + "rule",
            new double[] {
              shifts.reach(),
              classifier.threshold(),
              classifier.spread(),
              classifier.centres()[0],
              classifier.centres()[1]
            });
  }
}
