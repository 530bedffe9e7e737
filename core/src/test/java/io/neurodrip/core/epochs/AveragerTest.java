package io.neurodrip.core.epochs;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class AveragerTest {
  private static final int RATE = 200;

  private final List<String> told = new ArrayList<>();
  private final Averager averager =
      new Averager(
          "r",
          new Layout(RATE, List.of(new Channel("Cz", ChannelType.EEG, "uV"))),
          new AverageSettings(
              List.of(), new Band(2, 40), new Span(-0.1, 0.4), new Span(0.1, 0.3), null, 30),
          new AlertBoard(
              AlertRules.DEFAULTS,
              (change, alert) -> told.add(change + " " + alert.subject().key())),
          average -> {},
          told::add);

  /** A stimulus in the middle of each second, with its response; the lead is off for a while. */
  private void play(int seconds, int offFrom, int offTo, IntFunction<String> label) {
    Random random = new Random(1);
    for (int second = 0; second < seconds; second++) {
      float[] values = new float[RATE];
      for (int t = 0; t < RATE && (second < offFrom || second >= offTo); t++) {
        values[t] = (float) (random.nextGaussian() + 5 * Math.exp(-Math.pow((t - 140) / 5.0, 2)));
      }
      averager.push(new Block((long) second * RATE, Double.NaN, 1, values));
      if (second >= 4) {
        averager.add(new Stimulus(second - 1.5, label.apply(second)), new double[0]);
      }
    }
  }

  @Test
  void aLeadThatComesOffIsATechnicalAlertAndNoLostResponse() {
    play(240, 150, 200, second -> "tone");
    assertThat(told).containsExactly("RAISED mostly-masked/tone", "CLEARED mostly-masked/tone");
  }

  @Test
  void markersThatComeOnceLeaveRoomForALabelThatIsWatched() {
    play(340, 250, 300, second -> second < 80 ? "word " + second : "tone");
    assertThat(told).containsExactly("RAISED mostly-masked/tone", "CLEARED mostly-masked/tone");
  }
}
