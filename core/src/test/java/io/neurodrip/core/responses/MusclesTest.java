package io.neurodrip.core.responses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Simulated sweeps of two muscles, with no option set. */
class MusclesTest {
  private static final int RATE = 5000;
  private static final Layout LAYOUT =
      new Layout(
          RATE,
          List.of(
              new Channel("hand", ChannelType.EMG, "mV"),
              new Channel("foot", ChannelType.EMG, "mV")));

  /** What lies on each sweep beside its potential, in mV by the time since the stimulus. */
  enum Nuisance {
    NONE(time -> 0),
    TRAIN(time -> time >= 0 && time < 0.0165 && time % 0.004 < 0.0005 ? 4 : 0),
    TAIL(time -> time >= 0 ? 5 * Math.exp(-time / 0.008) : 0),
    HUM(time -> 0.25 * Math.sin(2 * Math.PI * 60 * time));

    @SuppressWarnings("ImmutableEnumChecker") // Each is a pure function.
    final DoubleUnaryOperator value;

    Nuisance(DoubleUnaryOperator value) {
      this.value = value;
    }
  }

  /** Each sweep has a size in the hand, and twice that in the foot; NaN is a lead that is off. */
  private static Monitor played(Nuisance nuisance, IntToDoubleFunction pause, double... sizes) {
    Monitor monitor = new Monitor(LAYOUT, AverageSettings.DEFAULTS);
    Random random = new Random(1);
    long first = 0;
    for (int i = 0; i < sizes.length; i++) {
      float[] values = new float[2 * RATE * (int) pause.applyAsDouble(i)];
      for (int at = 0; at < values.length; at++) {
        int sample = at / 2;
        double time = (double) sample / RATE - 0.5;
        double peak = at % 2 == 0 ? 0.028 : 0.05;
        double wave =
            time > 0.1 ? 0 : Scene.bell(time, peak, 0.002) - Scene.bell(time, peak + 0.008, 0.002);
        values[at] =
            Double.isNaN(sizes[i])
                ? 0
                : (float)
                    (0.004 * random.nextGaussian()
                        + (time > 1 ? 0 : nuisance.value.applyAsDouble(time))
                        + sizes[i] * (1 + at % 2) * wave / 2);
      }
      monitor.add(new Stimulus((double) first / RATE + 0.5, "motor"));
      monitor.push(new Block(first, Double.NaN, 2, values));
      monitor.restart();
      first += values.length / 2;
    }
    return monitor;
  }

  @ParameterizedTest
  @EnumSource(Nuisance.class)
  void twoAbsentSweepsInARowAreOneLossAndASmallOneIsNone(Nuisance nuisance) {
    Monitor monitor =
        played(nuisance, i -> 4, 1, 0.7, 1.4, 1, 0.9, 0.1, 1.1, 0.3, 0.3, 0, 0, 0, 0.9);

    assertThat(monitor.sounded())
        .extracting(Alert::site, alert -> (int) alert.time() / 4)
        .containsExactly(tuple("hand", 10));
    assertThat(monitor.first("response-lost/motor/foot").partOf())
        .isEqualTo("response-lost/motor/hand");
    assertThat(monitor.board.standing()).noneMatch(Alert::active);
    Trial.Reading foot = monitor.trials.get(3).sites().get(1);
    assertThat(foot.amplitude())
        .isCloseTo(2000, withinPercentage(nuisance == Nuisance.NONE ? 2 : 8));
    assertThat(foot.latency()).isCloseTo(0.045, within(0.002));
    assertThat(monitor.trials.get(10).sites())
        .extracting(Trial.Reading::present)
        .containsExactly(false, false);
  }

  @Test
  void aPotentialThatHasFallenAndThenVanishesSoundsAgain() {
    assertThat(played(Nuisance.NONE, i -> 4, 1, 1, 1, 0.12, 0.12, 0.12, 0, 0, 0).sounded())
        .extracting(alert -> alert.message().replaceAll(":.*", ""))
        .containsExactly(
            "response to motor has fallen at hand", "response to motor is gone at hand");
  }

  @Test
  void aPauseOfMinutesIsNoFault() {
    Monitor monitor =
        played(
            Nuisance.NONE,
            i -> i == 13 ? 200 : 3,
            DoubleStream.generate(() -> 1).limit(15).toArray());

    assertThat(monitor.posted).isEmpty();
    assertThat(monitor.responses.states().get(0).standing().watched()).isTrue();
  }

  @Test
  void aLeadThatIsOffIsNoLoss() {
    assertThat(played(Nuisance.NONE, i -> 4, 1, 1, 1, Double.NaN, Double.NaN, Double.NaN).sounded())
        .extracting(alert -> alert.subject().kind())
        .containsExactly(AlertKind.NOT_WATCHED);
  }

  @Test
  void aLabelThatNoMuscleAnswersIsNotWatched() {
    Monitor monitor = played(Nuisance.TRAIN, i -> 2, 0, 0, 0, 0, 0, 0, 0);

    assertThat(monitor.responses.states())
        .singleElement()
        .satisfies(
            label -> {
              assertThat(label.standing().reason()).startsWith("no motor potential found");
              assertThat(label.sites()).isEmpty();
            });
  }
}
