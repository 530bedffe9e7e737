package io.neurodrip.connectors.recordings.table;

import io.neurodrip.connectors.recordings.Frames;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A column that only counts rows, and may start again. Where it skips, packets were lost. */
final class Counter {
  private static final int TRIED = 2000;

  private final Frames frames;
  private final int channel;
  private final int channels;
  private final double step;
  private final double cycle;
  private float[] held = {};
  private long heldFrom;
  private double previous;

  private Counter(Frames frames, int channel, int channels, double step, double cycle) {
    this.frames = frames;
    this.channel = channel;
    this.channels = channels;
    this.step = step;
    this.cycle = cycle;
  }

  /** The counters among the channels, by index. */
  static NavigableMap<Integer, Counter> find(Frames frames, int channels) {
    NavigableMap<Integer, Counter> found = new TreeMap<>();
    int length = (int) Math.min(frames.count(), Math.min(TRIED, (1 << 20) / channels));
    float[] head = frames.read(0, length);
    for (int c = 0; c < channels && length > 20; c++) {
      int channel = c;
      double[] values =
          IntStream.range(0, length).mapToDouble(t -> head[t * channels + channel]).toArray();
      double[] steps =
          IntStream.range(1, length).mapToDouble(t -> values[t] - values[t - 1]).toArray();
      double step =
          Quantiles.median(Arrays.stream(steps).map(one -> Double.isNaN(one) ? 0 : one).toArray());
      if (step > 0
          && (double) Arrays.stream(steps).filter(one -> Math.abs(one - step) < 0.01 * step).count()
              > 0.9 * length) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        boolean restarts = Arrays.stream(steps).anyMatch(one -> one < 0);
        double cycle = restarts ? range.getMax() - range.getMin() + step : 0;
        found.put(c, new Counter(frames, c, channels, step, cycle));
      }
    }
    return found;
  }

  /**
   * Whether it counts the amplifier's packets. Only a counter that starts again is surely the
   * amplifier's own.
   */
  boolean countsPackets() {
    return cycle > 16 && cycle == Math.rint(cycle);
  }

  /** How many samples were lost just before a frame. Every frame must be asked for, in order. */
  long lostBefore(long frame) {
    if ((frame - heldFrom) * channels >= held.length) {
      heldFrom = frame;
      held = frames.read(frame, (int) Math.min(frames.count() - frame, 1 + (1 << 16) / channels));
    }
    double value = held[(int) (frame - heldFrom) * channels + channel];
    double steps = frame == 0 ? 0 : (value - previous + cycle) % cycle / step;
    previous = value;
    // More than half a cycle is likelier a step back.
    return steps < cycle / step / 2 ? Math.max(0, Math.round(steps) - 1) : 0;
  }

  /**
   * Time stamps tell a long gap roughly, and so its number of whole cycles. The counter tells the
   * rest.
   */
  Spans refined(Spans rough) {
    Spans exact = new Spans();
    double turn = cycle / step;
    for (long frame = rough.endOf(0, frames.count());
        frame < frames.count();
        frame = rough.endOf(frame, frames.count())) {
      long lost = rough.sampleOf(frame) - rough.sampleOf(frame - 1) - 1;
      double rest =
          ((frames.read(frame, 1)[channel] - frames.read(frame - 1, 1)[channel]) / step - 1 + turn)
              % turn;
      double counted = rest + turn * Math.rint(((double) lost - rest) / turn);
      boolean agrees = rest > 0 && Math.abs(counted - (double) lost) < turn / 4;
      exact.place(frame, exact.sampleOf(frame) + (agrees ? Math.round(counted) : lost));
    }
    return exact;
  }
}
