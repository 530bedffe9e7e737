package io.neurodrip.core.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

class NormalTest {
  @Test
  void theNormalTailHasTwelveDigits() {
    new Random(0)
        .doubles(5000, -12, 12)
        .forEach(
            x ->
                assertThat(Normal.above(x) / (Erf.erfc(x / Math.sqrt(2)) / 2))
                    .isCloseTo(1, within(1e-12)));
    assertThat(Normal.above(Double.NaN)).isNaN();
    assertThat(Normal.above(Double.NEGATIVE_INFINITY)).isEqualTo(1);
  }
}
