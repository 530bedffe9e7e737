package io.neurodrip.core.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.simd.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The reference is plain coordinate descent on the whole signal, in double precision. */
class OnlineCoderTest {
  private static final double REG = 0.6;

  private record Problem(Atoms atoms, float[] signal, int samples) {
    static Problem of(
        long seed, boolean rankOne, int count, int channels, int length, int lengths) {
      Random random = new Random(seed);
      Atoms atoms =
          rankOne
              ? new Atoms.RankOne(rows(random, count, channels, 1), rows(random, count, length, 1))
              : new Atoms.FullRank(
                  IntStream.range(0, count)
                      .mapToObj(k -> rows(random, channels, length, channels))
                      .toArray(float[][][]::new));
      int samples = lengths * length + random.nextInt(length);
      float[] signal = new float[samples * channels];
      for (int i = 0; i < signal.length; i++) {
        signal[i] = (float) (0.15 * random.nextGaussian());
      }
      for (int n = 0; n < lengths + 1; n++) {
        int k = random.nextInt(count);
        int at = random.nextInt(samples - length + 1) * channels;
        for (int i = 0; i < length * channels; i++) {
          signal[at + i] += 4 * atoms.value(k, i % channels, i / channels);
        }
      }
      return new Problem(atoms, signal, samples);
    }

    /** Smooth rows, each with a squared norm of one in {@code parts}. */
    static float[][] rows(Random random, int count, int length, int parts) {
      float[][] rows = new float[count][length];
      for (float[] row : rows) {
        double energy = 0;
        for (int i = 0; i < length; i++) {
          row[i] = (float) ((i > 0 ? 0.6 * row[i - 1] : 0) + random.nextGaussian());
          energy += row[i] * row[i];
        }
        for (int i = 0; i < length; i++) {
          row[i] = (float) (row[i] / Math.sqrt(energy * parts));
        }
      }
      return rows;
    }

    double[][] noCodes() {
      return new double[atoms.count()][samples - atoms.length() + 1];
    }

    double[] residual(double[][] codes) {
      double[] left = IntStream.range(0, signal.length).mapToDouble(i -> signal[i]).toArray();
      for (int k = 0; k < codes.length; k++) {
        for (int t = 0; t < codes[k].length; t++) {
          take(left, k, t, codes[k][t]);
        }
      }
      return left;
    }

    void take(double[] left, int k, int t, double amount) {
      int channels = atoms.channels();
      for (int i = 0; amount != 0 && i < atoms.length() * channels; i++) {
        left[t * channels + i] -= amount * atoms.value(k, i % channels, i / channels);
      }
    }

    double objective(double[][] codes) {
      return Arrays.stream(residual(codes)).map(r -> r * r / 2).sum()
          + REG * Arrays.stream(codes).flatMapToDouble(Arrays::stream).sum();
    }

    double optimum() {
      double[][] codes = noCodes();
      double[] left = residual(codes);
      int channels = atoms.channels();
      for (double largest = 1; largest > 1e-4; ) {
        largest = 0;
        for (int k = 0; k < codes.length; k++) {
          for (int t = 0; t < codes[k].length; t++) {
            double correlation = 0;
            for (int i = 0; i < atoms.length() * channels; i++) {
              correlation += left[t * channels + i] * atoms.value(k, i % channels, i / channels);
            }
            double step = Math.max(-codes[k][t], correlation - REG);
            codes[k][t] += step;
            take(left, k, t, step);
            largest = Math.max(largest, Math.abs(step));
          }
        }
      }
      return objective(codes);
    }

    double gap(Kernels kernels, int hop) {
      double[][] codes = noCodes();
      OnlineCoder coder =
          new OnlineCoder(
              new Codebook(atoms, kernels),
              REG,
              hop,
              0,
              1,
              (position, atom, value) -> codes[atom][(int) position] = value);
      for (int t = 0; t < samples; t++) {
        coder.push(signal, t * atoms.channels());
      }
      coder.finish();
      double optimum = optimum();
      return (objective(codes) - optimum) / (objective(noCodes()) - optimum);
    }
  }

  @Property(tries = 30, seed = "4")
  void reachesTheOptimumOfTheWholeSignal(
      @ForAll long seed,
      @ForAll boolean rankOne,
      @ForAll boolean simd,
      @ForAll @IntRange(min = 1, max = 5) int count,
      @ForAll @IntRange(min = 1, max = 5) int channels,
      @ForAll @IntRange(min = 8, max = 24) int length,
      @ForAll @IntRange(min = 1, max = 30) int hop) {
    Kernels kernels = simd ? Kernels.best() : Kernels.scalar();
    // Under two atom lengths nothing is frozen early, so only the solver is tested. Beyond, the
    // lag costs more than on real atoms, as these are crowded and do not taper.
    assertThat(Problem.of(seed, rankOne, count, channels, length, 1).gap(kernels, hop))
        .isBetween(-1e-4, 2e-4);
    assertThat(Problem.of(seed, rankOne, count, channels, length, 12).gap(kernels, hop))
        .isBetween(-1e-4, 5e-3);
  }

  @Property(tries = 30, seed = "8")
  void codesAgainAfterASampleThatOverflowsACrowdedDictionary(@ForAll long seed) {
    Problem problem = Problem.of(seed, true, 16, 2, 9, 30);
    problem.signal()[36] = 1e8f;
    List<Long> positions = new ArrayList<>();
    OnlineCoder coder =
        new OnlineCoder(
            new Codebook(problem.atoms(), Kernels.best()),
            REG,
            5,
            0,
            1,
            (position, atom, value) -> positions.add(position));
    for (int t = 0; t < problem.samples(); t++) {
      coder.push(problem.signal(), 2 * t);
    }
    coder.finish();
    assertThat(positions).anyMatch(position -> position > 180);
  }

  @Property(tries = 200, seed = "9")
  void aQuarterOfAnAtomIsCoveredAtTheFirstHopThatCouldCoverIt(
      @ForAll @IntRange(min = 8, max = 64) int length,
      @ForAll @IntRange(min = 1, max = 8) int hop,
      @ForAll @IntRange(max = 100) int start) {
    OnlineCoder coder =
        new OnlineCoder(
            new Codebook(Problem.of(1, true, 1, 1, length, 1).atoms(), Kernels.best()),
            REG,
            hop,
            start,
            1,
            (position, atom, value) -> {});
    int quarter = (length + 3) / 4;
    for (int taken = 1; taken < 4 * length; taken++) {
      if (coder.push(new float[1], 0)) {
        assertThat((coder.covered() - start) / quarter)
            .isEqualTo(Math.max(0, taken - length + 1) / quarter);
      }
    }
  }

  @Test
  void longFullRankAtomsAreCorrelatedByFftWithTheSameResult() {
    Problem problem = Problem.of(5, false, 3, 20, 400, 4);
    Codebook book = new Codebook(problem.atoms(), Kernels.best());
    assertThat(book.correlator(400)).isInstanceOf(SpectralCorrelator.class);
    assertThat(book.correlator(4)).isInstanceOf(DirectCorrelator.class);
    float[] correlations = book.correlate(problem.signal(), problem.samples());
    for (int at = 0; at < correlations.length; at += 97) {
      double sum = 0;
      for (int i = 0; i < 400 * 20; i++) {
        sum += problem.signal()[at / 3 * 20 + i] * problem.atoms().value(at % 3, i % 20, i / 20);
      }
      assertThat((double) correlations[at]).isCloseTo(sum, within(1e-4));
    }
  }

  @Test
  void adjacentCodesAreOneActivationAtTheAtomsPeak() {
    float[] bump = {0.1f, 0.3f, 0.5f, 0.6f, 0.5f, 0.2f, 0, 0, 0, 0};
    List<Activation> found = new ArrayList<>();
    EventMerger merger =
        new EventMerger(
            new Codebook(
                new Atoms.RankOne(new float[][] {{1}}, new float[][] {bump}), Kernels.best()),
            100,
            new double[] {0},
            0.5,
            found::add);
    merger.accept(20, 0, 1);
    merger.accept(21, 0, 3);
    merger.accept(50, 0, 0.1f);
    merger.accept(70, 0, 2);
    merger.finish();
    assertThat(found).containsExactly(new Activation(0.2375, 0, 4), new Activation(0.73, 0, 2));
  }
}
