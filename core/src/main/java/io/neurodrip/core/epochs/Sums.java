package io.neurodrip.core.epochs;

import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;

/** Some trials added up, each channel over those in which it was clean. */
final class Sums {
  final double[][] waves;
  final int[] counts;

  /** Per channel, the trials' mean squares in the peak's window. */
  final double[] powers;

  /** The number, sum and sum of squares of the trials' matches with the baseline. */
  final double[] matches = new double[3];

  int trials;
  private final EpochGrid grid;

  Sums(int channels, EpochGrid grid) {
    this.grid = grid;
    waves = new double[channels][grid.length()];
    counts = new int[channels];
    powers = new double[channels];
  }

  void add(int channel, double[] wave) {
    for (int t = 0; t < wave.length; t++) {
      waves[channel][t] += wave[t];
    }
    counts[channel]++;
    powers[channel] += grid.meanSquare(wave);
  }

  void add(Sums other) {
    for (int c = 0; c < counts.length; c++) {
      for (int t = 0; t < grid.length(); t++) {
        waves[c][t] += other.waves[c][t];
      }
      counts[c] += other.counts[c];
      powers[c] += other.powers[c];
    }
    trials += other.trials;
  }

  double[] mean(int channel) {
    return Arrays.stream(waves[channel]).map(sum -> sum / counts[channel]).toArray();
  }

  /** The variance of one value of the mean. */
  double noiseVariance(int channel) {
    return Math.max(0, powers[channel] / counts[channel] - grid.meanSquare(mean(channel)))
        / (counts[channel] - 1);
  }

  /** The channel on which the mean stands out most. */
  int clearest() {
    return Ranks.largest(0, grid.peakChannels(), this::clarity);
  }

  private double clarity(int c) {
    return counts[c] < 2 ? counts[c] - 2 : grid.meanSquare(mean(c)) / noiseVariance(c);
  }

  /** Of the given sign, or of either for 0. */
  Average.Peak peak(int channel, double sign) {
    double[] wave = mean(channel);
    int at =
        Ranks.largest(
            grid.peakFrom(), grid.peakTo(), t -> sign == 0 ? Math.abs(wave[t]) : sign * wave[t]);
    double noise = Math.sqrt(noiseVariance(channel));
    return new Average.Peak(wave, counts[channel], wave[at], Seconds.rounded(grid.time(at)), noise);
  }

  Sums transfer(StateTransfer state) {
    Arrays.stream(waves).forEach(state::fill);
    state.fill(counts);
    state.fill(powers);
    state.fill(matches);
    trials = state.integer(trials);
    return this;
  }
}
