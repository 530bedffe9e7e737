package io.neurodrip.connectors.recordings.edf;

import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * What the annotation signals of an EDF+ file say.
 *
 * @param jumps for each record that follows a gap, its time; all times count from the first sample
 * @param origin how long after the header's start time that sample is
 */
record EdfAnnotations(
    List<Stimulus> stimuli,
    Map<Stimulus, Double> durations,
    NavigableMap<Long, Double> jumps,
    double origin) {
  private static final Pattern TIME = Pattern.compile("[+-]\\d{1,12}(\\.\\d*)?");

  static EdfAnnotations read(OpenFile file, EdfHeader header, double sfreq) {
    List<EdfHeader.Signal> signals =
        header.signals().stream().filter(EdfHeader.Signal::isAnnotations).toList();
    List<Stimulus> marked = new ArrayList<>();
    Map<Stimulus, Double> lasting = new HashMap<>();
    NavigableMap<Long, Double> jumps = new TreeMap<>(Map.of(0L, 0.0));
    double origin = 0;
    for (long record = 0; record < header.records(); record++) {
      for (EdfHeader.Signal signal : signals) {
        byte[] bytes =
            file.bytes(
                header.position(record) + signal.at(), signal.count() * signal.encoding().size);
        double stamp = parse(TextFile.decode(bytes, 0, bytes.length), marked, lasting);
        if (!signal.equals(signals.get(0)) || Double.isNaN(stamp)) {
          continue;
        }
        origin = record == 0 ? stamp : origin;
        Map.Entry<Long, Double> last = jumps.lastEntry();
        double due = last.getValue() + (double) (record - last.getKey()) * header.recordSeconds();
        if (header.discontinuous() && (stamp - origin - due) * sfreq >= 1 - 1e-6) {
          jumps.put(record, stamp - origin);
        }
      }
    }
    double start = origin;
    UnaryOperator<Stimulus> moved = mark -> new Stimulus(mark.onset() - start, mark.label());
    Map<Stimulus, Double> durations = new HashMap<>();
    lasting.forEach((mark, duration) -> durations.merge(moved.apply(mark), duration, Math::max));
    marked.replaceAll(moved);
    marked.sort(Comparator.comparingDouble(Stimulus::onset));
    return new EdfAnnotations(marked, durations, jumps, origin);
  }

  /**
   * Reads lists of the form onset [21 duration] 20 text 20 ... 0; returns the record's time or NaN.
   */
  private static double parse(String lists, List<Stimulus> marked, Map<Stimulus, Double> lasting) {
    double stamp = Double.NaN;
    for (String list : lists.split("\0+", -1)) {
      String[] parts = list.split("\u0014", -1);
      double onset = time(parts[0]);
      boolean keepsTime = parts.length > 2 && parts[1].isEmpty();
      stamp = keepsTime && Double.isNaN(stamp) ? onset : stamp;
      for (int i = 1; i < parts.length && !Double.isNaN(onset); i++) {
        // Some recorders leave out the zero byte after the time stamp, and converters then keep
        // the next list's time as a text.
        double time = time(parts[i]);
        if ((keepsTime && i == 2 && !Double.isNaN(time) && parts.length > 4)
            || (parts[i].contains(".") && Math.abs(time - onset) < 1e-3)) {
          onset = time;
        } else if (!parts[i].isBlank()) {
          marked.add(new Stimulus(onset, parts[i].strip()));
          int mark = parts[0].indexOf('\u0015');
          double duration = mark < 0 ? 0 : time("+" + parts[0].substring(mark + 1));
          if (duration > 0) {
            lasting.merge(marked.get(marked.size() - 1), duration, Math::max);
          }
        }
      }
    }
    return stamp;
  }

  private static double time(String field) {
    String onset = field.split("\u0015", -1)[0];
    return TIME.matcher(onset).matches() ? Double.parseDouble(onset) : Double.NaN;
  }
}
