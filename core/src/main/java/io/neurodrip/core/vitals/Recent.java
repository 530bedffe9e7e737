package io.neurodrip.core.vitals;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The last few values of a measure. NaN stands for one that is unknown. */
@API(status = API.Status.INTERNAL)
public final class Recent {
  private final double[] ring;
  private int next;

  public Recent(int capacity) {
    ring = new double[capacity];
    clear();
  }

  /** One for each channel. */
  public static Recent[] each(int channels, int capacity) {
    return Stream.generate(() -> new Recent(capacity)).limit(channels).toArray(Recent[]::new);
  }

  public void add(double value) {
    ring[next] = value;
    next = (next + 1) % ring.length;
  }

  /** Makes the newest values unknown. */
  void retract(int count) {
    for (int age = 1; age <= count; age++) {
      ring[Math.floorMod(next - age, ring.length)] = Double.NaN;
    }
  }

  public void clear() {
    Arrays.fill(ring, Double.NaN);
  }

  /** The known values, oldest first. */
  public double[] known() {
    return oldest(ring.length);
  }

  /** The known ones among the oldest few. */
  public double[] oldest(int count) {
    double[] values = new double[count];
    int found = 0;
    for (int i = 0; i < count; i++) {
      values[found] = ring[(next + i) % ring.length];
      found += Double.isNaN(values[found]) ? 0 : 1;
    }
    return Arrays.copyOf(values, found);
  }

  /** NaN unless at least so many values are known. */
  public double median(int least) {
    return median(known(), least);
  }

  /** The same of any values. */
  public static double median(double[] values, int least) {
    double[] known = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (Double.isFinite(value)) {
        known[count++] = value;
      }
    }
    return count < least ? Double.NaN : Quantiles.median(known, count);
  }

  public void transfer(StateTransfer state) {
    state.fill(ring);
    next = state.integer(next);
  }
}
