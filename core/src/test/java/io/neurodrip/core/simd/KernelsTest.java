package io.neurodrip.core.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelsTest {
  private static final Kernels SIMD = Kernels.best();

  private static float[] noise(int length, long seed) {
    Random random = new Random(seed);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  @Test
  void theFallbackSaysWhyItIsUsed() {
    assertThat(Kernels.scalar().isSimd()).isFalse();
    assertThat(Kernels.scalar().description()).startsWith("scalar fallback (");
  }

  @Property(tries = 60, seed = "1")
  void bothMultiplyAsTheDefinitionSays(
      @ForAll @IntRange(min = 1, max = 13) int rows,
      @ForAll @IntRange(min = 1, max = 37) int inner,
      @ForAll @IntRange(min = 1, max = 50) int columns) {
    int width = SIMD.width(columns);
    float[] a = noise(3 + rows * inner, 1);
    float[] b = noise(5 + inner * width, 2);
    for (Kernels kernels : List.of(SIMD, Kernels.scalar())) {
      float[] out = noise(2 + rows * width, 3);
      kernels.multiply(a, 3, inner, rows, inner, b, 5, width, out, 2);
      for (int at = 0; at < rows * width; at++) {
        double sum = 0;
        for (int i = 0; i < inner; i++) {
          sum += (double) a[3 + at / width * inner + i] * b[5 + i * width + at % width];
        }
        assertThat((double) out[2 + at]).isCloseTo(sum, within(1e-5 * inner));
      }
    }
  }

  @Property(tries = 60, seed = "2")
  void simdCorrelatesAsTheFallbackDoes(
      @ForAll @IntRange(min = 1, max = 17) int rows,
      @ForAll @IntRange(min = 1, max = 40) int taps,
      @ForAll @IntRange(min = 1, max = 40) int columns) {
    int width = SIMD.width(columns);
    float[] series = noise((rows + taps - 1) * width, 4);
    float[] filters = noise(taps * width, 5);
    float[] fast = new float[rows * width];
    float[] plain = new float[rows * width];
    SIMD.correlateColumns(series, rows, filters, taps, width, fast);
    Kernels.scalar().correlateColumns(series, rows, filters, taps, width, plain);
    assertThat(fast).containsExactly(plain, within(1e-5f * taps));
  }

  @Property(tries = 100, seed = "3")
  void simdAddsAsTheFallbackDoes(
      @ForAll @IntRange(max = 70) int length, @ForAll @IntRange(max = 9) int at) {
    float[] x = noise(80, length);
    float[] fast = noise(80, 7);
    float[] plain = fast.clone();
    SIMD.addScaled(0.3f, x, at, fast, 1, length);
    Kernels.scalar().addScaled(0.3f, x, at, plain, 1, length);
    assertThat(fast).containsExactly(plain, within(1e-6f));
  }

  @Property(tries = 50, seed = "5")
  void bothAddTermsAsTheyAddEachAlone(@ForAll @IntRange(max = 70) int length) {
    for (Kernels kernels : List.of(SIMD, Kernels.scalar())) {
      float[] together = noise(80, 7);
      float[] inTurn = together.clone();
      Terms terms = new Terms();
      for (int t = 0; t < Terms.COUNT; t++) {
        terms.set(t, 0.5f - t, noise(80, t), 2 * t);
        kernels.addScaled(0.5f - t, noise(80, t), 2 * t, inTurn, 3, length);
      }
      kernels.addTerms(terms, together, 3, length);
      assertThat(together).containsExactly(inTurn);
    }
  }

  @Property(tries = 50, seed = "6")
  void simdFindsTheMaximaThatTheFallbackDoes(
      @ForAll @IntRange(max = 9) int rows, @ForAll @IntRange(min = 1, max = 40) int columns) {
    float[] values = noise(3 + rows * columns + Kernels.padded(columns), rows);
    float[] fast = noise(Kernels.padded(columns), 1);
    float[] plain = fast.clone();
    SIMD.columnMaxima(values, 3, columns, rows, fast);
    Kernels.scalar().columnMaxima(values, 3, columns, rows, plain);
    assertThat(fast).containsExactly(plain);
  }

  @Property(tries = 20, seed = "7")
  void simdWorksOnDoublesAsTheFallbackDoes(
      @ForAll long seed, @ForAll @IntRange(max = 4) int eighths) {
    List<double[]> outcomes =
        Stream.of(SIMD, Kernels.scalar())
            .map(
                kernels -> {
                  Random random = new Random(seed);
                  double[] matrix = random.doubles(32 * 32).toArray();
                  double[][] lines =
                      Stream.generate(() -> random.doubles(32).toArray())
                          .limit(4)
                          .toArray(double[][]::new);
                  kernels.addOuter(-0.7, lines[0], matrix, 32, 8 * eighths);
                  kernels.multiplySquare(lines[0], matrix, 32, 8 * eighths, lines[1]);
                  kernels.filter(random.doubles(5).toArray(), lines[2], lines[3], lines[0]);
                  return Stream.concat(Stream.of(matrix), Arrays.stream(lines))
                      .flatMapToDouble(Arrays::stream)
                      .toArray();
                })
            .toList();
    assertThat(outcomes.get(0)).containsExactly(outcomes.get(1), within(1e-12));
  }

  @Property(tries = 50, seed = "9")
  void screeningAgreesWithTheScalarLoopAlsoOnMissingValues(@ForAll long seed) {
    List<float[][]> outcomes =
        Stream.of(Kernels.best(), Kernels.scalar())
            .map(
                kernels -> {
                  Random random = new Random(seed);
                  float[][] rows = new float[9][48];
                  for (int i = 0; i < 8 * 48; i++) {
                    rows[i / 48][i % 48] =
                        random.nextInt(40) == 0
                            ? Float.NaN
                            : (float)
                                (random.nextInt(3) + new int[] {0, 0, 0, 0, -1, 1, -1, 1}[i / 48]);
                  }
                  kernels.screen(
                      rows[0],
                      new Screen(rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7]),
                      rows[8]);
                  return rows;
                })
            .toList();
    assertThat(Arrays.deepToString(outcomes.get(0)))
        .isEqualTo(Arrays.deepToString(outcomes.get(1)));
  }
}
