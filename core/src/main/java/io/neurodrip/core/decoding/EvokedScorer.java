package io.neurodrip.core.decoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.core.conditioning.CommonMode;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Stimulus;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * Scores responses that are locked to their stimulus.
 *
 * @param parts one for two classes; for more, one of each class against the others
 * @param separations how many deviations apart each part's held-out scores lay
 */
@API(status = API.Status.INTERNAL)
public record EvokedScorer(List<String> classes, List<Decoder> parts, double[] separations)
    implements Scorer {
  /** The separation assumed for a file that stores none. It errs on the side of more flashes. */
  public static final double UNKNOWN_SEPARATION = 1;

  /**
   * Real scores have heavier tails than a Gaussian's, so none counts beyond so many deviations past
   * its class.
   */
  private static final double CLIP = 1.5;

  @Override
  public TrialShape shape() {
    return parts.get(0).shape();
  }

  @Override
  public String id() {
    String ids = parts.stream().map(Decoder::id).collect(Collectors.joining());
    return parts.size() == 1
        ? ids
        : UUID.nameUUIDFromBytes(ids.getBytes(UTF_8)).toString().substring(0, 8);
  }

  /** With an average reference, the channels' sum is the faintest component, or none of them. */
  @Override
  public double commonMode() {
    float[][] rows = parts.get(0).whitening().rows();
    int channels = rows[0].length;
    return Arrays.stream(rows)
        .limit(channels - 1L)
        .mapToDouble(row -> CommonMode.of(c -> row[c], 1, channels))
        .sum();
  }

  @Override
  public double size(float[] trial) {
    return Math.sqrt(Decoder.power(parts.get(0).whitening().apply(trial)));
  }

  @Override
  public Run newRun(DecisionRules rules) {
    return this::score;
  }

  private Optional<Scores> score(double onset, float[] trial) {
    List<Decoder.Decision> each =
        parts.stream().map(part -> part.decide(new Stimulus(onset, ""), trial)).toList();
    if (each.stream().anyMatch(Decoder.Decision::isMasked)) {
      return Optional.empty();
    }
    // A score is Gaussian with unit spread around ± half the separation.
    double[] logs = new double[parts.size()];
    Arrays.setAll(logs, k -> separations[k] * each.get(k).score());
    if (parts.size() > 1) {
      return Optional.of(
          new Scores(logs, Softmax.score(logs), each.get(Softmax.best(logs)).delay(), Double.NaN));
    }
    double limit = separations[0] * (separations[0] / 2 + CLIP);
    Decoder.Decision only = each.get(0);
    double[] clipped = {0, Math.max(-limit, Math.min(limit, logs[0]))};
    return Optional.of(new Scores(clipped, only.score(), only.delay(), only.plainScore()));
  }
}
