package io.neurodrip.core.simulation;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Seconds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/** What happens in a simulated recording. The seed settles everything else. */
public record Scenario(
    long seed, double sfreq, double duration, List<Change> changes, List<Artifact> artifacts) {
  /**
   * How a label drives a source before any change.
   *
   * @param alpha the share of stimuli that are answered
   * @param latency the mean delay of the source's peak, which is Gaussian
   */
  public record Link(String label, Source source, double alpha, double latency, double jitter) {}

  public static final List<Link> LINKS =
      List.of(
          new Link("tone", Source.EVOKED, 0.85, 0.18, 0.015),
          new Link("touch", Source.INDUCED, 0.75, 0.45, 0.05));

  /**
   * From a time on, a label's response differs from its {@link Link}.
   *
   * @param strength multiplies α
   * @param shift is added to the latency
   */
  public record Change(double time, String label, double strength, double shift) {
    public Change {
      List<String> labels = LINKS.stream().map(Link::label).toList();
      if (!labels.contains(label)) {
        throw new BadInputException(
            "--change names %s, but the stimuli are labelled %s"
                .formatted(label, BadInputException.some(labels)));
      }
      if (!(time >= 0 && strength >= 0 && strength <= 10 && Math.abs(shift) <= 10)) {
        throw new BadInputException(
            "--change needs a time of 0 or more, a strength of 0 to 10, and a shift of at most 10 s");
      }
    }
  }

  /** Muscle and movement over all channels, with this root mean square. */
  public record Artifact(double onset, double duration, double microvolts) {}

  private static final double MAX_DURATION = 7 * 86_400;

  public Scenario {
    changes = changes.stream().sorted(Comparator.comparingDouble(Change::time)).toList();
    artifacts = artifacts.stream().sorted(Comparator.comparingDouble(Artifact::onset)).toList();
    checkDuration(duration);
    if (!(sfreq >= 64 && sfreq <= 20_000)) {
      throw new BadInputException(
          "--sfreq must be 64 to 20000 Hz for a simulation, not " + plain(sfreq));
    }
  }

  private static void checkDuration(double duration) {
    if (!(duration >= 1 && duration <= MAX_DURATION)) {
      throw new BadInputException(
          "--duration must be 1 to " + plain(MAX_DURATION) + " s, not " + plain(duration));
    }
  }

  /** A scenario with no change, and with a short artifact about every minute. */
  public static Scenario ordinary(long seed, double sfreq, double duration) {
    checkDuration(duration);
    SplittableRandom random = new SplittableRandom(~seed);
    List<Artifact> artifacts = new ArrayList<>();
    for (double t = random.nextDouble(20, 60); t + 2 < duration; t += random.nextDouble(30, 90)) {
      double seconds = Seconds.rounded(random.nextDouble(0.5, 2));
      artifacts.add(new Artifact(Seconds.rounded(t), seconds, random.nextDouble(100, 400)));
    }
    return new Scenario(seed, sfreq, duration, List.of(), artifacts);
  }

  public Scenario withChanges(List<Change> others) {
    return new Scenario(seed, sfreq, duration, others, artifacts);
  }

  public Scenario withArtifacts(List<Artifact> others) {
    return new Scenario(seed, sfreq, duration, changes, others);
  }

  /** The change in force for a label at a time. */
  Change changeAt(String label, double time) {
    return changes.stream()
        .filter(change -> change.label().equals(label) && change.time() <= time)
        .reduce((earlier, later) -> later)
        .orElseGet(() -> new Change(0, label, 1, 0));
  }
}
