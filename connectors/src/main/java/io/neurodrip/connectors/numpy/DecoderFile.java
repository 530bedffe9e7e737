package io.neurodrip.connectors.numpy;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.Classifier;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.Shifts;
import io.neurodrip.core.decoding.Whitening;
import io.neurodrip.core.epochs.TrialShape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A decoder of two evoked classes as a {@code .npz}. */
public final class DecoderFile {
  private static final int VERSION = 1;

  /** The format version of the other kinds of decoder, which {@link ModelFile} reads. */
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
    arrays.requireVersion(NEWEST);
    List<String> channels = arrays.texts("ch_names");
    List<String> classes = arrays.texts("classes");

    long[] sizes = arrays.header("templates").shape();
    double margin = arrays.number("margin");
    arrays.require(classes.size() == 2 && !classes.contains(""));
    arrays.require(sizes.length == 3 && sizes[2] >= 1 && sizes[2] <= channels.size());
    arrays.require(margin >= 0 && margin < 1e5);
    TrialShape shape = arrays.trials((int) (sizes[1] + 2 * Math.floor(margin)));
    int components = (int) sizes[2];
    Whitening whitening =
        new Whitening(rows(arrays, "whitening", components, 1, channels.size(), channels.size()));
    Shifts widest = new Shifts(whitening.width(), (int) sizes[1], (int) margin, (int) margin);
    Classifier latent = classifier(arrays, "", widest, components);
    Classifier plain = classifier(arrays, PLAIN, widest, components);
    return new Decoder(shape, classes, whitening, arrays.number("loudest"), latent, plain);
  }

  /** Reads the classifier whose keys have a prefix, and whose shifts lie within the widest. */
  private static Classifier classifier(
      NpzReader arrays, String prefix, Shifts widest, int components) {
    double[] rule = arrays.finite(prefix + "rule", 5);
    double usual =
        arrays.has(prefix + USUAL) ? arrays.number(prefix + USUAL) : Double.POSITIVE_INFINITY;
    arrays.require(rule[0] >= 0 && rule[0] <= widest.reach() && rule[2] > 0 && usual > 0);
    return new Classifier(
        new Shifts(widest.width(), widest.length(), widest.margin(), (int) rule[0]),
        rows(arrays, prefix + "templates", 2, widest.length(), components, widest.width()),
        Arrays.copyOfRange(rule, 3, 5),
        rule[1],
        rule[2],
        usual);
  }

  /** An array of count × length × columns, with the columns padded to a width. */
  private static float[][] rows(
      NpzReader arrays, String key, int count, int length, int columns, int width) {
    double[] values = arrays.numbers(key);
    arrays.require(length > 0 && values.length == (long) count * length * columns);
    arrays.require(Arrays.stream(values).allMatch(value -> Math.abs(value) < 1e30));
    float[][] rows = new float[count][length * width];
    for (int i = 0; i < values.length; i++) {
      rows[i / columns / length][i / columns % length * width + i % columns] = (float) values[i];
    }
    return rows;
  }

  public static byte[] encode(Decoder decoder) {
    TrialShape shape = decoder.shape();
    List<float[]> whitening = List.of(decoder.whitening().rows());
    int components = whitening.size();
    NpzWriter arrays =
        new NpzWriter()
            .number("format_version", VERSION)
            .texts("classes", decoder.classes())
            .trials(shape)
            .number("margin", decoder.latent().shifts().margin())
            .number("loudest", decoder.loudest())
            .floats("whitening", whitening, components, shape.channels().size());
    add(arrays, "", decoder.latent(), components);
    add(arrays, PLAIN, decoder.plain(), components);
    return arrays.toBytes();
  }

  private static void add(NpzWriter arrays, String prefix, Classifier classifier, int components) {
    Shifts shifts = classifier.shifts();
    if (Double.isFinite(classifier.usualPower())) {
      arrays.number(prefix + USUAL, classifier.usualPower());
    }
    List<float[]> rows = new ArrayList<>();
    for (float[] template : classifier.templates()) {
      for (int at = 0; at < shifts.size(); at += shifts.width()) {
        rows.add(Arrays.copyOfRange(template, at, at + components));
      }
    }
    double[] centres = classifier.centres();
    double[] rule = {
      shifts.reach(), classifier.threshold(), classifier.spread(), centres[0], centres[1]
    };
    arrays
        .floats(prefix + "templates", rows, 2, shifts.length(), components)
        .numbers(prefix + "rule", rule);
  }
}
