package io.neurodrip.core.decoding.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Scores responses that are locked to their stimulus.
 *
 * @param parts one for two classes; for more, one of each class against the others
 * @param separations how many deviations apart each part's held-out scores lay
 */
public record EvokedScorer(List<String> classes, List<Decoder> parts, double[] separations)
    implements Scorer {
  /** For a file that does not say. It errs on the side of more flashes. */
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
    return parts.size() == 1
        ? parts.get(0).id()
        : UUID.nameUUIDFromBytes(
                parts.stream().map(Decoder::id).collect(Collectors.joining()).getBytes(UTF_8))
            .toString()
            .substring(0, 8);
  }

  @Override
  public Run newRun() {
    return this::score;
  }

  private Optional<Scores> score(double onset, float[] trial) {
    List<Decoder.Decision> each =
        parts.stream().map(part -> part.decide(new Stimulus(onset, ""), trial)).toList();
    if (each.stream().anyMatch(Decoder.Decision::isMasked)) {
      return Optional.empty();
    }
    // A score is Gaussian with unit spread around ± half the separation.
    double[] logs =
        IntStream.range(0, parts.size())
            .mapToDouble(k -> separations[k] * each.get(k).score())
            .toArray();
    if (parts.size() > 1) {
      return Optional.of(
          new Scores(logs, Softmax.score(logs), each.get(Softmax.best(logs)).delay(), Double.NaN));
    }
    double limit = separations[0] * (separations[0] / 2 + CLIP);
    Decoder.Decision only = each.get(0);
    return Optional.of(
        new Scores(
            new double[] {0, Math.max(-limit, Math.min(limit, logs[0]))},
            only.score(),
            only.delay(),
            only.plainScore()));
  }
}
