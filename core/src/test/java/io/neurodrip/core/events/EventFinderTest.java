package io.neurodrip.core.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.dictionary.AtomProfile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventFinderTest {
  private static final double RATE = 128;
  private static final int LENGTH = 96;

  private static double bell(double x) {
    return Math.exp(-x * x / 2);
  }

  private static Template template(double hz, IntToDoubleFunction fromMiddle) {
    float[] waveform = Lines.of(LENGTH, t -> fromMiddle.applyAsDouble(t - LENGTH / 2));
    return Template.of(
        new float[] {1}, waveform, AtomProfile.untried(new float[] {1}, waveform, hz));
  }

  private static Template rhythm(double hz) {
    return template(hz, t -> Math.cos(2 * Math.PI * hz * t / RATE) * bell(t / 16.0));
  }

  private static Template bump(double samples) {
    return template(0, t -> (1 - t * t / samples / samples) * bell(t / samples));
  }

  private static List<Peak> found(
      List<Template> templates, double falseRate, int seconds, IntToDoubleFunction added) {
    List<Peak> peaks = new ArrayList<>();
    EventFinder finder =
        new EventFinder(templates, new Scanner.Limits(falseRate, 0), RATE, 0, peaks::add, null);
    Random random = new Random(1);
    for (int t = 0; t < seconds * RATE; t++) {
      long promised = finder.progress();
      int before = peaks.size();
      finder.push(new float[] {(float) (random.nextGaussian() + added.applyAsDouble(t))}, true);
      if (peaks.size() > before) {
        assertThat(peaks.subList(before, peaks.size())).allMatch(peak -> peak.at() >= promised);
      }
    }
    finder.finish();
    return peaks;
  }

  @ParameterizedTest
  @CsvSource({"3,1", "3,5", "10,5", "6,20"})
  void noiseGivesATransientItsStatedRate(double samples, double perMinute) {
    assertThat(found(List.of(bump(samples)), perMinute, 3600, t -> 0).size() / 60.0)
        .isBetween(0.7 * perMinute, 1.3 * perMinute);
  }

  @ParameterizedTest
  @ValueSource(doubles = {7, 13, 24})
  void theFormulaForARhythmHoldsInNoise(double hz) {
    Template rhythm = rhythm(hz);
    // At this rate, the margin for a wandering background brings the threshold to that of 1 a
    // minute.
    FalseRate formula = new FalseRate(rhythm, RATE);
    double asked = formula.perMinute(formula.threshold(1) / Track.BURST_MARGIN);
    assertThat(found(List.of(rhythm), asked, 7200, t -> 0).size() / 120.0).isBetween(0.5, 2.5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 2, 3.5})
  void aBurstIsOneEventWithItsDurationWhateverItsPhase(double phase) {
    int middle = 100 * (int) RATE;
    List<Peak> near =
        found(
                List.of(bump(2), rhythm(11), rhythm(13)),
                0.01,
                110,
                t ->
                    Math.abs(t - middle) < 0.75 * RATE
                        ? 3 * Math.cos(2 * Math.PI * 13 * t / RATE + phase)
                        : 0)
            .stream()
            .filter(peak -> Math.abs(peak.at() - middle) < 3 * RATE)
            .toList();
    assertThat(near).extracting(Peak::atom).containsExactly(2);
    assertThat((near.get(0).to() - near.get(0).from()) / RATE).isBetween(1.4, 2.4);
  }

  @Test
  void aLargeTransientGoesOnceToTheTemplateThatFitsIt() {
    List<Template> templates = List.of(bump(3), bump(5), rhythm(8));
    List<Peak> peaks =
        found(
            templates,
            0.001,
            200,
            t ->
                t > 12800 && t % 256 < LENGTH
                    ? 60 * templates.get(t / 256 % 2).waveform()[t % 256]
                    : 0);
    assertThat(peaks.stream().filter(peak -> peak.at() > 12800))
        .hasSize(50)
        .allSatisfy(
            peak -> {
              assertThat(peak.atom()).isEqualTo(peak.at() / 256 % 2);
              assertThat(peak.at() % 256).isEqualTo(LENGTH / 2);
              assertThat(peak.size()).isCloseTo(60, within(4.0));
            });
  }
}
