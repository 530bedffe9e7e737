package io.neurodrip.core.vitals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrendsTest {
  private static final int RATE = 256;

  /** The last trends of 80 s of one channel. */
  private static Trends last(DoubleUnaryOperator microvolts) {
    List<Trends> all = new ArrayList<>();
    float[] values = new float[80 * RATE];
    for (int t = 0; t < values.length; t++) {
      values[t] = (float) microvolts.applyAsDouble((double) t / RATE);
    }
    new TrendMonitor(
            new Layout(RATE, List.of(new Channel("Cz", ChannelType.EEG, "uV"))),
            new TrendMonitor.Results() {
              @Override
              public void trends(Trends trends) {
                all.add(trends);
              }
            })
        .push(new Block(0, Double.NaN, 1, values));
    return all.get(all.size() - 1);
  }

  private static double sine(double hz, double time) {
    return Math.sin(2 * Math.PI * hz * time);
  }

  @ParameterizedTest
  @CsvSource({"2,DELTA", "6,THETA", "10.2,ALPHA", "21,BETA"})
  void aSinesPowerIsHalfItsSquaredAmplitude(double hz, Trends.Rhythm band) {
    assertThat(band.powerIn(last(time -> 5000 + 20 * sine(hz, time)).whole()))
        .isCloseTo(200, withinPercentage(1));
  }

  @Test
  void theAmplitudeIntegratedEegSpansAWaxingAndWaningRhythm() {
    Trends.Group whole = last(time -> (time % 5 < 2 ? 5 : 25) * sine(6, time)).whole();
    assertThat(whole.lower()).isCloseTo(10, withinPercentage(10));
    assertThat(whole.upper()).isCloseTo(50, withinPercentage(10));
  }

  @Test
  void lowVoltageIsSuppressionOnlyWithoutFastActivity() {
    assertThat(last(time -> 2 * sine(2, time) + 0.3 * sine(30, time)).suppressionRatio())
        .isCloseTo(1, within(0.01));
    assertThat(last(time -> 2 * sine(2, time) + 1.5 * sine(30, time)).suppressionRatio()).isZero();
  }

  @Test
  void anInputThatWasAlwaysShortedIsNoSuppression() {
    Random random = new Random(1);
    assertThat(last(time -> 0.4 * random.nextGaussian()).suppressionRatio()).isNaN();
  }

  @ParameterizedTest
  @CsvSource({
    "EEG Fp1-Ref,LEFT",
    "T4,RIGHT",
    "C3-A2,LEFT",
    "FP2-F8,RIGHT",
    "T8-P8-1,RIGHT",
    "Cz-C4,RIGHT",
    "Fc5.,LEFT",
    "FT9-FT10,NEITHER",
    "Fz-Cz,NEITHER",
    "ch3,NEITHER"
  })
  void aSideComesFromTheName(String name, Side side) {
    assertThat(Side.of(new Channel(name, ChannelType.EEG, "uV"))).isEqualTo(side);
  }

  @Test
  void orElseFromThePosition() {
    assertThat(
            Side.of(new Channel("E35", ChannelType.EEG, "uV", false, new ScalpPosition(-0.4, 0.1))))
        .isEqualTo(Side.LEFT);
  }
}
