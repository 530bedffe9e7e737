package io.neurodrip.core.simulation;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/**
 * A test of learning with a known answer: a sine and a Gaussian bump of 64 samples on two channels,
 * each at 0.4% of the samples, under faint noise.
 *
 * @param signal at 100 Hz
 */
public record PlantedSignal(Atoms truth, Layout layout, Block signal) {
  private static final int LENGTH = 64;
  private static final int SAMPLES = 50_000;
  private static final double RATE = 0.004;
  private static final double NOISE = 0.01;
  private static final int ARTIFACT_LENGTH = 3 * LENGTH;
  private static final double ARTIFACT_NORM = 50;

  /** A share of the samples lies under bursts of noise, each with 50 times an atom's norm. */
  public static PlantedSignal draw(long seed, double dirtyShare) {
    SplittableRandom random = new SplittableRandom(seed);
    DoubleUnaryOperator taper =
        t -> Math.pow(Math.sin(Math.PI / 2 * Math.min(1, 4 * Math.min(t, 1 - t))), 2);
    float[] sine = unit(t -> Math.sin(2 * Math.PI * t) * taper.applyAsDouble(t));
    float[][] v = {sine, unit(t -> Math.exp(-Math.pow((t - 0.5) / 0.1, 2) / 2))};
    Atoms truth = new Atoms.RankOne(new float[][] {{0.8f, 0.6f}, {-0.28f, 0.96f}}, v);
    float[] values = new float[2 * SAMPLES];
    for (int i = 0; i < values.length; i++) {
      values[i] += (float) (NOISE * random.nextGaussian());
      if (i / 2 <= SAMPLES - LENGTH && random.nextDouble() < RATE) {
        for (int j = 0; j < 2 * LENGTH; j++) {
          values[(i & ~1) + j] += truth.value(i % 2, j % 2, j / 2);
        }
      }
    }
    long bursts = Math.round(dirtyShare * SAMPLES / ARTIFACT_LENGTH);
    double size = ARTIFACT_NORM / Math.sqrt(2.0 * ARTIFACT_LENGTH);
    for (int slot : random.ints(0, SAMPLES / ARTIFACT_LENGTH).distinct().limit(bursts).toArray()) {
      for (int j = 0; j < 2 * ARTIFACT_LENGTH; j++) {
        values[2 * slot * ARTIFACT_LENGTH + j] += (float) (size * random.nextGaussian());
      }
    }
    Layout layout = new Layout(100, List.of(Channel.unnamed(0), Channel.unnamed(1)));
    return new PlantedSignal(truth, layout, new Block(0, Double.NaN, 2, values));
  }

  private static float[] unit(DoubleUnaryOperator shape) {
    double[] values = new double[LENGTH];
    Arrays.setAll(values, t -> shape.applyAsDouble(t / (LENGTH - 1.0)));
    return Simulation.unitNorm(values);
  }

  /** The mean correlation of the true atoms, each with its own learned one at the best shift. */
  public static double recovery(Atoms truth, Atoms learned) {
    double[][] likeness = new double[truth.count()][learned.count()];
    for (int i = 0; i < truth.count(); i++) {
      for (int j = 0; j < learned.count(); j++) {
        for (int shift = 1 - truth.length(); shift < learned.length(); shift++) {
          double sum = 0;
          int end = Math.min(truth.length(), learned.length() - shift);
          for (int t = Math.max(0, -shift); t < end; t++) {
            for (int c = 0; c < truth.channels(); c++) {
              sum += truth.value(i, c, t) * learned.value(j, c, t + shift);
            }
          }
          likeness[i][j] = Math.max(likeness[i][j], sum);
        }
      }
    }
    return bestAssignment(likeness, 0, new BitSet()) / truth.count();
  }

  private static double bestAssignment(double[][] likeness, int row, BitSet taken) {
    double best = 0;
    for (int j = taken.nextClearBit(0);
        row < likeness.length && j < likeness[row].length;
        j = taken.nextClearBit(j + 1)) {
      taken.set(j);
      best = Math.max(best, likeness[row][j] + bestAssignment(likeness, row + 1, taken));
      taken.clear(j);
    }
    return best;
  }
}
