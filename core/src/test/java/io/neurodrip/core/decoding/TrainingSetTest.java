package io.neurodrip.core.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated trials of four channels, whose source is mixed into them. */
class TrainingSetTest {
  private static final Layout LAYOUT =
      new Layout(
          128,
          Stream.of("C3", "C4", "O1", "O2")
              .map(name -> new Channel(name, ChannelType.EEG, "uV"))
              .toList());

  private final Random random = new Random(1);

  private static DecoderRecipe recipe(
      DecoderRecipe.Kind kind, String classes, Double... frequencies) {
    return new DecoderRecipe(
        kind,
        classes.isEmpty() ? List.of() : List.of(classes.split(",", -1)),
        List.of(frequencies),
        List.of(),
        null,
        null,
        0,
        DecisionRules.DEFAULTS);
  }

  private float[] trial(TrialShape shape, DoubleUnaryOperator source, int channel, double[] gains) {
    float[] values = new float[4 * shape.length()];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (float)
              (1e-6
                  * gains[i % 4]
                  * (random.nextGaussian()
                      + (i % 4 == channel ? 1 : 0.2)
                          * source.applyAsDouble(Math.floorDiv(i, 4) / shape.sfreq())));
    }
    return values;
  }

  /** Trains with even gains, and returns the share of right answers with these. */
  private double accuracy(
      DecoderRecipe recipe,
      IntFunction<DoubleUnaryOperator> sources,
      IntFunction<Integer> channels,
      double... gains) {
    TrainingSet trials = new TrainingSet(recipe, LAYOUT, "r");
    List<String> classes = recipe.answers();
    for (int i = 0; i < 20 * recipe.classes().size(); i++) {
      int kind = i % classes.size();
      trials.add(
          new Stimulus(6.0 * i, classes.get(kind)),
          trial(
              trials.shape, sources.apply(kind), channels.apply(kind), new double[] {1, 1, 1, 1}));
    }
    DecoderModel model = trials.training(share -> {}).get().model();
    Scorer.Run run = model.scorer().newRun(model.rules());
    return IntStream.range(0, 120)
        .map(
            i -> {
              int kind = i % classes.size();
              return model
                      .decide(
                          run,
                          new Stimulus(6.0 * i, ""),
                          trial(trials.shape, sources.apply(kind), channels.apply(kind), gains))
                      .decision()
                      .predicted()
                      .equals(classes.get(kind))
                  ? 1
                  : 0;
            })
        .skip(20)
        .average()
        .orElseThrow();
  }

  private static DoubleUnaryOperator sine(double hertz, double size) {
    return time -> size * Math.sin(2 * Math.PI * hertz * time);
  }

  @Test
  void threeRhythmsAreToldApartThoughTheGainsHaveDrifted() {
    assertThat(
            accuracy(
                recipe(DecoderRecipe.Kind.RHYTHM, "left,right,feet"),
                kind -> sine(11, 0.8),
                kind -> kind,
                30,
                10,
                50,
                20))
        .isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "left,right,rest"})
  void flickerIsToldFromNoneWithTrainingOrWithout(String classes) {
    assertThat(
            accuracy(
                recipe(DecoderRecipe.Kind.RHYTHM, classes, 12.0, 15.0),
                kind -> sine(12 + 3 * kind, kind < 2 ? 0.6 : 0),
                kind -> 2,
                1,
                2,
                3,
                1))
        .isGreaterThan(0.9);
  }

  @Test
  void threeEvokedClassesAreToldApart() {
    assertThat(
            accuracy(
                recipe(DecoderRecipe.Kind.EVOKED, "a,b,c"),
                kind -> time -> 2 * Math.exp(-Math.pow((time - 0.2 - 0.15 * kind) / 0.05, 2)),
                kind -> 1,
                1,
                1,
                1,
                1))
        .isGreaterThan(0.9);
  }

  @Test
  void classesThatDoNotDifferAreAtChance() {
    assertThat(
            accuracy(
                recipe(DecoderRecipe.Kind.RHYTHM, "a,b"),
                kind -> sine(11, 0.8),
                kind -> 0,
                1,
                1,
                1,
                1))
        .isBetween(0.35, 0.65);
  }

  @Test
  void aMatrixsSquareRootSquaresToIt() {
    DMatrixRMaj factor = new DMatrixRMaj(5, 9, true, random.doubles(45).toArray());
    DMatrixRMaj covariance = CommonOps_DDRM.multTransB(factor, factor, null);
    DMatrixRMaj root = TangentSpace.map(covariance, Math::sqrt);
    assertThat(CommonOps_DDRM.mult(root, root, null).data)
        .containsExactly(covariance.data, within(1e-10));
  }

  @Test
  void classesFindTheirFrequenciesByNameOrOrderAndWrongOnesAreRefused() {
    assertThat(DecoderRecipe.flickers(List.of("rest", "17Hz", "13"), List.of(13.0, 17.0)))
        .containsExactly(-1, 1, 0);
    assertThat(DecoderRecipe.flickers(List.of("rest", "up", "down"), List.of(13.0, 17.0)))
        .containsExactly(-1, 0, 1);
    assertThatThrownBy(() -> recipe(DecoderRecipe.Kind.RHYTHM, "a,b", 10.0, 12.0, 15.0))
        .hasMessageContaining("each of --frequencies needs its class");
    assertThatThrownBy(() -> recipe(DecoderRecipe.Kind.EVOKED, "a,a"))
        .hasMessageContaining("two different labels");
    assertThatThrownBy(
            () -> new TrainingSet(recipe(DecoderRecipe.Kind.RHYTHM, "", 70.0), LAYOUT, "r"))
        .hasMessageContaining("cannot be seen at a rate of 128 Hz");
  }

  @Test
  void withNoClassesTheScoreFollowsABandsPowerWithinASecond() {
    DecoderRecipe recipe =
        new DecoderRecipe(
            DecoderRecipe.Kind.RHYTHM,
            List.of(),
            List.of(),
            List.of(),
            null,
            new Band(8, 13),
            0,
            new DecisionRules(0.1, 0, 0.99));
    TrainingSet trials = new TrainingSet(recipe, LAYOUT, "r");
    DecoderModel model = trials.training(share -> {}).get().model();
    Scorer.Run run = model.scorer().newRun(model.rules());
    // By the second of the window in which the signal is three times as large, if any.
    DoubleSummaryStatistics[] scores =
        Stream.generate(DoubleSummaryStatistics::new)
            .limit(4)
            .toArray(DoubleSummaryStatistics[]::new);
    for (int window = 0; window < 600; window++) {
      int loud = window % 20 == 19 ? window / 20 % 3 : 3;
      float[] values = trial(trials.shape, time -> 0, 0, new double[] {1, 1, 1, 1});
      for (int i = loud * values.length / 3; i < Math.min(3, loud + 1) * values.length / 3; i++) {
        values[i] *= 3;
      }
      scores[loud].accept(run.score(3.0 * window, values).orElseThrow().score());
    }

    assertThat(model.scorer().classes()).containsExactly("less", "more");
    assertThat(scores[3].getAverage()).isCloseTo(0, within(0.25));
    // The newest second has about two thirds of the weight, and the oldest a tenth.
    assertThat(scores[2].getAverage() - scores[3].getAverage())
        .isCloseTo(Math.log(1 + 8 * 0.65), within(0.3));
    assertThat(scores[0].getAverage() - scores[3].getAverage())
        .isCloseTo(Math.log(1 + 8 * 0.1), within(0.3));
  }
}
