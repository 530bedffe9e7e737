package io.neurodrip.cli.options;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.pointprocess.KernelFamily;
import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.jobs.Deployment;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Reads the values of options, with errors that say what was expected. */
public final class Converters {
  private Converters() {}

  /** A place in head coordinates, in metres. */
  public record Point(double x, double y, double z) {}

  /** A speed, where {@code max} is infinite. */
  public record Speed(double times) {}

  public static void register(CommandLine program) {
    register(program, Double.class, Converters::number);
    register(program, double.class, Converters::number);
    register(
        program,
        Speed.class,
        text -> new Speed(text.equalsIgnoreCase("max") ? Double.POSITIVE_INFINITY : number(text)));
    register(program, Support.class, text -> new Support(numbers(text, 2)[0], numbers(text, 2)[1]));
    register(program, Span.class, text -> new Span(numbers(text, 2)[0], numbers(text, 2)[1]));
    register(program, Band.class, text -> new Band(numbers(text, 2)[0], numbers(text, 2)[1]));
    register(
        program,
        Periods.class,
        text -> {
          double[] edges = numbers(text, 4);
          return new Periods(edges[0], edges[1], edges[2], edges[3]);
        });
    register(
        program,
        Point.class,
        text -> new Point(numbers(text, 3)[0], numbers(text, 3)[1], numbers(text, 3)[2]));
    register(program, KernelFamily.class, text -> choice(KernelFamily.values(), text));
    register(
        program, Deployment.Delivery.class, text -> choice(Deployment.Delivery.values(), text));
    register(program, Mains.class, text -> choice(Mains.values(), text));
    register(program, MaskMethod.class, text -> choice(MaskMethod.values(), text));
    register(program, Scenario.Change.class, Converters::change);
    register(program, Path.class, Converters::path);
  }

  private static <T> void register(CommandLine program, Class<T> type, Function<String, T> reader) {
    program.registerConverter(
        type,
        text -> {
          try {
            return reader.apply(text.strip());
          } catch (BadInputException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
          }
        });
  }

  private static double number(String text) {
    try {
      return text.strip().equalsIgnoreCase("inf")
          ? Double.POSITIVE_INFINITY
          : new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "'"
              + text
              + "' is not a number"
              + (text.contains(",") ? " (the decimal mark is a point)" : ""),
          e);
    }
  }

  private static double[] numbers(String text, int count) {
    String[] parts = text.split(",", -1);
    if (parts.length != count) {
      throw new BadInputException(
          "'" + text + "' must be " + count + " numbers with commas between them");
    }
    return Arrays.stream(parts).mapToDouble(Converters::number).toArray();
  }

  private static <E> E choice(E[] values, String text) {
    return Arrays.stream(values)
        .filter(value -> value.toString().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "'"
                        + text
                        + "' is not one of "
                        + Arrays.stream(values)
                            .map(Object::toString)
                            .collect(Collectors.joining(", "))));
  }

  private static Scenario.Change change(String text) {
    String[] parts = text.split(",", -1);
    if (parts.length < 3 || parts.length > 4) {
      throw new BadInputException(
          "'" + text + "' must be TIME,LABEL,STRENGTH or TIME,LABEL,STRENGTH,SHIFT");
    }
    return new Scenario.Change(
        number(parts[0]),
        parts[1].strip(),
        number(parts[2]),
        parts.length == 4 ? number(parts[3]) : 0);
  }

  /** No shell expands a tilde in a YAML file or after an equals sign. */
  private static Path path(String text) {
    if (text.isEmpty() || text.contains("\0")) {
      throw new BadInputException("'" + text + "' is not a path");
    }
    return text.startsWith("~/")
        ? Path.of(System.getProperty("user.home"), text.substring(2))
        : Path.of(text);
  }
}
