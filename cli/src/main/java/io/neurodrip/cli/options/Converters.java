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
import io.neurodrip.jobs.Deployment.Delivery;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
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
    register(program, Speed.class, Converters::speed);
    register(program, Support.class, numbers(2, ends -> new Support(ends[0], ends[1])));
    register(program, Span.class, numbers(2, ends -> new Span(ends[0], ends[1])));
    register(program, Band.class, numbers(2, ends -> new Band(ends[0], ends[1])));
    register(program, Periods.class, numbers(4, at -> new Periods(at[0], at[1], at[2], at[3])));
    register(program, Point.class, numbers(3, at -> new Point(at[0], at[1], at[2])));
    register(program, KernelFamily.class, text -> choice(KernelFamily.values(), text));
    register(program, Delivery.class, text -> choice(Delivery.values(), text));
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

  private static Speed speed(String text) {
    return new Speed(text.equalsIgnoreCase("max") ? Double.POSITIVE_INFINITY : number(text));
  }

  /** Whether an option's value means on. */
  static boolean isOn(String option, String text) {
    if (!text.matches("(?i)on|off|true|false|yes|no")) {
      throw new BadInputException(option + " must be on or off, not '" + text + "'");
    }
    return text.matches("(?i)on|true|yes");
  }

  /** A number as it was typed. */
  @API(status = API.Status.INTERNAL)
  public static double number(String text) {
    try {
      return text.strip().equalsIgnoreCase("inf")
          ? Double.POSITIVE_INFINITY
          : new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "'%s' is not a number%s"
              .formatted(text, text.contains(",") ? " (the decimal mark is a point)" : ""),
          e);
    }
  }

  /** Reads a value that is made of so many numbers with commas between them. */
  private static <T> Function<String, T> numbers(int count, Function<double[], T> make) {
    return text -> {
      String[] parts = text.split(",", -1);
      if (parts.length != count) {
        throw new BadInputException(
            "'" + text + "' must be " + count + " numbers with commas between them");
      }
      return make.apply(Arrays.stream(parts).mapToDouble(Converters::number).toArray());
    };
  }

  static <E> E choice(E[] values, String text) {
    for (E value : values) {
      if (value.toString().equalsIgnoreCase(text)) {
        return value;
      }
    }
    String known = Arrays.stream(values).map(Object::toString).collect(Collectors.joining(", "));
    throw new BadInputException("'" + text + "' is not one of " + known);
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
