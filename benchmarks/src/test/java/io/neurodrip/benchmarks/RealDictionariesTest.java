package io.neurodrip.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** A part of the study of dictionaries, through the job. */
@EnabledIfEnvironmentVariable(named = "NEURODRIP_DATA", matches = ".+")
@Tag("long")
class RealDictionariesTest {
  @Test
  void theDictionaryFindsWhatTheExpertsHaveMarked() {
    try (JobRun job = new JobRun()) {
      DictionaryStudy study = new DictionaryStudy(job::play, new Tables());
      assertThat(study.spindles(DictionaryStudy.SLEEPERS)).isGreaterThanOrEqualTo(0.5);
      double[] beats = study.heartbeats(List.of(201));
      assertThat(beats[0]).isGreaterThanOrEqualTo(0.98);
      assertThat(beats[1]).isGreaterThanOrEqualTo(0.85);
      assertThat(study.movement(List.of(2))).isLessThan(0.01);
      double[] spike = study.spikes(List.of(2));
      assertThat(spike[0]).isLessThanOrEqualTo(240);
      assertThat(spike[1]).isGreaterThanOrEqualTo(0.75);
    }
  }
}
