package io.neurodrip.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The studies at a size that suits every build. The bounds allow for that size. */
@Tag("long")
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

  @Test
  void shiftsHelpWithJitterAndShuffledLabelsGiveChance() {
    EpochStudy.Outcome jittered = EpochStudy.decode(EpochStudy.Other.NOTHING, false, 0);
    assertThat(jittered.latent().accuracy() - jittered.plain().accuracy()).isGreaterThan(0.05);
    assertThat(jittered.correlation()).isGreaterThan(0.8);
    assertThat(EpochStudy.decode(EpochStudy.Other.NOTHING, true, 0).latent().auc())
        .isBetween(0.4, 0.6);
  }

  @Test
  void aSmallEvokedPotentialIsWatched() {
    assertThat(EpochStudy.waits(AlertKind.EVOKED_AMPLITUDE, 7, EpochStudy.NERVE)[3])
        .isLessThan(120);
    assertThat(EpochStudy.waits(AlertKind.EVOKED_LATENCY, 7, EpochStudy.NERVE)[3]).isLessThan(120);
    assertThat(EpochStudy.waits(AlertKind.RESPONSE_LOST, 7, EpochStudy.NERVE)[3]).isLessThan(32);
    assertThat(EpochStudy.waits(AlertKind.LATENCY_SHIFT, 7, EpochStudy.NERVE)[3]).isLessThan(32);
    assertThat(EpochStudy.nerve(100, 3600, 1, 0, EpochStudy.NERVE)).isEmpty();
  }

  @Test
  void aWindowsFitFindsItsMaximum() {
    OptimumStudy.Outcome outcome = OptimumStudy.of(100);
    assertThat(outcome.fallShort()).isLessThanOrEqualTo(2);
    assertThat(outcome.wideHolds()).isBetween(88L, 99L);
  }

  @Test
  void provisionalActivationsForetellTheFinalOnes() {
    ProvisionalStudy study =
        new ProvisionalStudy(
            Recording.of(new Simulation(Scenario.ordinary(0, 128, 100))), Simulation.dictionary());
    assertThat(study.agreement(0)).isGreaterThan(0.9);
    assertThat(study.lag(1)).isLessThan(study.lag(0) / 2);
  }
}
