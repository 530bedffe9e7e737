package io.neurodrip.connectors.recordings.internal.table;

import io.neurodrip.connectors.tables.TableStart;
import io.neurodrip.core.recording.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What each column of a table of samples is for. */
final class TableColumns {
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)t|((lsl|unix|elapsed|relative|date)[ _]?)?time([ _]?stamp)?s?([ _](s|secs?|seconds|[muµn]s|unix|lsl))?|secs?|seconds|ms|zeit|temps");
  private static final Pattern MARKER =
      Pattern.compile(
          "(?i)(marker|trigger|event|stim(ulus)?|label|annotation|element|condition|class)s?([ _]?(channel|id|code|value|name|type))?[ _]?\\d*|trial[ _]type|trig|trg|status|sti ?\\d+");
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
  record Column(int index, String name, String unit) {}

  /** The column of times, or −1. */
  final int time;

  final List<Column> all = new ArrayList<>();

  TableColumns(TableStart start) {
    List<String> header =
        start.header().stream().allMatch(String::isEmpty) ? unnamed(start) : start.header();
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
      all.add(
          split
              ? new Column(index, parts.group(1), parts.group(2))
              : new Column(index, name, below));
    }
    time =
        all.stream()
            .filter(column -> TIME.matcher(column.name).matches())
            .mapToInt(Column::index)
            .findFirst()
            .orElse(-1);
  }

  /** OpenBCI's older files have no header, and say only in a comment what they are. */
  private static List<String> unnamed(TableStart start) {
    double channels = stated(start, "number of channels");
    return IntStream.range(0, start.header().size())
        .mapToObj(
            c ->
                !String.join("", start.above()).contains("OpenBCI") || Double.isNaN(channels)
                    ? ""
                    : c == 0
                        ? "Sample Index"
                        : c <= channels ? "EXG Channel " + (c - 1) : "Other " + c)
        .toList();
  }

  /** A number that a line above the table gives a name; NaN if there is none. */
  static double stated(TableStart start, String name) {
    Matcher found =
        Pattern.compile(
                "(?i)\\b(?:"
                    + name
                    + ")(?: ?[(\\[]hz[)\\]])?[\\s\"=:,;]+(\\d{1,6}(?:\\.\\d+)?)(?![\\d,]*\\d)(?! ?khz)")
            .matcher(String.join("\n", start.above()));
    return found.find() ? Double.parseDouble(found.group(1)) : Double.NaN;
  }

  static boolean marks(Column column) {
    return MARKER.matcher(column.name).matches();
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
