package io.neurodrip.core.responses;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Stimulus;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ways in which a simulated loss could pass with no alert that sounds. */
class SilentLossTest {
  private static final String LOST = "response-lost/tone";

  /** A tone each second, whose response stops at a time. */
  private static Scene lostAt(double time, double sfreq) {
    return new Scene(4, sfreq, time + 70, 8)
        .stimulated(0.9, 1.1, "tone")
        .planted("tone", c -> 1, (onset, t) -> onset < time ? Scene.wave(t) : 0);
  }

  private static Monitor live(Scene scene, Consumer<Monitor> act) {
    return scene.played(AverageSettings.DEFAULTS, () -> (int) scene.layout.sfreq() / 4, act);
  }

  @ParameterizedTest
  @CsvSource({"250, 50, 30", "1000, 60, 30", "250, 50, 1000", "250, 83, 200"})
  void aToneOutsideTheBandBlindsNoLabel(double sfreq, double hz, double microvolts) {
    Monitor seen =
        lostAt(120, sfreq)
            .disturbed(100, 1000, t -> microvolts * Math.sin(2 * Math.PI * hz * t))
            .played();
    assertThat(seen.story()).containsExactly(LOST);
    assertThat(seen.first(LOST).time()).isBetween(120.0, 140.0);
    assertThat(seen.trials)
        .filteredOn(one -> one.masked() && one.stimulus().onset() > 10)
        .hasSizeLessThan(4);
  }

  @Test
  void noiseInTheBandThatMasksNothingButDrownsTheResponseIsTold() {
    Random random = new Random(2);
    Monitor seen =
        new Scene(1, 128, 300, 8)
            .stimulated(0.9, 1.1, "tone")
            .planted("tone", c -> 1.1, (onset, t) -> Scene.wave(t))
            .disturbed(150, 300, t -> 24 * random.nextGaussian())
            .played();
    assertThat(seen.story()).startsWith("not-watched/tone");
    assertThat(seen.alerts.get(0).time()).isBetween(150.0, 210.0);
  }

  @ParameterizedTest
  @CsvSource({"7, 2, 0", "12, 0, 0", "12, 0, 80"})
  void lateStimuliAreWaitedFor(double least, double spread, double from) {
    Scene scene = lostAt(150, 128);
    scene.lateness = onset -> onset < from ? 0 : least + spread * (onset % 1);
    Monitor seen = live(scene, monitor -> {});
    assertThat(seen.story()).containsExactly(LOST);
    assertThat(seen.first(LOST).time()).isBetween(150.0, 170.0);
    assertThat(seen.alerts)
        .filteredOn(alert -> alert.subject().kind() == AlertKind.NO_STIMULI)
        .hasSizeLessThanOrEqualTo(from > 0 ? 2 : 0);
  }

  @Test
  void stimuliThatComeTooLateToWaitForAreTold() {
    Scene scene = lostAt(150, 128);
    scene.lateness = onset -> onset < 100 ? 0 : 45;
    Monitor seen = live(scene, monitor -> {});
    assertThat(seen.first("no-stimuli/tone").time()).isBetween(105.0, 115.0);
    assertThat(seen.first("not-watched/tone").message()).contains("too late");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLossIsNeverPartOfAnOverlappingLabelsShift(boolean acknowledges) {
    Scene scene =
        new Scene(8, 128, 220, 8)
            .stimulated(0.2, 0.5, "a", "b")
            .planted(
                "a",
                c -> 2 * Scene.bell(c, 2, 2),
                (onset, t) -> Scene.wave(onset < 150 ? t : t - 0.05))
            .planted(
                "b", c -> 2 * Scene.bell(c, 5, 2), (onset, t) -> onset < 162 ? Scene.wave(t) : 0);
    Monitor seen =
        live(
            scene,
            monitor ->
                monitor.board.acknowledge(
                    acknowledges ? "latency-shift" : "none", monitor.received()));
    assertThat(seen.first("latency-shift/a").time())
        .isLessThan(seen.first("response-lost/b").time());
    assertThat(seen.first("response-lost/b"))
        .matches(alert -> alert.partOf().isEmpty() && !alert.acknowledged());
  }

  private static double artifact(double time) {
    return time < 0.004 ? 400 : 60 * Math.exp(-time / 0.05);
  }

  @Test
  void anotherLabelsArtifactTailLeavesABaselineAloneAndIsNoResponse() {
    Scene scene = new Scene(2, 500, 330, 8).stimulated(1, 1.3, "tone", "tone", "shock");
    scene.stimuli.removeIf(one -> one.label().equals("shock") && one.onset() < 100);
    Monitor seen =
        scene
            .planted("tone", c -> 1.5, (onset, t) -> onset < 240 ? Scene.wave(t) : 0)
            .planted("shock", c -> 1, (onset, t) -> artifact(t))
            .played();
    assertThat(seen.story()).containsExactly(LOST);
    assertThat(seen.first(LOST).time()).isBetween(240.0, 270.0);
    assertThat(seen.trials)
        .noneMatch(one -> one.stimulus().label().equals("shock") && one.standing().watched());
  }

  @Test
  void aLabelWhoseOwnArtifactGrowsATailSaysThatItIsNotWatchedMeanwhile() {
    Monitor seen =
        new Scene(2, 500, 300, 8)
            .stimulated(0.9, 1.1, "tone")
            .planted(
                "tone",
                c -> 1,
                (onset, t) ->
                    3 * Scene.wave(t) + (onset < 100 ? 0 : artifact(t) / (t < 0.004 ? 1 : 3)))
            .played();
    assertThat(seen.story()).containsExactly("not-watched/tone", "-not-watched/tone");
  }

  @Test
  void aBaselineThatIsGivenUpUnderAnAcknowledgedFaultIsToldOnceThatIsOver() {
    Scene scene =
        new Scene(2, 500, 220, 8)
            .stimulated(0.9, 1.1, "tone")
            .planted("tone", c -> 1, (onset, t) -> onset < 143 ? 3 * Scene.wave(t) : 0)
            .planted(
                "tone", c -> 1, (onset, t) -> onset < 100 ? 0 : artifact(t) / (t < 0.004 ? 1 : 3));
    Subject silence = Subject.of(AlertKind.NO_SIGNAL);
    Monitor seen =
        live(
            scene,
            monitor -> {
              if (monitor.received() == 135) {
                monitor.board.raise(silence, 135, "silent");
                monitor.board.acknowledge(silence.key(), 135);
              } else if (monitor.received() == 150) {
                monitor.board.clear(silence, 150, "back");
              }
            });

    assertThat(seen.first("not-watched/tone").time()).isBetween(170.0, 175.0);
  }

  @Test
  void markersThatComeOnceNeverShutOutALabel() {
    Scene scene = lostAt(150, 128);
    scene.stimuli.removeIf(one -> one.onset() < 40);
    IntStream.range(0, 400)
        .forEach(i -> scene.stimuli.add(new Stimulus(0.5 + i * 0.4, "comment " + i)));
    Monitor seen = scene.played();
    assertThat(seen.story()).containsExactly(LOST);
    assertThat(seen.responses.states()).hasSizeLessThanOrEqualTo(Stimuli.MAX_LABELS);
  }
}
