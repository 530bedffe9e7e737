package io.neurodrip.connectors.recordings.xdf;

import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns one stream's time stamps into the recorder's, from the offsets that an XDF file holds. */
final class XdfClock {
  /**
   * A larger step of the offset, or any step back of the time, is a reset of the sender's clock.
   */
  private static final double RESET_SECONDS = 1;

  private record Offset(double time, double value) {
    double slopeTo(Offset later) {
      return (later.value - value) / (later.time - time);
    }
  }

  private record Line(double from, double to, double offset, double slope) {
    double distance(double time) {
      return Math.max(0, Math.max(from - time, time - to));
    }
  }

  private final List<List<Offset>> runs = new ArrayList<>();
  private @Nullable List<Line> lines;
  private int current;
  private double previous = Double.NaN;

  /** Takes all the offsets before the first correction. */
  void add(double time, double value) {
    if (!Double.isFinite(time + value)) {
      return;
    }
    List<Offset> run = runs.isEmpty() ? List.of() : runs.get(runs.size() - 1);
    if (run.isEmpty()
        || time < run.get(run.size() - 1).time
        || Math.abs(value - run.get(run.size() - 1).value) > RESET_SECONDS) {
      run = new ArrayList<>();
      runs.add(run);
    }
    run.add(new Offset(time, value));
  }

  /** Fits a line by medians, because a probe that the network delayed is an outlier. */
  private static Line fit(List<Offset> run) {
    int half = run.size() / 2;
    double from = run.get(0).time;
    double[] slopes =
        IntStream.range(0, run.size() < 4 ? 0 : half)
            .mapToDouble(i -> run.get(i).slopeTo(run.get(i + half)))
            .filter(Double::isFinite)
            .toArray();
    double slope = slopes.length == 0 ? 0 : Quantiles.median(slopes);
    double[] offsets =
        run.stream().mapToDouble(one -> one.value - slope * (one.time - from)).toArray();
    return new Line(from, run.get(run.size() - 1).time, Quantiles.median(offsets), slope);
  }

  /** Takes stamps in the order of the file. */
  double corrected(double stamp) {
    if (lines == null) {
      // One offset alone between others is a fault, and no reset.
      lines =
          IntStream.range(0, runs.size())
              .filter(i -> runs.get(i).size() > 1 || i == 0 || i == runs.size() - 1)
              .mapToObj(i -> fit(runs.get(i)))
              .toList();
    }
    if (lines.isEmpty()) {
      return stamp;
    }
    boolean steppedBack = stamp < previous - RESET_SECONDS;
    previous = stamp;
    for (int later = current + 1; later < lines.size(); later++) {
      if (lines.get(later).distance(stamp) < lines.get(current).distance(stamp)
          || (steppedBack && later == current + 1 && lines.get(later).distance(stamp) < 10)) {
        current = later;
        steppedBack = false;
      }
    }
    Line line = lines.get(current);
    return stamp + line.offset + line.slope * (stamp - line.from);
  }
}
