package io.neurodrip.jobs.analysis;

import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.experiment.Score;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.Trial;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.Take;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What the coding operator has found in a step, and sends to the windows. It is a POJO, for Flink.
 */
@API(status = API.Status.INTERNAL)
public final class WindowInput {
  public String recording = "";

  /** Whether the take begins with this input. */
  public boolean isFirst;

  public Take take = new Take(0, "", false);

  /** It is final in a take's last input. */
  public Progress progress = Progress.NONE;

  /** Every activation, and every mask of all channels, before this time has been sent. */
  public double coded;

  /** The dictionary in force, repeated now and then for an analysis that has to begin again. */
  public @Nullable Era currentEra;

  public List<Era> eras = new ArrayList<>();
  public List<Activation> activations = new ArrayList<>();
  public List<Mask> masks = new ArrayList<>();

  public List<Placed> stimuli = new ArrayList<>();
  public List<Trial> trials = new ArrayList<>();
  public List<Score> scores = new ArrayList<>();
  public List<String> acknowledged = new ArrayList<>();

  /** How many trends have been published, which the windows count with the rest. */
  public int trends;

  /** The windows' own state from before format 5, if this input only brings that. */
  public byte[] inherited = {};

  /** A stimulus, with its record in case that has to be rejected. */
  public record Placed(Stimulus stimulus, Incoming record) {}

  public boolean hasNews() {
    return changesCourse()
        || activations.size()
                + masks.size()
                + trends
                + stimuli.size()
                + trials.size()
                + scores.size()
            > 0;
  }

  /** Whether it holds something whose place among the findings matters. */
  private boolean changesCourse() {
    return isFirst || !eras.isEmpty() || !acknowledged.isEmpty() || inherited.length > 0;
  }

  /**
   * Takes over the input that follows it, as if both were of one block, or returns false if it
   * cannot.
   */
  public boolean absorbs(WindowInput next) {
    if (changesCourse()
        || next.changesCourse()
        || next.progress.ended()
        || !take.equals(next.take)) {
      return false;
    }
    progress = next.progress;
    coded = next.coded;
    currentEra = next.currentEra != null ? next.currentEra : currentEra;
    activations.addAll(next.activations);
    masks.addAll(next.masks);
    trends += next.trends;
    stimuli.addAll(next.stimuli);
    trials.addAll(next.trials);
    scores.addAll(next.scores);
    return true;
  }
}
