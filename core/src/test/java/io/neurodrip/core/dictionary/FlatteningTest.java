package io.neurodrip.core.dictionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.events.Lines;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlatteningTest {
  private static final double RATE = 128;

  private static double gain(Flattening flattening, double hz) {
    float[] out = flattening.apply(Lines.of(2560, t -> Math.sin(2 * Math.PI * hz * t / RATE)));
    return Lines.norm(Arrays.copyOfRange(out, 1280, 2560));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7, 1.3, 2})
  void itsPowerRisesAsThePowerLawFalls(double exponent) {
    Flattening flattening = Flattening.of(exponent, 1, 30, RATE);
    assertThat(2 * Math.log(gain(flattening, 12) / gain(flattening, 3)) / Math.log(4))
        .isCloseTo(exponent, within(0.25));
  }

  @Test
  void itIsUndoneExactly() {
    Random random = new Random(1);
    float[] line = Lines.of(200, t -> random.nextGaussian());
    Flattening flattening = Flattening.of(1.6, 1, 30, RATE).times(3);
    assertThat(flattening.inverse().apply(flattening.apply(line)))
        .containsExactly(line, within(1e-4f));
  }

  @Test
  void anUnstableOneIsRefused() {
    assertThatThrownBy(() -> new Flattening(1, new double[] {0.5}, new double[] {1.01}))
        .hasMessageContaining("between -1 and 1");
  }
}
