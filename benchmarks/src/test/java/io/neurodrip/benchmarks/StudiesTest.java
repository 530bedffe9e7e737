package io.neurodrip.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.neurodrip.core.pointprocess.FitSettings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The studies at a size that suits every build. The bounds allow for that size. */
class StudiesTest {
  @ParameterizedTest
  @EnumSource
  void theTestHoldsItsLevel(Trains.Rhythm rhythm) {
    for (boolean jittered : new boolean[] {false, true}) {
      StatisticsStudy.Level level = StatisticsStudy.level(rhythm, jittered, 500);
      assertThat(level.at5()).isBetween(0.01, 0.075);
      assertThat(level.at1()).isLessThan(0.025);
    }
  }

  @Test
  void soItDoesOnRealActivations() {
    assumeTrue(System.getenv("NEURODRIP_DATA") != null, "NEURODRIP_DATA is not set");
    assertThat(StatisticsStudy.realLevel(false, 400).at5()).isBetween(0.01, 0.08);
  }

  @Test
  void intervalsCoverTheTruth() {
    StatisticsStudy.Coverage coverage =
        StatisticsStudy.coverage(Trains.Rhythm.POISSON, false, FitSettings.DEFAULTS, 300);
    assertThat(List.of(coverage.alpha(), coverage.latency(), coverage.change()))
        .allMatch(share -> share >= 0.9 && share <= 0.98);
  }

  @Test
  void alertsComeSoonAndAreSeldomFalse() {
    assertThat(AlertStudy.delays(AlertStudy.VANISHED, 2, 41, 60)[20]).isLessThanOrEqualTo(35);
    assertThat(AlertStudy.delays(AlertStudy.LATE, 2, 41, 60)[20]).isLessThanOrEqualTo(30);
    assertThat(AlertStudy.falseAlerts(2, 4)).hasSizeLessThanOrEqualTo(4);
  }
}
