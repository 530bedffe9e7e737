package io.neurodrip.core.epochs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tape, the wait for late stimuli, and the averages that read both. */
class IntakeTest {
  private static final int RATE = 1000;
  private static final Layout LAYOUT =
      new Layout(
          RATE,
          List.of(
              new Channel("Cz", ChannelType.EEG, "uV"),
              new Channel("VEOG", ChannelType.EOG, "mV")));

  /**
   * A minute with a stimulus in the middle of each second: a pulse of 900, and a peak of 5 at 0.1
   * s.
   */
  private static Average averaged(String channel, int blockSize) {
    AverageSettings settings =
        new AverageSettings(
            List.of(channel), new Band(1, 100), new Span(-0.05, 0.3), null, null, 30);
    Intake intake = new Intake(LAYOUT);
    List<Average> averages = new ArrayList<>();
    AverageQueue queue =
        new AverageQueue(
            new Averager(
                "r",
                LAYOUT,
                settings,
                new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> {}),
                averages::add,
                notice -> {}),
            null,
            intake);
    Random random = new Random(1);
    float[] values = new float[60 * RATE * 2];
    for (int i = 0; i < values.length; i++) {
      int t = i / 2 % RATE - RATE / 2;
      values[i] =
          (float)
              (2 * random.nextGaussian()
                  + (t == 1 ? 900 : 0)
                  + 5 * Math.exp(-Math.pow((t - 100) / 15.0, 2)));
    }
    for (int second = 0; second < 60; second++) {
      intake.add(new Stimulus(second + 0.5, "shock"));
      queue.add(new Stimulus(second + 0.5, "shock"), true);
    }
    Block all = new Block(0, Double.NaN, 2, values);
    for (long first = 0; first < all.end(); first += blockSize) {
      Block block = all.slice(first, first + blockSize);
      double time = (double) block.end() / RATE;
      intake.push(block);
      queue.push(block);
      queue.advance(time, time);
      intake.advance(time, time, time);
    }
    queue.advance(Double.POSITIVE_INFINITY, 60);
    return averages.get(averages.size() - 1);
  }

  @ParameterizedTest
  @CsvSource({"Cz, 1e-6", "VEOG, 1e-3"})
  void anArtifactThatNobodyHasNamedStaysOutOfTheAverageAtAnyBlockSize(String channel, double unit) {
    Average average = averaged(channel, 20);
    assertThat(average.peak().latency()).isCloseTo(0.1, within(0.008));
    assertThat(average.peak().amplitude() / unit).isCloseTo(5, within(1.0));
    assertThat(averaged(channel, 3000).values()).isDeepEqualTo(average.values());
  }

  private static double waitAfter(IntToDoubleFunction lateness) {
    Lateness learned = new Lateness();
    for (int second = 0; second < 200; second++) {
      var unused = learned.complete(second);
      learned.add(second - lateness.applyAsDouble(second));
    }
    return learned.seconds();
  }

  @Test
  void theWaitCoversStimuliThatKeepComingLateAndEndsWhenTheyStop() {
    assertThat(waitAfter(second -> second % 10)).isEqualTo(10);
    assertThat(waitAfter(second -> 50)).isEqualTo(30);
    assertThat(waitAfter(second -> second == 190 ? 20 : 0)).isZero();
    assertThat(waitAfter(second -> second < 120 ? 8 : 0)).isZero();
  }

  @Test
  void aTapeReadsWhatNeverCameOrIsForgottenAsMissing() {
    Tape tape = new Tape(1);
    tape.putAll(100, new float[] {1, 2});
    tape.put(1000, new float[] {3});
    assertThat(tape.read(99, 4)).containsExactly(Float.NaN, 1, 2, Float.NaN);
    assertThat(tape.end()).isEqualTo(1001);
    tape.forgetBefore(900);
    assertThat(tape.read(100, 1)[0]).isNaN();
    assertThat(tape.read(1000, 1)).containsExactly(3);
  }
}
