package io.neurodrip.core.recording;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A physical unit as a multiple of an SI unit.
 *
 * @param base {@code V}, {@code T}, {@code T/m}, or the text itself when it is none of those
 * @param factor what a value is multiplied by to be in the base unit
 */
public record Unit(String base, double factor) {
  private static final Pattern FORM =
      Pattern.compile("(milli|micro|nano|pico|femto|[muµμnpf]?)(v|volts?|t|teslas?)(?:/([cm]?)m)?");

  /** These are asked for with every picture of a recording, so they are read once. */
  private static final Map<String, Unit> COMMON =
      Stream.of("", "V", "uV", "µV", "T", "T/m")
          .collect(Collectors.toMap(text -> text, Unit::spelled));

  /** Reads {@code uV}, {@code µV}, {@code microvolts}, {@code fT/cm} and the like. */
  public static Unit parse(String text) {
    Unit common = COMMON.get(text);
    return common != null ? common : spelled(text);
  }

  private static Unit spelled(String text) {
    Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return new Unit(text.strip(), 1);
    }
    String base = parts.group(2).startsWith("v") ? "V" : "T";
    double factor = prefix(parts.group(1));
    String length = parts.group(3);
    return length == null ? new Unit(base, factor) : new Unit(base + "/m", factor / prefix(length));
  }

  /**
   * The unit in which people read a channel's signal: its name as {@code base}, and its size in SI
   * units.
   */
  public static Unit readable(String text) {
    String base = parse(text).base();
    return switch (base) {
      case "V", "" -> new Unit("µV", 1e-6);
      case "T" -> new Unit("fT", 1e-15);
      case "T/m" -> new Unit("fT/cm", 1e-13);
      default -> new Unit(base, 1);
    };
  }

  private static double prefix(String text) {
    return switch (text) {
      case "" -> 1;
      case "c" -> 1e-2;
      case "m", "milli" -> 1e-3;
      case "n", "nano" -> 1e-9;
      case "p", "pico" -> 1e-12;
      case "f", "femto" -> 1e-15;
      default -> 1e-6;
    };
  }
}
