package io.neurodrip.core.masking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class MaskMethodTest {
  @Test
  void eachMethodHasItsTextbookThreshold() {
    Supplier<double[]> values = () -> new double[] {9, 1, 5, 3, 7};
    assertThat(MaskMethod.MAD.threshold(values.get(), 5, 1))
        .isCloseTo(5 + 2 / 0.6745, within(1e-9));
    assertThat(MaskMethod.IQR.threshold(values.get(), 5, 1.5)).isEqualTo(13);
    assertThat(MaskMethod.ZSCORE.threshold(values.get(), 5, 2))
        .isCloseTo(5 + 2 * Math.sqrt(8), within(1e-9));
    assertThat(MaskMethod.QUANTILE.threshold(values.get(), 5, 0.75)).isEqualTo(7);
  }
}
