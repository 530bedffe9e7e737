package io.neurodrip.connectors.tables;

import io.neurodrip.core.BadInputException;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * How to read a table of events. An empty name or unit stands for the likeliest.
 *
 * @param unit {@code s}, {@code ms}, {@code samples}, or the seconds in one count
 * @param offset the seconds to add to every onset, or NaN
 */
@API(status = API.Status.INTERNAL)
public record EventColumns(String onset, String unit, String label, double offset) {
  public static final EventColumns LIKELIEST = new EventColumns("", "", "", Double.NaN);

  /** The seconds in one count. {@code sfreq} is NaN if it is not known. */
  double seconds(double sfreq, double ifUnstated) {
    double seconds =
        switch (unit.toLowerCase(Locale.ROOT)) {
          case "" -> ifUnstated;
          case "s" -> 1;
          case "ms" -> 1e-3;
          case "samples" -> 1 / sfreq;
          default ->
              unit.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?") ? Double.parseDouble(unit) : 0;
        };
    if (Double.isNaN(seconds)) {
      throw new BadInputException(
          "--onset-unit samples needs the sampling rate; give it with --sfreq");
    }
    if (!(seconds > 0 && Double.isFinite(seconds))) {
      throw new BadInputException(
          "--onset-unit must be s, ms, samples, or the seconds in one count, such as 0.0001; not '%s'"
              .formatted(unit));
    }
    return seconds;
  }
}
