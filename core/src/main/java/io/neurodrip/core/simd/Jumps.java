package io.neurodrip.core.simd;

import org.apiguardian.api.API;

/**
 * What is known of each channel's jumps from one sample to the next; every array is padded.
 *
 * @param run the equal values in a row, less one
 * @param approach the jump before {@code last}; neither counts a jump of 0
 * @param high the largest value, and {@code low} the smallest
 */
@API(status = API.Status.INTERNAL)
public record Jumps(
    float[] previous,
    float[] run,
    float[] last,
    float[] approach,
    float[] smallest,
    float[] largest,
    float[] low,
    float[] high) {
  /**
   * Takes one channel's next value, and returns its jump. A missing value is NaN, and so are the
   * jumps to and from it.
   */
  public float follow(int c, float value) {
    float jump = Math.abs(value - previous[c]);
    previous[c] = value;
    high[c] = value > high[c] ? value : high[c];
    low[c] = value < low[c] ? value : low[c];
    // Past 2²⁴ the count stands still, which does no harm.
    run[c] = jump == 0 ? run[c] + 1 : 0;
    if (jump != 0) {
      approach[c] = last[c];
      last[c] = jump;
      smallest[c] = jump < smallest[c] ? jump : smallest[c];
      largest[c] = jump > largest[c] ? jump : largest[c];
    }
    return jump;
  }
}
