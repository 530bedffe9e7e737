package io.neurodrip.core.pointprocess;

import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.statistics.Sorted;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/** The part of a stretch of time that no mask of all channels covers. */
public final class ObservedTime {
  /** Takes one interval. */
  public interface Intervals {
    void accept(double from, double to);
  }

  private final double start;
  private final double end;

  /** The start and the end of each observed interval in turn. */
  private final double[] edges;

  /** The observed time before each interval, and then all of it. */
  private final double[] before;

  /** The masks may overlap, come in any order and reach outside the stretch. */
  public ObservedTime(double start, double end, Collection<Mask> masks) {
    this.start = start;
    this.end = end;
    DoubleStream.Builder found = DoubleStream.builder();
    double from = start;
    for (Mask mask :
        masks.stream()
            .filter(m -> m.coversAllChannels() && m.end() > m.onset() && m.onset() < end)
            .sorted(Comparator.comparingDouble(Mask::onset))
            .toList()) {
      if (mask.onset() > from) {
        found.add(from).add(mask.onset());
      }
      from = Math.max(from, mask.end());
    }
    if (from < end) {
      found.add(from).add(end);
    }
    edges = found.build().toArray();
    before = new double[edges.length / 2 + 1];
    for (int i = 0; i < edges.length; i += 2) {
      before[i / 2 + 1] = before[i / 2] + edges[i + 1] - edges[i];
    }
  }

  /** The same, with all before a time masked too. */
  ObservedTime after(double time) {
    return without(List.of(new Mask(start, time, "", List.of())));
  }

  /** The same, with more masks. */
  ObservedTime without(List<Mask> more) {
    List<Mask> masks = new ArrayList<>(more);
    for (int i = 0; i <= edges.length; i += 2) {
      double from = i == 0 ? start : edges[i - 1];
      masks.add(new Mask(from, i == edges.length ? end : edges[i], "", List.of()));
    }
    return new ObservedTime(start, end, masks);
  }

  public double start() {
    return start;
  }

  public double end() {
    return end;
  }

  public double total() {
    return before[before.length - 1];
  }

  public boolean contains(double time) {
    return Sorted.countUpTo(edges, time) % 2 == 1;
  }

  /** The observed time before a moment. */
  public double before(double time) {
    int passed = Sorted.countUpTo(edges, time);
    return before[passed / 2] + (passed % 2 == 1 ? time - edges[passed - 1] : 0);
  }

  /** Visits the observed parts of [from, to). */
  public void within(double from, double to, Intervals each) {
    for (int i = Sorted.countUpTo(edges, from) & ~1; i < edges.length && edges[i] < to; i += 2) {
      each.accept(Math.max(from, edges[i]), Math.min(to, edges[i + 1]));
    }
  }
}
