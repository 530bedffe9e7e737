package io.neurodrip.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.stream.Collectors;

/** A file, option or record that cannot be used. The message names the cause and the mend. */
public final class BadInputException extends RuntimeException {
  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Refuses an option's value unless it is finite and above zero. */
  public static void requirePositive(String option, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(option + " must be above 0, not " + plain(value));
    }
  }

  /** A number as people write it in a message: 128, not 128.0. */
  public static String plain(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(7)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** The first few of some names, for a message. */
  public static String some(Collection<String> names) {
    String shown = names.stream().limit(8).collect(Collectors.joining(", "));
    return names.size() > 8 ? shown + " and " + (names.size() - 8) + " more" : shown;
  }
}
