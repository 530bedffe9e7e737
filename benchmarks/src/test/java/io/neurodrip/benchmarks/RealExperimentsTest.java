package io.neurodrip.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.experiment.Design;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A part of the study of experiments, by the job's monitor alone. */
@EnabledIfEnvironmentVariable(named = "NEURODRIP_DATA", matches = ".+")
class RealExperimentsTest {
  @ParameterizedTest
  @CsvSource({"2,true,0.001", "3,true,0.001", "2,false,0.01"})
  void aFistLowersARhythm(int person, boolean moves, double level) {
    assertThat(
            ExperimentLevels.answers(Signal.fists(person, moves).asOneLabel("fist"), Design.NONE))
        .anyMatch(one -> one.effect() < 0 && one.p() < level);
  }

  @ParameterizedTest
  @ValueSource(strings = {"s1", "s3"})
  void aSpellersTargetsDifferWithinFortyOfThem(String person) {
    assertThat(ExperimentLevels.answers(Signal.real("speller/" + person + ".edf"), Design.NONE))
        .filteredOn(one -> one.question().isContrast() && one.question().band() == null)
        .singleElement()
        .matches(one -> one.settledAfter() > 0 && one.settledAfter() <= 40);
  }
}
