package io.neurodrip.connectors.recordings.wfdb;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;

/** A {@code .hea} with its signal files, and its reference annotations as markers. */
@API(status = API.Status.INTERNAL)
public final class WfdbFile {

  private static final double DEFAULT_SFREQ = 250;

  private WfdbFile() {}

  /** Whether a file is a header, which only its name tells. */
  public static boolean isOne(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".hea");
  }

  public static Contents read(Reading reading) {
    List<String> lines = lines(reading);
    String[] record = lines.isEmpty() ? new String[0] : lines.get(0).split("\\s+", -1);
    if (record.length < 2) {
      throw reading.error(
          "is no WFDB header: its first line must give a name and a number of signals");
    }
    if (record[0].contains("/")) {
      throw reading.error("is a record in several segments; open the header of one of them");
    }
    int count = reading.channels(WfdbSignal.number(record[1], "the number of signals", reading));
    if (lines.size() <= count) {
      throw reading.error(
          "is cut short: it counts %s signals, but describes %s"
              .formatted(count, lines.size() - 1));
    }
    double sfreq =
        record.length > 2
            ? WfdbSignal.number(record[2].split("/", -1)[0], "the sampling rate", reading)
            : DEFAULT_SFREQ;
    long stated =
        record.length > 3
            ? (long) WfdbSignal.number(record[3], "the number of samples", reading)
            : 0;
    List<WfdbSignal> signals =
        lines.subList(1, count + 1).stream().map(line -> WfdbSignal.parse(line, reading)).toList();
    Layout layout = reading.layout(sfreq, signals.stream().map(WfdbSignal::channel).toList());
    List<Stimulus> markers =
        reading
            .beside(reading.stem() + ".atr")
            .map(file -> WfdbAnnotations.read(reading.open(file), sfreq))
            .orElse(List.of());
    return new Contents(layout, new WfdbFrames(reading, signals, stated), new Spans(), markers);
  }

  private static List<String> lines(Reading reading) {
    return FileErrors.attempt(
        "read",
        reading.path,
        () -> {
          try (BufferedReader text = TextFile.open(reading.path, reading.notices)) {
            return text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .limit(Layout.MAX_CHANNELS + 1)
                .toList();
          }
        });
  }
}
