package io.neurodrip.core.experiment;

import io.neurodrip.core.conditioning.Electrodes;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The few spatial filters under which one covariance has the most power against another, or the
 * least: common spatial patterns (Koles, 1990). A few follow a rhythm more steadily than one does.
 */
final class PowerFilter {
  private static final int MAX_FILTERS = 3;
  private static final int CHANNELS_PER_FILTER = 8;
  private static final double SHRINKAGE = 0.1;
  private static final int ITERATIONS = 100;

  static final String MUSCLE = "muscle";

  /** Fp1, Fp2, AF7, AF8, F7 and F8 lie this far out and forward. */
  private static final double EYE_RADIUS = 0.7;

  private static final double EYE_FRONT = 0.4;

  /**
   * One covariance less another, as it is and whitened by their sum. The filters of both signs
   * share it.
   */
  record Difference(Matrix plain, Matrix whitener, Matrix whitened, int trials) {
    static Difference of(Matrix first, Matrix second, int trials, List<Channel> channels) {
      Matrix whitener =
          Learning.whitener(
              first.scaled(1).add(1, second),
              SHRINKAGE + 1.0 / trials,
              c -> channels.get(c).type());
      Matrix plain = first.scaled(1).add(-1, second);
      return new Difference(
          plain, whitener, whitener.times(plain).times(whitener.transposed()), trials);
    }
  }

  /** One filter in each row, the strongest first. */
  private Matrix rows;

  /** How the change under the strongest one shows on each channel. */
  final double[] map;

  /** The trials that it was fitted to; 0 before it is. */
  int trials;

  private final List<Channel> channels;

  PowerFilter(List<Channel> channels) {
    this.channels = channels;
    rows =
        new Matrix(
            Math.max(1, Math.min(MAX_FILTERS, channels.size() / CHANNELS_PER_FILTER)),
            channels.size());
    map = new double[channels.size()];
  }

  /**
   * Fits it so that the first covariance has more power than the second, or for a {@code sign} of
   * −1 less, and returns their whitened difference under it. The eigenvectors come from subspace
   * iteration, as all of 306 channels would hold up the stream.
   */
  double fit(Difference of, int sign) {
    double size = Math.sqrt(of.whitened.dot(of.whitened));
    Matrix step = of.whitened.scaled(size > 0 ? sign / size : 0).addToDiagonal(1.01);
    SplittableRandom random = new SplittableRandom(0);
    Matrix vectors = Matrix.of(rows.rows, rows.columns, (r, c) -> random.nextGaussian());
    for (int i = 1; i <= ITERATIONS; i++) {
      vectors = vectors.times(step);
      vectors =
          i % 4 == 0 ? vectors.times(vectors.transposed()).inverseRoot().times(vectors) : vectors;
    }
    rows = vectors.times(of.whitener);
    trials = of.trials;
    Matrix pattern = rows.rows(0, 1).times(of.plain);
    double top = pattern.get(0, Ranks.largest(0, map.length, c -> Math.abs(pattern.get(0, c))));
    Arrays.setAll(map, c -> top == 0 ? 0 : pattern.get(0, c) / top);
    return sign * vectors.times(of.whitened).dot(vectors);
  }

  /** The power that passes it, of a signal with some covariance. */
  double power(Matrix covariance) {
    return rows.times(covariance).dot(rows);
  }

  /** The filters' outputs for some frames, a column each. */
  Matrix apply(Matrix frames) {
    return frames.times(rows.transposed());
  }

  /** The share of its squared weights that lies on some channels. */
  double shareOn(BitSet some) {
    Matrix part = rows.scaledColumns(c -> some.get(c) ? 1 : 0);
    return part.dot(part) / rows.dot(rows);
  }

  Channel strongest() {
    return channels.get(Ranks.largest(0, map.length, c -> map[c]));
  }

  /** What its strongest channel suggests: {@code eyes}, {@code muscle}, or nothing. */
  String looksLike() {
    Channel channel = strongest();
    boolean isNearEyes =
        channel.type() == ChannelType.EEG
            && Electrodes.place(channel)
                .filter(at -> at.y() > EYE_FRONT && Math.hypot(at.x(), at.y()) > EYE_RADIUS)
                .isPresent();
    return channel.type() == ChannelType.EMG
        ? MUSCLE
        : isNearEyes || channel.type() == ChannelType.EOG ? "eyes" : "";
  }

  void transfer(StateTransfer state) {
    rows.transfer(state);
    state.fill(map);
    trials = state.integer(trials);
  }

  static double trace(Matrix covariance) {
    return IntStream.range(0, covariance.rows).mapToDouble(c -> covariance.get(c, c)).sum();
  }
}
