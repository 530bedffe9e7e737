package io.neurodrip.core.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Activation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BurstTest {
  private static final double SECONDS = 4000;

  /** Each burst is coded in two parts, among many small activations of the background. */
  private static double rate(double[] onsets) {
    List<Activation> activations = new ArrayList<>();
    Arrays.stream(onsets)
        .forEach(
            onset ->
                Collections.addAll(
                    activations, new Activation(onset, 0, 6), new Activation(onset + 0.02, 1, 4)));
    new Random(1)
        .doubles((long) SECONDS, 0, SECONDS)
        .forEach(onset -> activations.add(new Activation(onset, 0, 0.5f)));
    List<Burst> bursts = Burst.of(activations, new double[] {1, 1}, 20);
    return Burst.multiplicity(bursts, 20, SECONDS) * bursts.size() / SECONDS;
  }

  @Test
  void burstsAreCountedOnceWhetherTheyOverlapOrKeepApart() {
    assertThat(rate(new Random(2).doubles(3200, 0, SECONDS).toArray()))
        .isCloseTo(0.8, within(0.02));
    assertThat(rate(IntStream.range(0, 3200).mapToDouble(beat -> 1.25 * beat).toArray()))
        .isEqualTo(0.8);
  }
}
