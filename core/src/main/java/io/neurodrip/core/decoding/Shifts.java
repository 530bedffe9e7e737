package io.neurodrip.core.decoding;

import io.neurodrip.core.simd.Kernels;
import java.util.Arrays;

/**
 * The windows of a whitened trial: {@code length} samples, moved up to {@code reach} either way
 * from the middle.
 *
 * @param margin the samples of a trial before its unmoved window
 */
public record Shifts(int width, int length, int margin, int reach) {
  int count() {
    return 2 * reach + 1;
  }

  /** The values in a window. */
  public int size() {
    return width * length;
  }

  /** Where a window starts in a trial. */
  int at(int shift) {
    return (margin - reach + shift) * width;
  }

  /** Each window's product with a template. */
  double[] scores(float[] trial, float[] template) {
    float[] columns = new float[count() * width];
    float[] reached =
        margin == reach ? trial : Arrays.copyOfRange(trial, at(0), at(count() - 1) + size());
    Kernels.best().correlateColumns(reached, count(), template, length, width, columns);
    double[] scores = new double[count()];
    for (int i = 0; i < columns.length; i++) {
      scores[i / width] += columns[i];
    }
    return scores;
  }

  float[] window(float[] trial, int shift) {
    return Arrays.copyOfRange(trial, at(shift), at(shift) + size());
  }

  /** The shift with the largest score. In a tie, the unmoved window wins, or else the first. */
  int best(double[] scores) {
    int best = reach;
    for (int shift = 0; shift < scores.length; shift++) {
      best = scores[shift] > scores[best] ? shift : best;
    }
    return best;
  }

  /** The samples by which the best window is moved, with the fraction that a parabola gives. */
  double delay(double[] scores) {
    int best = best(scores);
    if (best == 0 || best == count() - 1) {
      return best - reach;
    }
    double curvature = scores[best - 1] - 2 * scores[best] + scores[best + 1];
    double fraction = curvature < 0 ? (scores[best - 1] - scores[best + 1]) / (2 * curvature) : 0;
    return best - reach + fraction;
  }
}
