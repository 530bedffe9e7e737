package io.neurodrip.core.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** The products that stand in for decompositions, against Commons Math's. */
public class MatrixTest {
  public static Matrix noise(int rows, int columns, long seed) {
    Random random = new Random(seed);
    return Matrix.of(rows, columns, (r, c) -> random.nextGaussian());
  }

  public static RealMatrix exact(Matrix matrix) {
    return MatrixUtils.createRealMatrix(
            IntStream.range(0, matrix.columns).mapToObj(matrix::column).toArray(double[][]::new))
        .transpose();
  }

  @Property(tries = 40, seed = "2")
  void aSystemIsSolved(
      @ForAll @IntRange(min = 1, max = 100) int size,
      @ForAll @IntRange(min = 1, max = 40) int columns) {
    Matrix system = noise(size, size, size);
    Matrix right = noise(size, columns, 4);
    RealMatrix wanted = MatrixUtils.inverse(exact(system)).multiply(exact(right));
    assertThat(exact(system.solve(right).orElseThrow()).subtract(wanted).getFrobeniusNorm())
        .isLessThan(2e-3 * wanted.getFrobeniusNorm());
    assertThat(new Matrix(size, size).solve(right)).isEmpty();
  }

  /** Channels that share a few sources, with the least ridge that a whitener adds. */
  @Property(tries = 20, seed = "3")
  void aCovarianceIsWhitenedByItsInverseRoot(
      @ForAll @IntRange(min = 1, max = 306) int size,
      @ForAll @IntRange(min = 1, max = 40) int sources) {
    Matrix mixing = noise(size, sources, size).scaled(1 / Math.sqrt(sources));
    Matrix covariance = mixing.times(mixing.transposed()).addToDiagonal(0.005);
    RealMatrix wanted =
        MatrixUtils.inverse(new CholeskyDecomposition(exact(covariance), 1e-3, 1e-10).getL());
    assertThat(exact(covariance.inverseRoot()).subtract(wanted).getFrobeniusNorm())
        .isLessThan(2e-3 * wanted.getFrobeniusNorm());
    assertThatThrownBy(() -> covariance.scaled(-1).inverseRoot())
        .hasMessageContaining("not positive definite");
  }
}
