package io.neurodrip.core.decoding;

import io.neurodrip.core.conditioning.CommonMode;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Compares a recording's trials with those that a decoder was trained on, and says what differs. If
 * the decoder knows its channels' covariance, another gain is taken out, and a channel that is bad,
 * flat or noisy is replaced by what the others predict of it.
 */
final class Adaptation implements Scorer.Run {
  /** Amplitudes that differ by less are the brain's and the day's own. */
  private static final double OTHER_GAIN = 2;

  /** These are of a channel's power against the others', each as a multiple of its usual one. */
  private static final double NOISY = 9;

  private static final double FLAT = 0.01;

  /**
   * It looks at one trial a second, and judges by the median of so many. A notice waits for the
   * second count.
   */
  private static final int REMEMBERED = 61;

  private static final int SURE = 8;

  /** A channel's noise is its mean over about so many looks, so that a blink is none. */
  private static final double NOISE_LOOKS = 10;

  private static final double RIDGE = 0.01;

  private final Scorer scorer;
  private final Scorer.Run inner;
  private final double[] usual;
  private final List<Channel> channels;
  private final Consumer<String> notices;
  private final double[] sizes = new double[REMEMBERED];
  private final double[] commonModes = new double[SURE];

  /** By channel, the logarithm of its power against the others'. */
  private final double[] excess;

  /** What has been told, by a word or a channel's name. */
  private final Set<String> told = new TreeSet<>();

  private int looks;
  private double lastLook = Double.NEGATIVE_INFINITY;

  /** How each of the channels that were replaced last follows from the others. */
  private final Map<BitSet, DMatrixRMaj> prediction = new HashMap<>();

  Adaptation(DecoderModel model, List<Channel> channels, Consumer<String> notices) {
    this.channels = channels;
    this.notices = notices;
    scorer = model.scorer();
    inner = scorer.newRun(model.rules());
    usual = model.usual();
    excess = new double[channels.size()];
  }

  /** The covariance of some trials' channels, flat. The loudest trials count for less. */
  static double[] covariance(List<float[]> trials, int channels) {
    if (trials.isEmpty()) {
      return new double[0];
    }
    double[] powers = trials.stream().mapToDouble(Decoder::power).toArray();
    double middle = Quantiles.median(powers.clone());
    Matrix sum = new Matrix(channels, channels);
    for (int i = 0; i < powers.length; i++) {
      // Squares of tesla would underflow.
      Matrix trial =
          Matrix.of(trials.get(i), channels)
              .scaled(1 / Math.sqrt(Math.max(Double.MIN_NORMAL, Math.max(middle, powers[i]))));
      sum.add(1.0 / trial.rows / powers.length, trial.transposed().times(trial));
    }
    return IntStream.range(0, channels * channels)
        .mapToDouble(i -> middle * sum.get(i / channels, i % channels))
        .toArray();
  }

  @Override
  public Optional<Scorer.Scores> score(double onset, float[] trial) {
    boolean isLook = Math.abs(onset - lastLook) >= 1;
    float[] mended = usual.length == 0 ? trial : mend(trial, isLook);
    if (isLook) {
      lastLook = onset;
      commonModes[looks % SURE] =
          CommonMode.of(i -> trial[i], trial.length / excess.length, excess.length);
      sizes[looks % REMEMBERED] =
          usual.length == 0 ? scorer.size(trial) : Math.sqrt(Quantiles.median(ratios(mended)));
      looks++;
    }
    double size = Quantiles.median(Arrays.copyOf(sizes, Math.min(looks, REMEMBERED)));
    boolean differs = size > OTHER_GAIN || (size > 0 && size < 1 / OTHER_GAIN);
    if (differs) {
      tell(
          "size",
          String.format(
                  Locale.ROOT,
                  "the signal is %.2g times the size that the decoder was trained on",
                  size)
              + (usual.length > 0
                  ? ", which is allowed for"
                  : "; check the channels' units and gain, or train it again"));
    }
    if (isLook && channels.stream().noneMatch(Channel::bad)) {
      CommonMode.clash(
              "decoder", scorer.commonMode(), Quantiles.median(commonModes.clone()), channels)
          .ifPresent(sentence -> tell("reference", sentence));
    }
    // A decoder of rhythms follows the gain by itself.
    boolean rescales = differs && usual.length > 0 && scorer instanceof EvokedScorer;
    return inner.score(onset, rescales ? divided(mended, size) : mended);
  }

  private static float[] divided(float[] trial, double size) {
    float[] smaller = new float[trial.length];
    Kernels.best().addScaled((float) (1 / size), trial, 0, smaller, 0, trial.length);
    return smaller;
  }

  private void tell(String topic, String sentence) {
    if (looks >= SURE && told.add(topic)) {
      notices.accept(sentence);
    }
  }

  private double usual(int one, int other) {
    return usual[one * excess.length + other];
  }

  /** Each channel's power, as a multiple of its usual one. */
  private double[] ratios(float[] trial) {
    double[] powers = new double[excess.length];
    for (int i = 0; i < trial.length; i++) {
      powers[i % powers.length] += (double) trial[i] * trial[i] * powers.length / trial.length;
    }
    return IntStream.range(0, powers.length)
        .mapToDouble(c -> usual(c, c) > 0 ? powers[c] / usual(c, c) : 1)
        .toArray();
  }

  private float[] mend(float[] trial, boolean isLook) {
    double[] ratios = ratios(trial);
    double level = Quantiles.median(ratios.clone());
    BitSet lost = new BitSet();
    for (int c = 0; c < ratios.length && level > 0; c++) {
      boolean isFlat = ratios[c] < FLAT * level;
      if (isLook && !isFlat) {
        excess[c] += (Math.log(ratios[c] / level) - excess[c]) / Math.min(NOISE_LOOKS, looks + 1);
      }
      lost.set(
          c, usual(c, c) > 0 && (channels.get(c).bad() || isFlat || excess[c] > Math.log(NOISY)));
    }
    if (lost.isEmpty() || 2 * lost.cardinality() > ratios.length) {
      return trial;
    }
    lost.stream()
        .mapToObj(channels::get)
        .forEach(
            one ->
                tell(
                    "channel " + one.name(),
                    "%s is %s, so the decoder puts in its place what the other channels predict"
                        .formatted(one.name(), one.bad() ? "marked as bad" : "flat or noisy")));
    prediction.keySet().retainAll(Set.of(lost));
    DMatrixRMaj weights = prediction.computeIfAbsent(lost, this::predict);
    float[] mended = trial.clone();
    for (int at = 0; at < trial.length; at += ratios.length) {
      for (int c = lost.nextSetBit(0); c >= 0; c = lost.nextSetBit(c + 1)) {
        double sum = 0;
        for (int other = lost.nextClearBit(0);
            other < ratios.length;
            other = lost.nextClearBit(other + 1)) {
          sum += weights.get(other, c) * trial[at + other];
        }
        mended[at + c] = (float) sum;
      }
    }
    return mended;
  }

  /**
   * In column c, the weights of the channels that are left in the regression of channel c on them.
   */
  private DMatrixRMaj predict(BitSet lost) {
    int count = excess.length;
    DMatrixRMaj among = CommonOps_DDRM.identity(count);
    DMatrixRMaj weights = new DMatrixRMaj(count, count);
    for (int row = lost.nextClearBit(0); row < count; row = lost.nextClearBit(row + 1)) {
      for (int c = 0; c < count && usual(row, row) > 0; c++) {
        (lost.get(c) ? weights : among)
            .set(row, c, usual(row, c) / usual(row, row) + (c == row ? RIDGE : 0));
      }
    }
    CommonOps_DDRM.solve(among, weights.copy(), weights);
    return weights;
  }

  @Override
  public void transfer(StateTransfer state) {
    inner.transfer(state);
    if (state.version() >= 7) {
      Stream.of(sizes, commonModes, excess).forEach(state::fill);
      state.items(told, () -> "", state::text);
      looks = state.integer(looks);
      lastLook = state.real(lastLook);
    }
  }
}
