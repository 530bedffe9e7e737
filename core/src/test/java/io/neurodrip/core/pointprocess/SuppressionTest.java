package io.neurodrip.core.pointprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SuppressionTest {
  private static final double SECONDS = 800;
  private static final ObservedTime ALL = new ObservedTime(0, SECONDS, List.of());

  private final Random random = new Random(0);
  private final double[] cues = Trains.renewal(SECONDS, () -> 8);

  private double[] thinned(double share, double from, double to) {
    return Arrays.stream(Trains.poisson(random, 2, SECONDS))
        .filter(time -> time % 8 < from || time % 8 >= to || random.nextDouble() >= share)
        .toArray();
  }

  private Suppression fit(double[] events, ObservedTime observed) {
    return Trains.fit(events, Map.of("cue", cues), observed).drivers().get(0).suppression();
  }

  @Test
  void aFallIsFoundBetweenAResponseAndARebound() {
    double[] rebound =
        Arrays.stream(Trains.poisson(random, 2, SECONDS))
            .filter(time -> time % 8 >= 3 && time % 8 < 4.5)
            .toArray();
    Suppression fall =
        fit(
            Trains.merged(thinned(0.7, 0.5, 3), rebound, Trains.caused(random, cues, 1, 0.2, 0.04)),
            ALL);

    assertThat(fall).matches(Suppression::found);
    assertThat(0.7).isBetween(fall.shareInterval().low(), fall.shareInterval().high());
    assertThat(fall.shareInterval().error()).isLessThan(0.05);
    assertThat(
            new double[] {
              fall.from(),
              fall.to(),
              fall.rebound().from(),
              fall.rebound().to(),
              fall.rebound().share()
            })
        .containsExactly(new double[] {0.5, 3, 3, 4.5, 1}, within(0.26));
  }

  @Test
  void masksAfterTheCuesAreNoFall() {
    List<Mask> masks =
        Arrays.stream(cues)
            .filter(cue -> cue % 16 == 0)
            .mapToObj(cue -> new Mask(cue + 0.5, cue + 3, "outlier", List.of()))
            .toList();
    ObservedTime observed = new ObservedTime(0, SECONDS, masks);
    double[] events = Arrays.stream(thinned(0, 0, 0)).filter(observed::contains).toArray();

    assertThat(fit(events, ALL).found()).isTrue();
    assertThat(fit(events, observed).found()).isFalse();
  }

  @Test
  void eventsThatAnyLabelAddsAreNoFallOfTheOtherTime() {
    double[] others = Arrays.stream(cues).map(cue -> cue + 4).toArray();
    double[] late =
        Arrays.stream(Trains.caused(random, others, 3, 0.4, 0.05))
            .map(time -> time + 1.5)
            .toArray();
    double[] events =
        Trains.merged(
            Trains.poisson(random, 0.3, SECONDS), Trains.caused(random, cues, 3, 0.4, 0.1), late);

    assertThat(Trains.fit(events, Map.of("cue", cues, "other", others), ALL).drivers())
        .hasSize(2)
        .noneMatch(one -> one.suppression().found());
  }

  @Test
  void theTestHoldsItsLevelOnBursts() {
    long small =
        IntStream.range(0, 200)
            .mapToObj(
                run ->
                    fit(
                        Trains.renewal(
                            200,
                            () ->
                                random.nextDouble() < 0.75
                                    ? random.nextDouble(0.05, 0.15)
                                    : 4.7 * random.nextExponential()),
                        new ObservedTime(0, 200, List.of())))
            .filter(fall -> fall != null && fall.p() < 0.05)
            .count();
    assertThat(small).isBetween(1L, 17L);
  }

  @Test
  void labelsThatCoincideAreFittedAsOne() {
    double[] events =
        Trains.merged(
            Trains.poisson(random, 0.3, SECONDS), Trains.caused(random, cues, 0.8, 0.4, 0.05));

    assertThat(
            Trains.fit(
                    events,
                    Map.of(
                        "flash",
                        cues,
                        "tone",
                        Arrays.stream(cues).map(cue -> cue + 0.005).toArray()),
                    ALL)
                .drivers())
        .singleElement()
        .matches(one -> one.label().equals("flash+tone") && one.driven());
  }

  @Test
  void theSlopeOfAlphaIsRecoveredFromTheStimuliThatHaveANumber() {
    List<Stimulus> stimuli =
        Arrays.stream(Trains.renewal(SECONDS, () -> 1.5))
            .mapToObj(onset -> new Stimulus(onset, "tone", Map.of("level", random.nextDouble(4))))
            .toList();
    List<Activation> events =
        DoubleStream.concat(
                Arrays.stream(Trains.poisson(random, 0.5, SECONDS)),
                stimuli.stream()
                    .flatMapToDouble(
                        one ->
                            Arrays.stream(
                                Trains.caused(
                                    random,
                                    new double[] {one.onset()},
                                    0.2 + 0.3 * one.value("level"),
                                    0.4,
                                    0.05))))
            .mapToObj(onset -> new Activation(onset, 0, 1))
            .toList();

    assertThat(
            AlphaSlope.of(
                events,
                stimuli,
                one -> one.onset() % 6 == 0 ? Double.NaN : one.value("LEVEL"),
                ALL,
                Legend.UNKNOWN,
                Support.DEFAULT))
        .singleElement()
        .matches(
            slope -> slope.stimuli() == 400 && slope.interval().contains(0.3) && slope.p() < 1e-4);
  }
}
