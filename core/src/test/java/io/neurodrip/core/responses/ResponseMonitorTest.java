package io.neurodrip.core.responses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateWriter;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Responses that are planted in simulated noise, so that the truth is known. */
class ResponseMonitorTest {
  private static Scene tones(int channels) {
    return new Scene(channels, 128, 400, 8).stimulated(0.9, 1.1, "tone");
  }

  private static Scene changing(double size, double shift) {
    return tones(4)
        .planted(
            "tone",
            c -> 1,
            (onset, t) ->
                onset < 200 || onset > 300 ? Scene.wave(t) : size * Scene.wave(t - shift));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, response-lost, is gone",
    "0.45, 0, response-lost, has fallen",
    "1, 0.03, latency-shift, is later",
    "1, 0.15, latency-shift, is later",
    "1, -0.03, latency-shift, is earlier"
  })
  void aChangeIsOneAlertOfItsKindAndClears(double size, double shift, String kind, String words) {
    Monitor seen = changing(size, shift).played();
    assertThat(seen.story()).containsExactly(kind + "/tone", "-" + kind + "/tone");
    assertThat(seen.alerts.get(0).time()).isBetween(200.0, 240.0);
    assertThat(seen.alerts.get(0).message()).contains(words);
    assertThat(seen.alerts.get(1).time()).isBetween(300.0, 340.0);

    Estimate before = seen.fit("tone", 100, 199).estimate();
    Estimate during = seen.fit("tone", 201, 299).estimate();
    assertThat(before.latency()).isCloseTo(0.11, within(0.01));
    assertThat(during.size()).isCloseTo(size, within(0.15));
    if (size == 0) {
      assertThat(during.latency()).isNaN();
      assertThat(during.p()).isGreaterThan(0.01);
      assertThat(seen.alerts.get(0).time() - 200)
          .isCloseTo(seen.fit("tone", 100, 199).standing().expectedDelay(), within(4.0));
    } else {
      assertThat(during.latency() - before.latency()).isCloseTo(shift, within(0.008));
    }
  }

  @Test
  void theClarityIsThatOfTheIdealFilterInWhiteNoise() {
    Scene scene = new Scene(1, 128, 600, 0).damaged(0, 0, 600, random -> 8 * random.nextGaussian());
    Monitor seen =
        scene
            .stimulated(0.9, 1.1, "tone")
            .planted("tone", c -> 1, (onset, t) -> Scene.wave(t))
            .played();
    double ideal =
        Math.sqrt(
            IntStream.range(0, 128).mapToDouble(t -> Math.pow(Scene.wave(t / 128.0) / 8, 2)).sum());
    assertThat(
            seen.trials.stream()
                    .skip(300)
                    .mapToDouble(one -> one.standing().clarity())
                    .average()
                    .orElseThrow()
                / ideal)
        .isBetween(0.85, 1.08);
    assertThat(seen.fit("tone", 300, 600).estimate().sizeInterval().error())
        .isCloseTo(1 / ideal / Math.sqrt(300), within(0.008));
  }

  @Test
  void noiseInManyChannelsIsNoResponse() {
    Monitor seen = new Scene(100, 128, 200, 8).stimulated(0.4, 0.6, "tone").played();
    assertThat(seen.fit("tone", 0, 200).estimate().p()).isGreaterThan(0.01);
    assertThat(seen.trials).noneMatch(one -> one.standing().watched());
    assertThat(seen.responses.states().get(0).standing().reason())
        .isEqualTo("no evoked response found");
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "200, 0", "200, 0.004", "3000, 0.03"})
  void aFastResponseIsFoundAndLostBehindItsArtifact(double artifact, double decay) {
    for (double response : new double[] {0, 3}) {
      Monitor seen =
          new Scene(1, 5000, 150, 4)
              .stimulated(1 / 4.7, 1 / 4.7, "nerve")
              .planted(
                  "nerve",
                  c -> 1,
                  (onset, t) ->
                      artifact
                              * (1 + 0.3 * Math.sin(onset / 20))
                              * (t < 0.001 ? 1 : -0.1 * Math.exp(-t / decay))
                          - (onset < 110 ? response : 0) * Scene.bell(t, 0.02, 0.002))
              .played();
      assertThat(seen.notices.isEmpty()).isEqualTo(artifact == 0);
      if (response == 0) {
        assertThat(seen.trials).noneMatch(one -> one.standing().watched());
      } else {
        assertThat(seen.fit("nerve", 0, 110).estimate().latency()).isCloseTo(0.02, within(0.001));
        assertThat(seen.story()).containsExactly("response-lost/nerve");
        assertThat(seen.alerts.get(0).time()).isBetween(110.0, 130.0);
      }
    }
  }

  @Test
  void losingTheOnlyChannelThatRespondsIsNoLoss() {
    Monitor seen =
        tones(4)
            .planted("tone", c -> c == 2 ? 1.5 : 0, (onset, t) -> Scene.wave(t))
            .damaged(2, 150, 300, random -> Double.NaN)
            .played();
    assertThat(seen.story()).containsExactly("not-watched/tone", "-not-watched/tone");
    assertThat(seen.fit("tone", 0, 290).standing().watched()).isFalse();
    assertThat(seen.fit("tone", 0, 400).standing().watched()).isTrue();
  }

  @Test
  void aLossIsSeenOnTheChannelsThatAreLeft() {
    Monitor seen =
        tones(6)
            .planted("tone", c -> 1, (onset, t) -> onset < 300 ? Scene.wave(t) : 0)
            .damaged(1, 150, 400, random -> 0)
            .damaged(4, 150, 400, random -> 500 * random.nextGaussian())
            .played();
    assertThat(seen.story()).containsExactly("response-lost/tone");
    assertThat(seen.first("response-lost/tone").time()).isBetween(300.0, 320.0);
  }

  @ParameterizedTest
  @CsvSource({"0.2, 220", "300, 100", "0, 220"})
  void aShortedOrNoisyInputIsNoLossAndSaysSo(double noise, double seconds) {
    Monitor seen =
        tones(1)
            .planted("tone", c -> 1.5, (onset, t) -> Scene.wave(t))
            .damaged(0, 150, 150 + seconds, random -> noise * random.nextGaussian())
            .played();
    assertThat(seen.story()).containsExactly("not-watched/tone", "-not-watched/tone");
    assertThat(seen.fit("tone", 0, 149 + seconds).standing().reason()).contains("hide its trials");
    assertThat(seen.fit("tone", 0, 400).standing().watched()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0.3", "0.2, 0.5"})
  void ofTwoOverlappingResponsesOnlyTheLostOneIsLost(double least, double most) {
    Monitor seen =
        new Scene(8, 128, 250, 8)
            .stimulated(least, most, "a", "b")
            .planted(
                "a",
                c -> Scene.bell(c, 2, 2),
                (onset, t) -> onset < 150 ? 2 * Scene.wave(t - 0.2) : 0)
            .planted("b", c -> Scene.bell(c, 4, 2), (onset, t) -> Scene.wave(t))
            .played();
    assertThat(seen.story()).containsExactly("response-lost/a");
    assertThat(seen.fit("a", 0, 150).estimate().latency()).isCloseTo(0.31, within(0.01));
    assertThat(seen.fit("b", 150, 250).estimate().size()).isCloseTo(1, within(0.25));
  }

  @Test
  void stimuliThatAlwaysComeLateAreWaitedForSoTheirArtifactIsStillBridged() {
    Scene scene =
        tones(1)
            .planted(
                "tone",
                c -> 1,
                (onset, t) -> (t < 0.02 ? 400 : 0) + (onset < 300 ? 1.5 * Scene.wave(t) : 0));
    scene.lateness = onset -> 3;
    Monitor seen = scene.played(AverageSettings.DEFAULTS, () -> 16, monitor -> {});
    assertThat(seen.trials.stream().filter(Trial::masked).count()).isBetween(1L, 30L);
    assertThat(seen.story()).containsExactly("response-lost/tone");
    assertThat(seen.alerts.get(0).time()).isBetween(300.0, 325.0);
  }

  @Test
  void aGivenEpochFindsAResponseBeyondTheUsualSpan() {
    Scene scene = new Scene(2, 128, 300, 8).stimulated(2, 2.5, "cue");
    scene.planted("cue", c -> 2, (onset, t) -> Scene.wave(t / 3));
    scene.stimuli.replaceAll(one -> new Stimulus(one.onset() - 0.9, one.label()));
    AverageSettings late =
        new AverageSettings(List.of(), new Band(1, 30), new Span(0.5, 1.8), null, null, 300);
    assertThat(scene.played().fit("cue", 0, 300).estimate().p()).isGreaterThan(0.01);
    assertThat(
            scene.played(late, () -> 1000, monitor -> {}).fit("cue", 0, 300).estimate().latency())
        .isCloseTo(1.23, within(0.04));
  }

  @Property(tries = 4, seed = "1", shrinking = ShrinkingMode.OFF)
  void resultsDependOnNeitherBlocksNorRestarts(@ForAll long seed) {
    Scene scene =
        new Scene(3, 500, 260, 8)
            .stimulated(0.5, 0.7, "a", "b")
            .planted(
                "a",
                c -> 3,
                (onset, t) ->
                    (onset < 110 ? Scene.wave(t) : 0)
                        + (t < 0.004 ? 300 : 40 * Math.exp(-t / 0.02)))
            .damaged(1, 30, 40, random -> Double.NaN);
    scene.stimuli.removeIf(one -> one.onset() > 140 && one.onset() < 230);
    Random random = new Random(seed);
    Monitor plain = scene.played();
    Monitor broken =
        scene.played(
            AverageSettings.DEFAULTS,
            () -> 1 + random.nextInt(700),
            monitor -> {
              if (random.nextInt(3) == 0) {
                monitor.restart();
              }
            });
    assertThat(plain.story()).containsExactly("response-lost/a");
    assertThat(broken.alerts).containsExactlyInAnyOrderElementsOf(plain.alerts);
    assertThat(plain.trials).map(Trial::stimulus).isEqualTo(scene.stimuli);
    assertThat(bytes(broken.trials)).isEqualTo(bytes(plain.trials));
  }

  private static byte[] bytes(List<Trial> trials) {
    StateWriter state = new StateWriter();
    Trial.transfer(state, trials);
    return state.toBytes();
  }
}
