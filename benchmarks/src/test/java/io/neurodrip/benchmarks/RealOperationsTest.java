package io.neurodrip.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.alerts.AttenuationWatch;
import io.neurodrip.core.alerts.RhythmWatch;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.vitals.Spectra;
import io.neurodrip.core.vitals.TrendMonitor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The study of operations on the real recordings. */
@EnabledIfEnvironmentVariable(named = "NEURODRIP_DATA", matches = ".+")
@Tag("long")
class RealOperationsTest {
  /** The alerts of the spectra need no coding, so every recording is quick to try. */
  private static List<Alert> raised(Signal signal) {
    List<Alert> raised = new ArrayList<>();
    AlertBoard board =
        new AlertBoard(
            AlertRules.DEFAULTS,
            (change, alert) -> raised.addAll(alert.active() ? List.of(alert) : List.of()));
    List<Channel> measured =
        new TrendMonitor(signal.layout(), new TrendMonitor.Results() {}).measured();

    AttenuationWatch attenuation = new AttenuationWatch(measured, board);
    RhythmWatch rhythm = new RhythmWatch(measured, board);
    new TrendMonitor(
            signal.layout(),
            new TrendMonitor.Results() {
              @Override
              public void spectra(Spectra spectra) {
                rhythm.add(spectra);
                if (spectra.time() % 2 == 0) {
                  attenuation.add(spectra.time(), spectra.sound());
                }
              }
            })
        .push(new Block(0, Double.NaN, signal.channels(), signal.values()));
    return raised;
  }

  static List<String> withSides() {
    return OperationStudy.others().stream()
        .filter(name -> !name.matches("(mitbih|seizures).*"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("withSides")
  void onlyASideThatIsCutIsNamed(String name) {
    Signal signal = Signal.real(name);
    assertThat(raised(signal)).isEmpty();
    assertThat(raised(Lesion.ONE_DEAD.apply(signal))).isEmpty();
    assertThat(raised(Lesion.ONE_NOISY.apply(signal))).isEmpty();
    Map.of(Lesion.LEFT_CUT, "attenuation/left", Lesion.RIGHT_CUT, "attenuation/right")
        .forEach(
            (lesion, key) ->
                assertThat(raised(lesion.apply(signal)))
                    .singleElement()
                    .satisfies(
                        alert -> {
                          assertThat(alert.subject().key()).isEqualTo(key);
                          assertThat(alert.time() - Lesion.onset(signal)).isBetween(0.0, 30.0);
                        }));
  }

  @Test
  void theNineOperationsRaiseFewAlertsAndTheSeizureOneSoon() {
    try (JobRun job = new JobRun()) {
      List<OperationStudy.Operation> all =
          PlantedOperation.CASES.stream()
              .map(number -> OperationStudy.Operation.of(job, number))
              .toList();
      double hours = all.stream().mapToDouble(OperationStudy.Operation::hours).sum();
      assertThat(all.stream().mapToInt(one -> one.alerts().size()).sum() / hours)
          .isLessThanOrEqualTo(4);
      assertThat((double) all.stream().mapToLong(OperationStudy.Operation::urgent).sum() / hours)
          .isLessThanOrEqualTo(1);
      assertThat(
              all.stream().mapToInt(one -> one.times(AlertKind.RHYTHMIC_ACTIVITY).length).sum()
                  / hours)
          .isLessThanOrEqualTo(1.0 / 8);
      for (OperationStudy.Operation one : all) {
        if (one.number() == 21) {
          assertThat(Arrays.stream(one.times(AlertKind.SUPPRESSION)))
              .anyMatch(time -> time > 75 * 60 && time < 92 * 60);
        } else {
          assertThat(one.times(AlertKind.SUPPRESSION)).as("case %d", one.number()).isEmpty();
        }
      }
      assertThat(OperationStudy.seizureDelay(job)).isBetween(0.0, 15.0);
    }
  }

  @Test
  void mostOfDelhisSeizuresCountAndLittleElse() {
    assertThat(OperationStudy.delhi("ictal")).isGreaterThan(0.5);
    assertThat(OperationStudy.delhi("interictal")).isLessThan(0.05);
  }

  @Test
  void aMissingSampleDoesNotHideTheSeizure() {
    Signal joined =
        Signal.real("seizures/chb01-before.edf").then(Signal.real("seizures/chb01-seizure.edf"));
    int row = 49 * 256 * joined.channels();
    Arrays.fill(joined.values(), row, row + joined.channels(), Float.NaN);
    assertThat(raised(joined))
        .extracting(alert -> alert.subject().kind())
        .containsExactly(AlertKind.RHYTHMIC_ACTIVITY);
  }
}
