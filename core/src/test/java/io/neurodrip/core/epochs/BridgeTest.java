package io.neurodrip.core.epochs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class BridgeTest {
  @Test
  void aBridgeCarriesTheHumAcrossAndTakesTheTailOut() {
    float[] clean = new float[1000];
    float[] dirty = new float[clean.length];
    for (int t = 0; t < clean.length; t++) {
      clean[t] = (float) (4000 + 80 * Math.sin(2 * Math.PI * 60 * t / 1000 + 1));
      dirty[t] =
          clean[t] + (float) (t < 300 ? 0 : t < 303 ? 900 : -200 * Math.exp((303 - t) / 23.0));
    }

    new Bridge(-1, 2, 400, 1000).lay(dirty, 1, 300);
    assertThat(dirty).containsExactly(clean, within(0.2f));
  }
}
