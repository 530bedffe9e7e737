package io.neurodrip.core.learning;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds new atoms among the strong patches of a signal, or of what a dictionary leaves of it.
 *
 * <p>A patch is worth what it explains elsewhere, beyond the patches already chosen. So a waveform
 * that recurs beats one that is only large.
 */
final class Proposals {
  private static final int MIN_CANDIDATES = 32;

  /** A new atom must be less like every other than this. */
  private static final double MAX_LIKENESS = 0.8;

  /** No stretch counts for more than this many usual ones. */
  private static final double MAX_GAIN = 100;

  private Proposals() {}

  /** Exactly {@code count} atoms; where the signal offers too few, the rest are noise. */
  static List<float[]> find(
      TrainingSignal signal,
      Shapes shapes,
      int count,
      List<float[]> present,
      SplittableRandom random) {
    int candidates = Math.min(128, Math.max(MIN_CANDIDATES, 3 * count));
    int[] places = strongPatches(signal, shapes, candidates, random);
    List<float[]> chosen = new ArrayList<>();
    if (places.length > 0) {
      List<float[]> all = new ArrayList<>();
      Arrays.stream(places).forEach(at -> all.add(signal.patch(at, shapes.length())));
      all.addAll(present);
      Codebook book = shapes.rankOne().codebook(all);
      choose(book, gains(signal, book, places), count)
          .forEach(k -> chosen.add(shapes.tapered(shapes.project(all.get(k)))));
    }
    while (chosen.size() < count) {
      float[] noise = new float[shapes.size()];
      for (int i = 0; i < noise.length; i++) {
        noise[i] = (float) random.nextGaussian();
      }
      chosen.add(shapes.project(noise));
    }
    return chosen;
  }

  /**
   * Where some patches begin. Each is the strongest of a few random ones, from 1 to 64, and centred
   * on its energy.
   */
  private static int[] strongPatches(
      TrainingSignal signal, Shapes shapes, int count, SplittableRandom random) {
    int length = shapes.length();
    double[] energy = signal.cumulativeEnergy();
    int[] starts = signal.goodPatches(length, Math.max(1, length / 8));
    Comparator<Integer> strength = Comparator.comparingDouble(t -> energy[t + length] - energy[t]);
    int[] places = new int[starts.length == 0 ? 0 : count];
    for (int i = 0; i < places.length; i++) {
      IntStream picks = random.ints(1L << (i % 7), 0, starts.length);
      places[i] = picks.mapToObj(pick -> starts[pick]).max(strength).orElseThrow();
      for (int step = 0; step < 3; step++) {
        int moved = places[i] + shapes.offCentre(signal.patch(places[i], length));
        places[i] = signal.isGood(moved, length) ? moved : places[i];
      }
    }
    return Arrays.stream(places)
        .filter(at -> energy[at + length] > energy[at])
        .distinct()
        .toArray();
  }

  /** Per candidate and stretch of one atom length: the most energy that it explains there. */
  private static double[][] gains(TrainingSignal signal, Codebook book, int[] places) {
    int length = book.atoms().length();
    int atoms = book.atoms().count();
    float[] correlations = book.correlate(signal.frames(), signal.samples());
    double[][] gains = new double[places.length][signal.samples() / length + 1];
    for (int t = 0; t < correlations.length / atoms; t++) {
      for (int k = 0; k < places.length; k++) {
        float correlation = correlations[t * atoms + k];
        if (correlation > 0 && Math.abs(t - places[k]) >= length) {
          gains[k][t / length] = Math.max(gains[k][t / length], correlation * correlation);
        }
      }
    }
    double[] best = new double[gains[0].length];
    Arrays.setAll(best, b -> Arrays.stream(gains).mapToDouble(row -> row[b]).max().orElseThrow());
    double cap = MAX_GAIN * Quantiles.select(best, best.length, 0.9);
    Arrays.stream(gains).forEach(row -> Arrays.setAll(row, b -> Math.min(cap, row[b])));
    return gains;
  }

  private static List<Integer> choose(Codebook book, double[][] gains, int count) {
    Set<Integer> open =
        IntStream.range(0, gains.length).boxed().collect(Collectors.toCollection(TreeSet::new));
    IntConsumer dropLike =
        atom -> open.removeIf(k -> k == atom || Shapes.likeness(book, atom, k) > MAX_LIKENESS);
    IntStream.range(gains.length, book.atoms().count()).forEach(dropLike);
    double[] covered = new double[gains[0].length];
    List<Integer> chosen = new ArrayList<>();
    while (chosen.size() < count && !open.isEmpty()) {
      double[] worth = new double[gains.length];
      for (int k : open) {
        for (int b = 0; b < covered.length; b++) {
          worth[k] += Math.max(0, gains[k][b] - covered[b]);
        }
      }
      int best = Collections.max(open, Comparator.comparingDouble(k -> worth[k]));
      Arrays.setAll(covered, b -> Math.max(covered[b], gains[best][b]));
      chosen.add(best);
      dropLike.accept(best);
    }
    return chosen;
  }
}
