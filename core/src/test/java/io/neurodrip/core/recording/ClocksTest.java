package io.neurodrip.core.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClocksTest {
  private static final double EPOCH = 1.8e9;

  /** The worst error from a time on, of moments that are placed as soon as they can be. */
  private static double worst(
      double seconds,
      double block,
      double from,
      DoubleUnaryOperator truth,
      DoubleUnaryOperator stamp) {
    SampleClock clock = new SampleClock();
    double worst = -1;
    double moment = from;
    for (int i = 0; i * block < seconds; i++) {
      clock.add(new SampleClock.Anchor(i * block, stamp.applyAsDouble(i * block)));
      for (; moment < clock.settled() - 0.05; moment += 3.37) {
        worst =
            Math.max(
                worst, Math.abs(clock.onsetOf(truth.applyAsDouble(moment), moment - 1) - moment));
      }
    }
    return worst;
  }

  @ParameterizedTest
  @CsvSource({"0.02,100", "0.02,-100", "0.05,100", "0.02,12"})
  void anHourOfDriftAndJitterLandsWithinTwoMilliseconds(double block, double ppm) {
    DoubleUnaryOperator truth = onset -> EPOCH + onset * (1 + ppm * 1e-6);
    double worst =
        IntStream.range(0, 5)
            .mapToObj(Random::new)
            .mapToDouble(
                random ->
                    worst(
                        3600,
                        block,
                        60,
                        truth,
                        onset -> truth.applyAsDouble(onset) + 0.01 * random.nextGaussian()))
            .max()
            .orElseThrow();
    System.out.println("blocks of " + block + " s, " + ppm + " ppm: at worst " + worst + " s");
    assertThat(worst).isBetween(0.0, 0.002);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-2, -0.05, 0.05, 30, -86_400})
  void aClockThatJumpsIsFollowed(double jump) {
    Random random = new Random(1);
    DoubleUnaryOperator truth = onset -> EPOCH + onset + (onset >= 100 ? jump : 0);
    assertThat(
            worst(
                200,
                0.02,
                20,
                truth,
                onset -> truth.applyAsDouble(onset) + 0.002 * random.nextGaussian()))
        .isBetween(0.0, 0.002);
  }

  @Test
  void burstsWildStampsAndAWrongRateMisleadNothing() {
    Random random = new Random(2);
    DoubleUnaryOperator truth = onset -> EPOCH + onset;
    assertThat(
            worst(
                120,
                0.02,
                10,
                truth,
                onset ->
                    EPOCH
                        + 0.4 * Math.floor(onset / 0.4 + 1e-6)
                        + 0.38
                        + 1e-5 * random.nextDouble()))
        .isBetween(0.0, 0.001);
    assertThat(
            worst(
                120,
                0.02,
                10,
                truth,
                onset ->
                    EPOCH
                        + onset
                        + (onset > 1 && random.nextInt(100) == 0 ? 50 * random.nextGaussian() : 0)))
        .isBetween(0.0, 0.001);
    assertThat(
            worst(
                120,
                0.02,
                30,
                onset -> EPOCH + 1.05 * onset,
                onset -> EPOCH + 1.05 * onset + 0.001 * random.nextGaussian()))
        .isBetween(0.0, 0.002);
  }

  private static List<Long> numbered(List<Long> sent, LongToDoubleFunction stamp) {
    List<Long> numbers = new ArrayList<>();
    GapFinder finder = new GapFinder(0.004, 250, numbers::add);
    sent.forEach(sample -> finder.add(stamp.applyAsDouble(sample)));
    finder.finish();
    return numbers;
  }

  @Test
  void lostSamplesLeaveAGapAndLateOnesDoNot() {
    List<Long> all = LongStream.range(0, 10_000).boxed().toList();
    List<Long> holed =
        all.stream().filter(n -> n != 2000 && n / 12 != 250 && n / 600 != 10).toList();
    List<Long> burstsLost = all.stream().filter(n -> n / 12 != 250 && n / 600 != 10).toList();
    assertThat(numbered(holed, n -> Math.rint(4.0004 * (double) n) / 1000)).isEqualTo(holed);
    assertThat(numbered(burstsLost, n -> 0.004 * (double) (n - n % 12))).isEqualTo(burstsLost);
    assertThat(numbered(all, n -> 0.004 * (double) (n >= 3000 && n < 3900 ? 3900 : n)))
        .as("a stall")
        .isEqualTo(all);
    assertThat(numbered(all, n -> 0.004 * (double) n - (n > 5000 ? 7 : 0)))
        .as("a step back")
        .isEqualTo(all);
    assertThat(
            numbered(
                all, n -> 0.004 * (double) n + 0.01 * new Random(n / 10 * 7919).nextGaussian()))
        .as("jitter")
        .isEqualTo(all);
  }
}
