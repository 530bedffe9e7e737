package io.neurodrip.core.cohort;

import io.neurodrip.core.recording.Activation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One occurrence of a group's waveform in one person. Several of the person's atoms, or one at
 * neighbouring cycles, may code it together.
 *
 * @param onset that of its largest part
 * @param size the sum of its parts' heights
 * @param parts the largest first
 */
record Burst(double onset, double size, List<Activation> parts) {
  /**
   * Activations within so many cycles of a larger one are part of it, and within these bounds in
   * seconds.
   */
  private static final double CYCLES = 2;

  private static final double LEAST_REACH = 0.08;
  private static final double MOST_REACH = 0.25;

  /**
   * The coder also fits background. What is smaller than this share of the person's typical burst
   * is left out.
   */
  private static final double LEAST_SHARE = 0.25;

  /**
   * Joins activations into bursts, in order of onset. The typical burst is that which halves the
   * energy, so counting does not depend on the person's amplitude.
   */
  static List<Burst> of(List<Activation> activations, double[] heights, double frequency) {
    double reach = reach(frequency);
    NavigableMap<Double, List<Activation>> byOnset = new TreeMap<>();
    for (Activation one :
        activations.stream()
            .sorted(Comparator.comparingDouble(part -> -part.amplitude()))
            .toList()) {
      double nearest =
          byOnset.subMap(one.onset() - reach, one.onset() + reach).keySet().stream()
              .min(Comparator.comparingDouble(onset -> Math.abs(onset - one.onset())))
              .orElse(one.onset());
      byOnset.computeIfAbsent(nearest, onset -> new ArrayList<>()).add(one);
    }
    List<Burst> all = new ArrayList<>();
    for (List<Activation> parts : byOnset.values()) {
      double size =
          parts.stream().mapToDouble(part -> part.amplitude() * heights[part.atom()]).sum();
      all.add(new Burst(parts.get(0).onset(), size, parts));
    }
    double[] sizes = all.stream().mapToDouble(Burst::size).sorted().toArray();
    double left = Arrays.stream(sizes).map(size -> size * size).sum() / 2;
    int typical = sizes.length;
    while (left > 0 && typical > 0) {
      left -= Math.pow(sizes[--typical], 2);
    }
    double least = typical < sizes.length ? LEAST_SHARE * sizes[typical] : 0;
    return all.stream().filter(burst -> burst.size >= least).toList();
  }

  private static double reach(double frequency) {
    return Math.max(LEAST_REACH, Math.min(MOST_REACH, CYCLES / frequency));
  }

  /**
   * How many true bursts each counted one stands for. Two within reach of each other count as one,
   * which would flatten every slope of a rate. The number of hidden bursts is estimated by the
   * number that lie just beyond reach of another, but is at most what chance would put there.
   */
  static double multiplicity(List<Burst> bursts, double frequency, double observedSeconds) {
    double reach = reach(frequency);
    long near =
        IntStream.range(1, bursts.size())
            .filter(i -> bursts.get(i).onset - bursts.get(i - 1).onset < 2 * reach)
            .count();
    return 1 + Math.min((double) near / bursts.size(), reach * bursts.size() / observedSeconds);
  }
}
