package io.neurodrip.core.responses;

import static io.neurodrip.core.simd.MatrixTest.exact;
import static io.neurodrip.core.simd.MatrixTest.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.simd.Matrix;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

class DenoiserTest {
  @Property(tries = 40, seed = "1")
  void singularComponentsAreWeighedByTheirShareOfTheFirst(
      @ForAll @IntRange(min = 2, max = 70) int rows,
      @ForAll @IntRange(min = 2, max = 70) int columns,
      @ForAll @IntRange(max = 10) int strength) {
    Matrix mean =
        noise(rows, columns, 1).add(strength, noise(rows, 1, 2).times(noise(1, columns, 3)));
    SingularValueDecomposition svd = new SingularValueDecomposition(exact(mean));
    RealMatrix wanted =
        svd.getU()
            .multiply(svd.getS().power(2).scalarMultiply(1 / svd.getNorm()))
            .multiply(svd.getV().transpose());
    RealMatrix found = exact(Denoiser.fewSources(mean));
    // Templates are normalised, so the direction matters most.
    assertThat(
            found
                .scalarMultiply(1 / found.getFrobeniusNorm())
                .subtract(wanted.scalarMultiply(1 / wanted.getFrobeniusNorm()))
                .getFrobeniusNorm())
        .isLessThan(0.005);
    assertThat(found.getFrobeniusNorm() / wanted.getFrobeniusNorm()).isCloseTo(1, within(0.06));
  }
}
