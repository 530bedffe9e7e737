package io.neurodrip.connectors.recordings.bci2000;

import io.neurodrip.connectors.recordings.Reading;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The lines of a header that have the form {@code Section type Name= values // comment}. */
final class Parameters {
  private static final Pattern QUANTITY =
      Pattern.compile("([-+]?(?:\\d+\\.?\\d*+|\\.\\d+)(?:[eE][-+]?\\d+)?)(\\p{Alpha}*)");

  /** In µV or Hz. */
  private static final Map<String, Double> UNITS =
      Map.of(
          "", 1.0, "Hz", 1.0, "kHz", 1e3, "muV", 1.0, "uV", 1.0, "nV", 1e-3, "mV", 1e3, "V", 1e6);

  private final Reading reading;
  private final List<String> lines;

  Parameters(Reading reading, List<String> lines) {
    this.reading = reading;
    this.lines = lines;
  }

  private List<String> values(String name) {
    return lines.stream()
        .map(line -> List.of(line.strip().split("\\s+", -1)))
        .filter(words -> words.size() > 3 && words.get(2).equals(name + "="))
        .findFirst()
        .map(words -> words.stream().skip(3).takeWhile(word -> !word.equals("//")).toList())
        .orElse(List.of());
  }

  /**
   * A list begins with its length, or with a label for each entry in braces. Its defaults follow
   * its entries.
   */
  List<String> list(String name) {
    List<String> values = values(name);
    int labels = values.indexOf("}");
    int length =
        values.isEmpty()
            ? 0
            : values.get(0).equals("{") ? labels - 1 : (int) number(name, values.get(0));
    return values.stream()
        .skip(!values.isEmpty() && values.get(0).equals("{") ? labels + 1 : 1)
        .limit(Math.max(0, length))
        .map(Parameters::unescaped)
        .toList();
  }

  private static String unescaped(String word) {
    return word.equals("%")
        ? ""
        : Pattern.compile("%(%|\\p{XDigit}{2})")
            .matcher(word)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group(1).equals("%")
                            ? "%"
                            : Character.toString(Integer.parseInt(found.group(1), 16))));
  }

  /** A number for each channel; {@code otherwise} for all if the header has none. */
  double[] perChannel(String name, int channels, double otherwise) {
    List<String> values = list(name);
    if (!values.isEmpty() && values.size() < channels) {
      throw reading.error(
          "has a damaged header: %s has %s values for %s channels"
              .formatted(name, values.size(), channels));
    }
    return IntStream.range(0, channels)
        .mapToDouble(c -> values.isEmpty() ? otherwise : number(name, values.get(c)))
        .toArray();
  }

  double rate() {
    return number("SamplingRate", values("SamplingRate").stream().findFirst().orElse(""));
  }

  private double number(String name, String word) {
    Matcher parts = QUANTITY.matcher(word.length() > 100 ? "" : word);
    Double unit = parts.matches() ? UNITS.get(parts.group(2)) : null;
    if (unit == null) {
      throw reading.error("has a damaged header: its " + name + " is not a number");
    }
    return unit * Double.parseDouble(parts.group(1));
  }
}
