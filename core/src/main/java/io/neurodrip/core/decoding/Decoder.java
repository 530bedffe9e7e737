package io.neurodrip.core.decoding;

import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells two kinds of trial apart.
 *
 * @param classes their labels; a score above 0 means the second
 * @param loudest the squared length of a whitened trial above which it is an artifact
 * @param plain the same SVM with no shifts, to compare with
 */
public record Decoder(
    TrialShape shape,
    List<String> classes,
    Whitening whitening,
    double loudest,
    Classifier latent,
    Classifier plain) {
  /**
   * What a trial is taken for. If it is masked, {@code predicted} is empty and the numbers are NaN.
   */
  public record Decision(
      Stimulus stimulus, double score, String predicted, double delay, double plainScore) {
    public boolean isMasked() {
      return predicted.isEmpty();
    }
  }

  /** Takes what a {@link TrialCutter} gave. */
  public Decision decide(Stimulus stimulus, float @Nullable [] trial) {
    float[] whitened = trial == null ? null : whitening.apply(trial);
    if (whitened == null || !(power(whitened) <= loudest)) {
      return new Decision(stimulus, Double.NaN, "", Double.NaN, Double.NaN);
    }
    double score = latent.score(whitened);
    int kind = score > 0 ? 1 : 0;
    double delay = Seconds.rounded(latent.delay(whitened, kind) / shape.sfreq());
    return new Decision(stimulus, score, classes.get(kind), delay, plain.score(whitened));
  }

  static double power(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += (double) value * value;
    }
    return sum;
  }

  /** Eight hexadecimal digits that depend on how it decides. */
  public String id() {
    StateWriter contents = new StateWriter();
    Stream.of(whitening.rows(), latent.templates()).flatMap(Arrays::stream).forEach(contents::fill);
    contents.fill(new double[] {latent.threshold(), shape.start()});
    classes.forEach(contents::text);
    return UUID.nameUUIDFromBytes(contents.toBytes()).toString().substring(0, 8);
  }
}
