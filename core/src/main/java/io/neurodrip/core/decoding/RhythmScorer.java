package io.neurodrip.core.decoding;

import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Scores the power of rhythms: imagined movement, or flicker.
 *
 * @param references by band, the background of the last recording that it was trained on, as
 *     channels × channels; zero if there was none
 */
@API(status = API.Status.INTERNAL)
public record RhythmScorer(
    List<String> classes, Rhythms rhythms, double[][] references, RhythmWeights weights)
    implements Scorer {
  /** A trial with this many times the usual power is an artifact. */
  static final double OUTLIER = 16;

  /** No trial moves the reference more than one of this many times the usual power would. */
  private static final double LOUD = 4;

  /** The trained reference counts as this much signal, and the running one remembers that much. */
  private static final double PRIOR_SECONDS = 10;

  private static final double MEMORY_SECONDS = 120;

  @Override
  public TrialShape shape() {
    return rhythms.shape;
  }

  @Override
  public String id() {
    StateWriter contents = new StateWriter();
    Arrays.stream(weights.weights()).flatMap(Arrays::stream).forEach(contents::fill);
    contents.fill(weights.biases());
    contents.fill(rhythms.frequencies);
    contents.fill(new double[] {shape().start(), shape().length()});
    classes.forEach(contents::text);
    return UUID.nameUUIDFromBytes(contents.toBytes()).toString().substring(0, 8);
  }

  @Override
  public double commonMode() {
    int channels = shape().channels().size();
    return Arrays.stream(references[0]).sum()
        / IntStream.range(0, channels).mapToDouble(c -> references[0][c * channels + c]).sum();
  }

  @Override
  public Run newRun(DecisionRules rules) {
    return new Following(rhythms.window(rules.isContinuous()));
  }

  /** Moves the reference to the running mean of the recording's backgrounds. */
  private final class Following implements Run {
    private final int channels = shape().channels().size();
    private final List<DMatrixRMaj> running =
        Arrays.stream(references)
            .map(values -> new DMatrixRMaj(channels, channels, true, values))
            .toList();
    private double seconds = CommonOps_DDRM.trace(running.get(0)) > 0 ? PRIOR_SECONDS : 0;
    private double lastOnset = Double.NEGATIVE_INFINITY;

    private final double[] window;

    Following(double[] window) {
      this.window = window;
    }

    @Override
    public Optional<Scores> score(double onset, float[] trial) {
      List<Rhythms.Measure> measures = rhythms.measure(trial, window);
      if (!measures.stream().allMatch(measure -> CommonOps_DDRM.trace(measure.background()) > 0)) {
        return Optional.empty();
      }
      double level =
          seconds == 0 ? 1 : new TangentSpace(rhythms.isFlicker(), running).level(measures);
      // Another day's gain or impedances are no artifact.
      if (lastOnset == Double.NEGATIVE_INFINITY
          && level > 0
          && (level > LOUD || level < 1 / LOUD)) {
        for (DMatrixRMaj reference : running) {
          CommonOps_DDRM.scale(level, reference);
        }
        level = 1;
      }
      // Windows that overlap bring only so much new signal.
      double fresh = Math.min(shape().length() / shape().sfreq(), Math.abs(onset - lastOnset));
      lastOnset = onset;
      seconds = Math.min(MEMORY_SECONDS, seconds + fresh);
      double weight = fresh / seconds * Math.min(1, LOUD / level);
      for (int band = 0; band < running.size(); band++) {
        DMatrixRMaj mean = running.get(band);
        CommonOps_DDRM.add(
            1 - fresh / seconds, mean, weight, measures.get(band).background(), mean);
      }
      if (level > OUTLIER) {
        return Optional.empty();
      }
      double[] logs =
          weights.logLikelihoods(new TangentSpace(rhythms.isFlicker(), running).features(measures));
      return Optional.of(new Scores(logs, Softmax.score(logs), Double.NaN, Double.NaN));
    }

    @Override
    public void transfer(StateTransfer state) {
      running.forEach(reference -> state.fill(reference.data));
      seconds = state.real(seconds);
      lastOnset = state.real(lastOnset);
    }
  }
}
