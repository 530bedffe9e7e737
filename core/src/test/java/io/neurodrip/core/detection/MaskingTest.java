package io.neurodrip.core.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.util.List;
import java.util.Random;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaskingTest {
  private static final DetectorSettings DEFAULTS = DetectorSettings.DEFAULTS;
  private static final int RATE = 128;
  private static final Scenario CLEAN = new Scenario(3, RATE, 200, List.of(), List.of());
  private static final Layout LAYOUT = new Simulation(CLEAN).layout();
  private static final Block SIGNAL = new Simulation(CLEAN).read(Integer.MAX_VALUE);
  private static final Detected UNDISTURBED = Detected.in(LAYOUT, DEFAULTS, SIGNAL);

  private interface Damage {
    float to(int channel, float value);
  }

  private static Detected damaged(int from, int to, DetectorSettings settings, Damage damage) {
    float[] values = SIGNAL.values().clone();
    for (int i = from * RATE * 32; i < to * RATE * 32; i++) {
      values[i] = damage.to(i % 32, values[i]);
    }
    return Detected.in(LAYOUT, settings, new Block(0, Double.NaN, 32, values));
  }

  /** The undisturbed activations that are true ones, and lie where a test says. */
  private static List<Activation> real(DoublePredicate where) {
    Detected truth = new Detected();
    truth.activations.addAll(new Simulation(CLEAN).truth().activations());
    return UNDISTURBED.activations.stream()
        .filter(one -> where.test(one.onset()) && truth.recall(List.of(one), 0.02) == 1)
        .toList();
  }

  @Test
  void cleanSignalAndItsBlinksAreNotMasked() {
    assertThat(UNDISTURBED.masked(0, 200)).isLessThan(2);
    assertThat(UNDISTURBED.recall(new Simulation(CLEAN).truth().activations(), 0.06))
        .isGreaterThan(0.9);
  }

  @ParameterizedTest
  @EnumSource(names = "NONE", mode = EnumSource.Mode.EXCLUDE)
  void violentArtifactsOverATenthOfTheTimeAreMaskedAndTheRestKeepsItsEvents(MaskMethod method) {
    List<Scenario.Artifact> artifacts =
        IntStream.range(0, 20)
            .mapToObj(i -> new Scenario.Artifact(3.3 + 10 * i, 0.2 + 0.4 * (i % 5), 50 * 26))
            .toList();
    Detected found = Detected.in(CLEAN.withArtifacts(artifacts), DEFAULTS.withMask(method));
    assertThat(
            artifacts.stream()
                    .mapToDouble(one -> found.masked(one.onset(), one.onset() + one.duration()))
                    .sum()
                / 20)
        .isGreaterThanOrEqualTo(0.95);
    assertThat(found.masked(0, 200)).isLessThan(60);
    assertThat(
            found.recall(
                real(
                    t ->
                        artifacts.stream()
                            .allMatch(
                                one ->
                                    t < one.onset() - 0.5 || t > one.onset() + one.duration() + 1)),
                0.02))
        .isGreaterThan(0.95);
    assertThat(found.activations)
        .allMatch(one -> new ObservedTime(0, 200, found.masks).contains(one.onset()));
  }

  @ParameterizedTest
  @EnumSource(names = {"MAD", "NONE"})
  void aSecondOfNanCostsAtMostThree(MaskMethod method) {
    Detected found = damaged(50, 51, DEFAULTS.withMask(method), (channel, value) -> Float.NaN);
    assertThat(found.masked(50, 51)).isEqualTo(1);
    assertThat(found.masked(45, 60)).isLessThanOrEqualTo(3);
    assertThat(found.recall(real(t -> t < 49 || t > 52), 0.02)).isGreaterThan(0.99);
  }

  @Test
  void missingBlocksAreAGapAndShiftNothing() {
    Detected found =
        Detected.in(
            LAYOUT, DEFAULTS, SIGNAL.slice(0, 60 * RATE), SIGNAL.slice(90 * RATE, SIGNAL.end()));
    assertThat(found.masks).contains(new Mask(60, 90, "gap", List.of()));
    assertThat(found.masked(55, 95)).isLessThan(32);
    assertThat(found.recall(real(t -> t > 91), 0.02)).isGreaterThan(0.98);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flat", "gap", "noisy"})
  void oneBadChannelCostsThatChannelAlone(String reason) {
    Random random = new Random(1);
    Detected found =
        damaged(
            40,
            200,
            DEFAULTS,
            (channel, value) ->
                channel != 13
                    ? value
                    : switch (reason) {
                      case "flat" -> 0;
                      case "gap" -> Float.NaN;
                      default -> (float) (150 * random.nextGaussian());
                    });
    assertThat(found.masks)
        .anyMatch(
            mask ->
                mask.reason().equals(reason)
                    && mask.channels().equals(List.of("T7"))
                    && mask.end() > 199);
    assertThat(found.masked(0, 200)).isLessThan(8);
    assertThat(found.recall(real(t -> t > 50), 0.02)).isGreaterThan(0.9);
  }

  @Test
  void unpluggedAndClippedAmplifiersAreNamed() {
    assertThat(damaged(50, 55, DEFAULTS, (channel, value) -> 0).masks)
        .anyMatch(mask -> mask.coversAllChannels() && mask.reason().equals("flat"));
    Detected clipped = damaged(50, 55, DEFAULTS, (channel, value) -> Math.min(200, value + 400));
    assertThat(clipped.masks)
        .anyMatch(mask -> mask.coversAllChannels() && mask.reason().equals("saturated"));
    assertThat(clipped.masked(50, 55)).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({"20, 50, 2000", "100, 60, 5000"})
  void aStrongHumThatBeginsCostsAFewSecondsAndNoNotice(int from, double hz, double microvolts) {
    int[] values = {0};
    Detected found =
        damaged(
            from,
            200,
            DEFAULTS,
            (channel, value) -> {
              int sample = values[0]++ / 32;
              return (float) (value + microvolts * Math.sin(2 * Math.PI * hz * sample / RATE));
            });
    assertThat(found.masked(0, 200)).isLessThan(8);
    assertThat(found.recall(real(t -> t > from + 8), 0.02)).isGreaterThan(0.9);
    assertThat(found.notices).isEmpty();
  }

  @Test
  void twoMinutesOfCauteryNeverBecomeTheNorm() {
    Detected found =
        Detected.in(CLEAN.withArtifacts(List.of(new Scenario.Artifact(30, 120, 120))), DEFAULTS);
    assertThat(found.masked(30, 150)).isGreaterThan(119.5);
    assertThat(found.masked(152, 200)).isLessThan(2);
  }

  @Test
  void aLoudStartDoesNotDeafenTheRest() {
    Detected found =
        Detected.in(CLEAN.withArtifacts(List.of(new Scenario.Artifact(0, 15, 1000))), DEFAULTS);
    assertThat(found.recall(real(t -> t > 40), 0.02)).isGreaterThan(0.9);
  }

  @Test
  void aLastingModerateChangeOfLevelIsAccepted() {
    Detected found = damaged(40, 200, DEFAULTS, (channel, value) -> 2.5f * value);
    assertThat(found.masked(40, 50)).isGreaterThan(8);
    assertThat(found.masked(120, 200)).isLessThan(4);
  }
}
