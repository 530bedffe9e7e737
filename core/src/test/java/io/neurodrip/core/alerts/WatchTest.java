package io.neurodrip.core.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.vitals.Trend;
import io.neurodrip.core.vitals.Vitals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatchTest {
  @ParameterizedTest
  @CsvSource({"4,rose", "0.1,fell"})
  void aChangeOfRateIsRaisedOnceAndClearsWhenItEnds(double factor, String name) {
    List<Alert> changes = new ArrayList<>();
    Watch watch =
        new Watch(
            Support.DEFAULT,
            List.of(),
            new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> changes.add(alert)));
    watch.add(new Era(0, new Legend("d", List.of(name), List.of())));
    Random random = new Random(1);
    for (double t = 0;
        t < 1500;
        t += random.nextExponential() / (t > 700 && t < 1000 ? 0.8 * factor : 0.8)) {
      watch.add(new Activation(t, 0, 1));
    }
    watch.finish(1500);
    assertThat(changes)
        .extracting(alert -> alert.subject().kind(), Alert::active)
        .containsExactly(tuple(AlertKind.RATE_CHANGE, true), tuple(AlertKind.RATE_CHANGE, false));
    assertThat(changes.get(0).time()).isBetween(700.0, 820.0);
    assertThat(changes.get(0).message()).contains("rate of atom 0, " + name);
  }

  @ParameterizedTest
  @CsvSource({"spike?,true", "taught,false"})
  void aGainedAtomIsNewsUnlessTaughtAndTheOthersKeepTheirBaselines(String name, boolean isNews) {
    List<Alert> changes = new ArrayList<>();
    Watch watch =
        new Watch(
            Support.DEFAULT,
            List.of(),
            new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> changes.add(alert)));
    watch.add(new Era(0, new Legend("d", List.of("old"), List.of())));
    watch.add(
        new Era(
            690,
            new Legend("e", List.of("old", name), List.of(), List.of(690.0)),
            List.of("C3", "C4"),
            new double[][] {{1, 0}, {0.2, 0.8}}));
    Random random = new Random(1);
    for (double t = 0; t < 1100; t += random.nextExponential() / (t > 700 ? 3.2 : 0.8)) {
      watch.add(new Activation(t, 0, 1));
    }
    watch.advance(1100);
    assertThat(watch.state().since()).isZero();
    assertThat(changes)
        .filteredOn(alert -> alert.subject().kind() == AlertKind.RATE_CHANGE)
        .singleElement()
        .matches(alert -> alert.subject().atom() == 0 && alert.time() < 820);
    assertThat(changes)
        .filteredOn(alert -> alert.subject().kind() == AlertKind.NEW_WAVEFORM)
        .map(
            alert ->
                alert.subject().key()
                    + " "
                    + alert.time()
                    + " "
                    + alert.active()
                    + alert.channels())
        .isEqualTo(
            isNews
                ? List.of("new-waveform/1 691.0 true[C4]", "new-waveform/1 991.0 false[C4]")
                : List.of());
  }

  @Test
  void aGapOfYearsTakesNoTime() {
    List<AlertKind> raised = new ArrayList<>();
    Watch watch =
        new Watch(
            Support.DEFAULT,
            List.of(),
            new AlertBoard(
                AlertRules.DEFAULTS, (change, alert) -> raised.add(alert.subject().kind())));
    watch.add(new Mask(0, 1e9, "gap", List.of()));
    watch.finish(1e9 + 60);
    assertThat(raised)
        .containsExactly(
            AlertKind.NO_SIGNAL,
            AlertKind.MOSTLY_MASKED,
            AlertKind.NO_SIGNAL,
            AlertKind.MOSTLY_MASKED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "responce-lost|off|no alert rule responce-lost",
        "suppression.ration|0.2|suppression.ration is unknown",
        "suppression.ratio|20|from 0.01 to 1",
        "no-signal.priority|top|high, medium or low",
        "rate-change|3|on or off"
      })
  void aWrongRuleIsRefusedByName(String key, String value, String cause) {
    assertThatThrownBy(() -> new AlertRules(Map.of(key, value), true)).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"6", "11", "23"})
  void theSpectralEdgeOfASineIsItsFrequency(double hz) {
    List<Trend> trends = new ArrayList<>();
    float[] values = new float[500 * 20];
    Random random = new Random(1);
    for (int t = 0; t < values.length; t++) {
      values[t] = (float) (40 * Math.sin(2 * Math.PI * hz * t / 500) + random.nextGaussian());
    }
    new Vitals(
            new Layout(500, List.of(new Channel("Cz", ChannelType.EEG, "uV"))),
            List.of(),
            "r",
            preview -> {},
            trends::add)
        .push(new Block(0, Double.NaN, 1, values));
    assertThat(trends.get(trends.size() - 1).spectralEdge()).isCloseTo(hz + 0.4, within(0.4));
    assertThat(trends.get(trends.size() - 1).suppressionRatio()).isZero();
  }

  @Test
  void atomsThatChangeTogetherAreOneAlertWhichStandsUntilTheLastIsBack() {
    List<Alert> changes = new ArrayList<>();
    Watch watch =
        new Watch(
            Support.DEFAULT,
            List.of(),
            new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> changes.add(alert)));
    watch.add(new Era(0, new Legend("d", List.of("a", "b", "c"), List.of())));
    Random random = new Random(1);
    for (int tick = 0; tick < 20_000; tick++) {
      for (int atom = 0; atom < 3; atom++) {
        boolean isChanged = tick > 7000 + 1000 * atom && tick < 11_000 + 2000 * atom;
        if (random.nextDouble() < (isChanged ? 0.4 : 0.08)) {
          watch.add(new Activation(tick / 10.0, atom, 1));
        }
      }
    }
    watch.finish(2000);
    assertThat(changes)
        .extracting(alert -> alert.subject().atom(), Alert::active, Alert::partOf)
        .containsExactly(
            tuple(0, true, ""),
            tuple(1, true, "rate-change/0"),
            tuple(2, true, "rate-change/0"),
            tuple(1, false, "rate-change/0"),
            tuple(2, false, "rate-change/0"),
            tuple(0, false, ""));
  }

  @Test
  void masksDuringAPossibleSeizureArePartOfIt() {
    List<Alert> changes = new ArrayList<>();
    Watch watch =
        new Watch(
            Support.DEFAULT,
            List.of(),
            new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> changes.add(alert)));
    for (int time = 110; time < 220; time += 2) {
      watch.explain("rhythmic-activity", time);
    }
    watch.add(new Mask(100, 160, "outlier", List.of()));
    watch.finish(400);
    assertThat(changes)
        .extracting(Alert::active, Alert::partOf)
        .containsExactly(tuple(true, "rhythmic-activity"), tuple(false, "rhythmic-activity"));
  }
}
