package io.neurodrip.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** The study of responses on the real recordings, with fewer draws. */
@EnabledIfEnvironmentVariable(named = "NEURODRIP_DATA", matches = ".+")
@Tag("long")
class RealResponsesTest {
  @Test
  void changesAreSeenSoonAndNamedRightlyAndNoneIsMadeUp() {
    for (ResponseStudy.Case one : ResponseStudy.cases()) {
      int[] targets =
          one.name().startsWith("muse") ? new int[] {50, 60, 120, 120} : new int[] {12, 20, 25, 25};
      List<Change> changes =
          List.of(Change.LOST, Change.LATER, Change.WEAKER, Change.LATE_PART_LOST);
      for (int i = 0; i < targets.length; i++) {
        ResponseStudy.Outcome outcome = ResponseStudy.change(one, changes.get(i), 3);
        assertThat(outcome.median())
            .as("%s, %s", one.name(), changes.get(i))
            .isLessThanOrEqualTo(targets[i]);
        assertThat(outcome.rightKind()).isEqualTo(3);
      }
      Monitored unchanged = one.signal().monitored();
      assertThat(unchanged.raised).isEmpty();
      assertThat(unchanged.fit(one.label()).alpha())
          .isGreaterThan(one.name().startsWith("muse") ? 0.2 : 0.5);
    }
  }

  @Test
  void everyPlantedLossIsSeenThroughCauteryAndSelfTests() {
    List<ResponseStudy.Planted> all =
        PlantedOperation.CASES.parallelStream()
            .map(
                number ->
                    ResponseStudy.planted(number, PlantedOperation.Course.ABSENT_IN_FAULTS, 0))
            .toList();
    assertThat(all).allMatch(ResponseStudy.Planted::rightKind);
    assertThat(Quantiles.median(all.stream().mapToDouble(ResponseStudy.Planted::delay).toArray()))
        .isLessThanOrEqualTo(30);
    assertThat(all.stream().mapToLong(ResponseStudy.Planted::falseAlerts).sum())
        .isLessThanOrEqualTo(1);
  }

  @Test
  void aMotorPotentialIsLostAtItsSecondAbsentSweepInEveryPerson() {
    for (String person : MotorSweeps.PEOPLE) {
      Signal signal = MotorSweeps.of(person);
      double second = signal.onsets("motor")[MotorSweeps.STRONG + 1];

      assertThat(signal.monitored().raised)
          .as(person)
          .singleElement()
          .satisfies(alert -> assertThat(alert.time()).isBetween(second, second + 3));
    }
  }

  @Test
  void aFadeOverHalfAnHourIsSeenBeforeItEnds() {
    ResponseStudy.Planted fading = ResponseStudy.planted(23, PlantedOperation.Course.FADING, 0);
    assertThat(fading.rightKind()).isTrue();
    assertThat(fading.delay()).isLessThan(PlantedOperation.FADE_SECONDS / 1.25);
  }

  @Test
  void eachMuseRunRespondsAndRandomStimuliDoNot() {
    for (int run = 1; run <= 6; run++) {
      assertThat(ResponseStudy.muse(run).monitored().fit("1").estimate().p()).isLessThan(0.001);
    }
    assertThat(Arrays.stream(ResponseStudy.nulls(120)).filter(p -> p < 0.05).count())
        .isBetween(1L, 12L);
  }
}
