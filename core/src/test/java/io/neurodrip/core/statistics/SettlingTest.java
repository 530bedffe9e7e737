package io.neurodrip.core.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SettlingTest {
  private static Settling of(Random random, double mean, int trials) {
    Settling settling = new Settling();
    for (int trial = 1; trial <= trials; trial++) {
      double score = mean + random.nextGaussian() * random.nextExponential();
      settling.add(score, score * score, trial);
    }
    return settling;
  }

  @Test
  void lookingAfterEveryTrialSettlesAtMostOneNullRunInTwenty() {
    Random random = new Random(0);
    assertThat(
            IntStream.range(0, 1000).filter(run -> of(random, 0, 500).settledAfter() >= 0).count())
        .isBetween(5L, 50L);
  }

  @Test
  void itsForecastIsAboutWhatAnEffectThenTakes() {
    double[] needed =
        IntStream.range(0, 101)
            .mapToDouble(seed -> of(new Random(seed), 0.25, 3000).settledAfter())
            .toArray();
    double[] foretold =
        IntStream.range(0, 101)
            .mapToObj(seed -> of(new Random(seed), 0.25, 100))
            .mapToDouble(
                early ->
                    early.settledAfter() >= 0
                        ? early.settledAfter()
                        : early.moreTrials() < 0 ? 1e9 : 100 + early.moreTrials())
            .toArray();

    assertThat(Arrays.stream(needed).min().orElseThrow()).isPositive();
    assertThat(Quantiles.median(foretold) / Quantiles.median(needed)).isBetween(0.6, 1.7);
  }
}
