package io.neurodrip.core.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class SimulationTest {
  private static double power(Block block, double from, double to) {
    double sum = 0;
    int count = 0;
    for (double hz = from; hz <= to; hz += 0.5) {
      for (int start = 0; start + 512 <= block.samples(); start += 512, count++) {
        double real = 0;
        double imaginary = 0;
        for (int t = 0; t < 512; t++) {
          double value =
              block.values()[(start + t) * 32 + 17] * Math.pow(Math.sin(Math.PI * t / 512), 2);
          real += value * Math.cos(2 * Math.PI * hz * t / 256);
          imaginary += value * Math.sin(2 * Math.PI * hz * t / 256);
        }
        sum += real * real + imaginary * imaginary;
      }
    }
    return sum / count;
  }

  @Test
  void theBackgroundFallsAsOneOverFAndHasMains() {
    Block block =
        new Simulation(new Scenario(1, 256, 120, List.of(), List.of())).read(Integer.MAX_VALUE);
    assertThat(Math.log10(power(block, 2.5, 3.5) / power(block, 25, 35))).isBetween(0.7, 1.3);
    assertThat(power(block, 50, 50)).isGreaterThan(20 * power(block, 44, 47));
  }

  @Test
  void theSeedAloneSettlesTheSamples() {
    IntFunction<float[]> samples =
        seed -> new Simulation(Scenario.ordinary(seed, 128, 5)).read(640).values();
    assertThat(samples.apply(1)).isEqualTo(samples.apply(1)).isNotEqualTo(samples.apply(2));
  }

  @Test
  void aResponseChangesAtItsSetTimes() {
    Truth truth =
        new Simulation(
                Scenario.ordinary(1, 128, 900)
                    .withChanges(
                        List.of(
                            new Scenario.Change(300, "tone", 0, 0),
                            new Scenario.Change(600, "tone", 1, 0.2))))
            .truth();
    BiFunction<Integer, Double, Double> answered =
        (from, delay) ->
            truth.stimuli().stream()
                .filter(
                    one ->
                        one.label().equals("tone")
                            && one.onset() > from
                            && one.onset() < from + 300)
                .mapToDouble(
                    one ->
                        truth.activations().stream()
                                .anyMatch(
                                    event ->
                                        event.atom() == Source.EVOKED.atom()
                                            && Math.abs(event.onset() - one.onset() - delay) < 0.05)
                            ? 1
                            : 0)
                .average()
                .orElseThrow();
    assertThat(List.of(answered.apply(0, 0.18), answered.apply(600, 0.38)))
        .allMatch(share -> share > 0.75);
    assertThat(List.of(answered.apply(300, 0.18), answered.apply(600, 0.18)))
        .allMatch(share -> share < 0.05);
  }

  @Test
  void electrodesLieWhereTheTenTwentySystemPutsThem() {
    assertThat(Cap.position("T3").distanceTo(new ScalpPosition(-0.8, 0))).isLessThan(1e-9);
    assertThat(Cap.position("C4").distanceTo(new ScalpPosition(0.4, 0))).isLessThan(1e-9);
    assertThat(Cap.position("Oz").distanceTo(new ScalpPosition(0, -0.8))).isLessThan(1e-9);
    assertThat(Cap.position("Fp1").distanceTo(new ScalpPosition(-0.247, 0.761))).isLessThan(1e-3);
    assertThat(ScalpPosition.of("eog1")).isEmpty();
  }
}
