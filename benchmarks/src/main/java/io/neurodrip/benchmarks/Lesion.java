package io.neurodrip.benchmarks;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.vitals.Side;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.jtransforms.dct.DoubleDCT_1D;

/**
 * What is done to a real recording to try {@code attenuation}. It begins at 60% of the recording.
 */
enum Lesion {
  /** The activity over 6 Hz of one side's channels is cut to a third. */
  LEFT_CUT,
  RIGHT_CUT,

  /** One channel on the left gives only 1 µV of noise, or gets noise of 20 times its own size. */
  ONE_DEAD,
  ONE_NOISY;

  static double onset(Signal signal) {
    return 0.6 * signal.duration();
  }

  Signal apply(Signal signal) {
    int[] side =
        (this == RIGHT_CUT ? Side.RIGHT : Side.LEFT)
            .among(
                signal.layout().channels().stream()
                    .map(
                        channel -> channel.type() == ChannelType.EEG ? channel : Channel.unnamed(0))
                    .toList());
    float[] values = signal.values().clone();
    Random random = new Random(0);
    int first = (int) (onset(signal) * signal.layout().sfreq());
    for (int c : this == LEFT_CUT || this == RIGHT_CUT ? side : new int[] {side[0]}) {
      double[] fast = fastPart(signal, c);
      double size =
          Math.sqrt(Arrays.stream(fast).map(value -> value * value).average().orElseThrow());
      double microvolt = 1e-6 / Unit.parse(signal.layout().channels().get(c).unit()).factor();
      for (int t = first; t < fast.length; t++) {
        int at = t * signal.channels() + c;
        values[at] =
            (float)
                switch (this) {
                  case LEFT_CUT, RIGHT_CUT -> values[at] - fast[t] * 2 / 3;
                  case ONE_DEAD -> microvolt * random.nextGaussian();
                  case ONE_NOISY -> values[at] + 20 * size * random.nextGaussian();
                };
      }
    }
    return new Signal(signal.layout(), values, signal.stimuli());
  }

  private static double[] fastPart(Signal signal, int channel) {
    double[] line =
        IntStream.range(0, signal.samples())
            .mapToDouble(t -> signal.values()[t * signal.channels() + channel])
            .map(value -> Double.isNaN(value) ? 0 : value)
            .toArray();
    DoubleDCT_1D transform = new DoubleDCT_1D(line.length);
    transform.forward(line, true);
    Arrays.fill(line, 0, (int) (2 * 6 * signal.duration()), 0);
    transform.inverse(line, true);
    return line;
  }
}
