package io.neurodrip.core.pointprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SlidingWindowsTest {
  private static final WindowSettings SETTINGS =
      new WindowSettings(FitSettings.DEFAULTS, 60, 10, List.of());

  private static SlidingWindows begun() {
    SlidingWindows windows = new SlidingWindows(SETTINGS);
    windows.add(new Era(0, Trains.ONE_ATOM));
    return windows;
  }

  @Test
  void noWindowMixesTwoDictionaries() {
    SlidingWindows windows = begun();
    windows.add(new Era(14.5, new Legend("two", List.of("", ""), List.of())));
    IntStream.range(0, 30).forEach(t -> windows.add(new Activation(t, 0, 1)));
    List<Intensities> fitted = new ArrayList<>();
    windows.finish(30, fitted::add);
    assertThat(fitted)
        .extracting(
            Intensities::start,
            Intensities::end,
            window -> window.legend().dictionary(),
            window -> window.atoms().get(0).events())
        .containsExactly(
            tuple(0.0, 10.0, "one", 10),
            tuple(0.0, 14.5, "one", 15),
            tuple(14.5, 20.0, "two", 5),
            tuple(14.5, 30.0, "two", 15));
  }

  @Test
  void windowsGoOnWhenTheDictionaryGrowsAndItsNewAtomCountsOnlyItsOwnTime() {
    SlidingWindows windows = begun();
    windows.add(new Era(20, new Legend("two", List.of("", ""), List.of(), List.of(20.0))));
    for (int t = 0; t < 40; t++) {
      windows.add(new Activation(t, 0, 1));
      if (t >= 20) {
        windows.add(new Activation(t + 0.5, 1, 1));
      }
    }
    List<Intensities> fitted = new ArrayList<>();
    windows.finish(40, fitted::add);
    assertThat(fitted)
        .extracting(
            Intensities::start,
            window -> window.atoms().size(),
            window -> window.atoms().get(0).events())
        .containsExactly(
            tuple(0.0, 1, 10), tuple(0.0, 1, 20), tuple(0.0, 2, 30), tuple(0.0, 2, 40));
    assertThat(fitted.get(3).atoms().get(1).baseline()).isBetween(0.99, 1.01);
  }

  /** No response for 100 s, then one at 0.2 s, and from 200 s on one at 0.6 s. */
  private static List<Intensities> follow(boolean restores) {
    Random random = new Random(9);
    double[] stimuli = Trains.renewal(305, () -> 1 + random.nextDouble() / 2);
    double[] events =
        Trains.merged(
            Trains.poisson(random, 0.5, 305),
            Trains.caused(
                random,
                Arrays.stream(stimuli).filter(t -> t > 100 && t < 200).toArray(),
                1,
                0.2,
                0.02),
            Trains.caused(
                random, Arrays.stream(stimuli).filter(t -> t > 200).toArray(), 1, 0.6, 0.02));
    SlidingWindows windows = begun();
    for (double onset : Trains.merged(stimuli, stimuli)) {
      windows.add(new Stimulus(onset, "tone"));
    }
    List<Intensities> fitted = new ArrayList<>();
    for (double onset : events) {
      windows.closeUntil(Math.min(305, onset), fitted::add);
      windows.add(new Activation(onset, 0, 1));
      if (restores) {
        StateWriter saved = new StateWriter();
        windows.transfer(saved);
        windows = new SlidingWindows(SETTINGS);
        windows.transfer(new StateReader(saved.toBytes()));
      }
    }
    windows.finish(305, fitted::add);
    return fitted;
  }

  @Test
  void warmStartsFindAResponseThatAppearsAndThenMoves() {
    List<Intensities> fitted = follow(false);
    assertThat(fitted)
        .hasSize(31)
        .extracting(Intensities::start, Intensities::end)
        .startsWith(tuple(0.0, 10.0))
        .endsWith(tuple(240.0, 300.0), tuple(245.0, 305.0));
    IntFunction<Response> at = end -> fitted.get(end / 10 - 1).atoms().get(0).drivers().get(0);
    assertThat(at.apply(90).driven()).isFalse();
    assertThat(at.apply(190).latency()).isCloseTo(0.2, within(0.01));
    assertThat(at.apply(190).stimuli()).isBetween(45, 51);
    assertThat(at.apply(270).latency()).isCloseTo(0.6, within(0.01));
    assertThat(at.apply(270).driven()).isTrue();
  }

  @Test
  void savingAndRestoringChangesNothing() {
    assertThat(follow(true)).isEqualTo(follow(false));
  }

  @Test
  void windowsInsideALongGapAreLeftOut() {
    SlidingWindows windows = begun();
    windows.add(new Mask(5, 1e8 + 5, "gap", List.of()));
    List<Intensities> fitted = new ArrayList<>();
    windows.closeUntil(1e8 + 20, fitted::add);
    assertThat(fitted)
        .extracting(Intensities::observed)
        .containsExactly(5.0, 5.0, 5.0, 5.0, 5.0, 5.0, 5.0, 15.0);
  }
}
