package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.simd.Kernels;
import java.util.BitSet;
import org.apiguardian.api.API;

/**
 * A stretch of signal, frame by frame.
 *
 * @param bad the frames that nothing may be learned from
 */
@API(status = API.Status.INTERNAL)
public record Frames(float[] values, int channels, BitSet bad, double sfreq) {
  int samples() {
    return values.length / channels;
  }

  /** Whether the frames of a patch with its middle at a sample exist, and are all good. */
  boolean isGood(long middle, int length) {
    int first = (int) middle - length / 2;
    int nextBad = first < 0 ? 0 : bad.nextSetBit(first);
    return first >= 0 && first + length <= samples() && (nextBad < 0 || nextBad >= first + length);
  }

  double minutes() {
    return (samples() - bad.cardinality()) / sfreq / 60;
  }

  /** One channel of a patch; it has zeros where there are no frames. */
  float[] line(int channel, long middle, int length) {
    int first = (int) middle - length / 2;
    return Lines.of(
        length,
        t ->
            first + t >= 0 && first + t < samples() ? values[(first + t) * channels + channel] : 0);
  }

  /** The frames of a patch, each as its sum with a weight per channel. */
  float[] overChannels(float[] weights, long middle, int length) {
    int first = (int) middle - length / 2;
    return Lines.of(
        length,
        t -> {
          float sum = 0;
          for (int c = 0, at = (first + t) * channels; c < channels; c++) {
            sum += weights[c] * values[at + c];
          }
          return sum;
        });
  }

  /** The channels of a patch, each as its sum with a weight per frame. */
  float[] overTime(float[] weights, long middle) {
    float[] sums = new float[channels];
    int first = (int) middle - weights.length / 2;
    for (int t = 0; t < weights.length; t++) {
      Kernels.best().addScaled(weights[t], values, (first + t) * channels, sums, 0, channels);
    }
    return sums;
  }

  double energy(int sample) {
    float sum = 0;
    for (int at = sample * channels; at < (sample + 1) * channels; at++) {
      sum += values[at] * values[at];
    }
    return sum;
  }

  /** Filters every channel in place. */
  void flatten(Flattening flattening) {
    for (int c = 0; c < channels; c++) {
      float[] line = flattening.apply(line(c, samples() / 2, samples()));
      for (int t = 0; t < line.length; t++) {
        values[t * channels + c] = bad.get(t) ? 0 : line[t];
      }
    }
  }
}
