package io.neurodrip.connectors.recordings.table;

import io.neurodrip.connectors.recordings.DeviceNames;
import io.neurodrip.connectors.tables.TableStart;
import io.neurodrip.core.recording.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What each column of a table of samples is for. */
final class TableColumns {
  private static final Pattern WITH_UNIT = Pattern.compile("(.*?)\\s*[(\\[]([^()\\[\\]]*)[)\\]]");
  private static final Pattern OTHER_UNITS =
      Pattern.compile(
          "bpm|%|N|g|Hz|dB|[uµμ]S|°C?|deg(/s)?|mmHg|[cm]?m|m/s\\^?[2²]?|k?[oO]hms?|lux");
  private static final Pattern WITH_VOLTS = Pattern.compile("(?i)(.+?)[ _]([muµμn]v)");
  private static final Map<String, Double> SECONDS =
      Map.of(
          "s", 1.0, "sec", 1.0, "secs", 1.0, "seconds", 1.0, "ms", 1e-3, "us", 1e-6, "µs", 1e-6,
          "ns", 1e-9);

  /** A column's name, and the unit that the table gives it, or none. */
  record Column(int index, String name, String unit) {
    boolean means(DeviceNames.Meaning meaning) {
      return DeviceNames.of(name).equals(Optional.of(meaning));
    }
  }

  /** The column of times, or −1. */
  final int time;

  final List<Column> all = new ArrayList<>();

  TableColumns(TableStart start, List<String> header) {
    for (String name : header) {
      int index = all.size();
      Matcher parts =
          WITH_UNIT.matcher(name).matches() ? WITH_UNIT.matcher(name) : WITH_VOLTS.matcher(name);
      boolean split =
          parts.matches()
              && (Unit.parse(parts.group(2)).base().matches("V|T|T/m")
                  || OTHER_UNITS.matcher(parts.group(2)).matches()
                  || SECONDS.containsKey(parts.group(2).toLowerCase(Locale.ROOT)));
      String below =
          index < start.units().size()
              ? start.units().get(index).replaceAll("[-()\\[\\]]", "")
              : "";
      all.add(new Column(index, split ? parts.group(1) : name, split ? parts.group(2) : below));
    }
    // Emotiv's TestBench splits its time over two columns, and states its rate.
    time =
        header.contains("TIME_STAMP_ms") && header.contains("TIME_STAMP_s")
            ? -1
            : find(DeviceNames.Meaning.CLOCK);
  }

  /** The first column with a meaning, or −1. */
  int find(DeviceNames.Meaning meaning) {
    return all.stream()
        .filter(column -> column.means(meaning))
        .mapToInt(Column::index)
        .findFirst()
        .orElse(-1);
  }

  /**
   * The rate that the lines above a table state, as many programs, Emotiv's two and OpenViBE do; or
   * NaN.
   */
  static double rate(TableStart start) {
    return stated(
        start,
        "sampl(?:e|ing)[ _]?(?:rate|frequency)(?::eeg(?=_))?|sfreq|srate|sampling(?=:)|time(?=:[\\d.]+hz)");
  }

  /** A number that a line above the table gives a name; NaN if there is none. */
  static double stated(TableStart start, String name) {
    String value =
        "(?: ?[(\\[]hz[)\\]])?[\\s\"=:,;_]+(\\d{1,6}(?:\\.\\d+)?)(?![\\d,]*\\d)(?! ?khz)";
    Matcher found =
        Pattern.compile("(?i)\\b(?:" + name + ")" + value)
            .matcher(String.join("\n", start.above()));
    return found.find() ? Double.parseDouble(found.group(1)) : Double.NaN;
  }

  static boolean marks(Column column) {
    return column.means(DeviceNames.Meaning.MARKERS)
        || column.means(DeviceNames.Meaning.TRIGGER_LINE);
  }

  /** The seconds in one unit of the times, if their column says so. */
  Optional<Double> timeUnit() {
    Column column = all.get(time);
    return Stream.of(column.unit, column.name.replaceFirst(".*[ _]", ""))
        .map(unit -> unit.toLowerCase(Locale.ROOT))
        .filter(SECONDS::containsKey)
        .map(SECONDS::get)
        .findFirst();
  }
}
