package io.neurodrip.core.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ChannelKernelsTest {
  private static final ChannelKernels SIMD = ChannelKernels.best();
  private static final ChannelKernels SCALAR = ChannelKernels.of(Kernels.scalar());

  /** Whole numbers, so that many values repeat. */
  private static float[] coarse(int length, long seed) {
    Random random = new Random(seed);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = Math.round(2 * random.nextGaussian());
    }
    return values;
  }

  private static float[] filled(int length, float value) {
    float[] values = new float[length];
    Arrays.fill(values, value);
    return values;
  }

  private static Jumps jumps(int width) {
    return new Jumps(
        coarse(width, 1),
        new float[width],
        new float[width],
        new float[width],
        filled(width, 9),
        new float[width],
        new float[width],
        new float[width]);
  }

  @Property(tries = 60, seed = "1")
  void simdCountsAndFollowsAsTheFallbackDoes(
      @ForAll @IntRange(min = 1, max = 32) int rows,
      @ForAll @IntRange(min = 1, max = 50) int channels) {
    int width = Kernels.padded(channels);
    float[] samples = coarse(rows * width, channels);
    Jumps fast = jumps(width);
    Jumps plain = jumps(width);
    SIMD.follow(samples, rows, fast);
    SCALAR.follow(samples, rows, plain);
    assertThat(fast).usingRecursiveComparison().isEqualTo(plain);

    samples[rows / 2 * width] = Float.NaN;
    float[][] counts = new float[2][width];
    SIMD.countCalm(samples, rows, fast, 5, filled(width, 6), 2, counts[0]);
    SCALAR.countCalm(samples, rows, plain, 5, filled(width, 6), 2, counts[1]);
    assertThat(counts[0]).containsExactly(counts[1]);
    assertThat(counts[0][0]).isLessThanOrEqualTo((float) (rows >> 1));
  }

  @Property(tries = 60, seed = "2")
  void rowsAtOnceGiveWhatTheyGiveInTurn(
      @ForAll @IntRange(min = 1, max = 32) int rows,
      @ForAll @IntRange(min = 1, max = 50) int channels) {
    int width = Kernels.padded(channels);
    float[] samples = coarse(rows * width, rows);
    double[] atOnce = conditioned(SIMD, samples, width, rows);
    assertThat(conditioned(SIMD, samples, width, 1)).containsExactly(atOnce);
    assertThat(conditioned(SCALAR, samples, width, rows)).containsExactly(atOnce, within(1e-3));
  }

  /**
   * The output and the memory of the three kernels that compute, when they get so many rows at a
   * time.
   */
  private static double[] conditioned(
      ChannelKernels kernels, float[] samples, int width, int rows) {
    float[][] memory = new float[6][width];
    double[][] sections = new double[2][width];
    DoubleStream.Builder all = DoubleStream.builder();
    for (int at = 0; at < samples.length; at += rows * width) {
      float[] levelled = Arrays.copyOfRange(samples, at, at + rows * width);
      kernels.smooth(samples, at / width, rows, filled(width, 0.3f), 0.2f, memory);
      kernels.level(
          levelled.clone(), rows, filled(width, 0.3f), coarse(width, 3), 0.1f, memory[5], levelled);
      double[] frames = IntStream.range(0, levelled.length).mapToDouble(i -> levelled[i]).toArray();
      kernels.filter(
          new double[] {0.2, 0.4, 0.2, -0.5, 0.3}, sections[0], sections[1], frames, rows);
      Arrays.stream(frames).forEach(all);
    }
    Arrays.stream(memory).forEach(row -> IntStream.range(0, width).forEach(c -> all.add(row[c])));
    return all.build().toArray();
  }
}
