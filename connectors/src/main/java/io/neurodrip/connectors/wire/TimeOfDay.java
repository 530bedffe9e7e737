package io.neurodrip.connectors.wire;

import io.neurodrip.core.BadInputException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * The time of a recording's first sample, as ISO 8601 text. It keeps its own offset, so that it is
 * shown as its clock showed it.
 */
@API(status = API.Status.INTERNAL)
public final class TimeOfDay {
  /** The seconds from 1970 to the year 10000. */
  private static final double LAST = 2.5e11;

  private TimeOfDay() {}

  /** A time with no offset is taken for UTC, as in MNE. */
  public static OffsetDateTime parse(String text) {
    try {
      String iso = text.strip().replace(' ', 'T');
      return iso.matches("(?i).*T.*(Z|[-+]\\d\\d(:\\d\\d)?)")
          ? OffsetDateTime.parse(iso)
          : LocalDateTime.parse(iso).atOffset(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          "'" + text + "' is no time in ISO 8601, such as 2027-03-01T09:30:00+01:00", e);
    }
  }

  /** The text for some seconds since 1970, to the microsecond; empty if they are NaN. */
  public static String of(double seconds, ZoneId zone) {
    return Math.abs(seconds) < LAST
        ? Instant.EPOCH
            .plus(Math.round(1e6 * seconds), ChronoUnit.MICROS)
            .atZone(zone)
            .toOffsetDateTime()
            .toString()
        : "";
  }

  /** In UTC, by a pattern of {@link DateTimeFormatter}. */
  public static String inUtc(String text, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
        .format(parse(text).withOffsetSameInstant(ZoneOffset.UTC));
  }
}
