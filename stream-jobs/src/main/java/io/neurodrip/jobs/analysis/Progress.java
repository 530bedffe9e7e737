package io.neurodrip.jobs.analysis;

import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.state.StateTransfer;
import org.apiguardian.api.API;

/**
 * How far a take's input has come, in seconds on its own clock.
 *
 * @param appended when the broker took its newest samples, by the broker's clock; or 0
 * @param received the end of the last block
 * @param ended whether no block follows
 * @param complete samples and stimuli have both come up to here; infinite once all have
 * @param marksStopped whether the progress marks that were promised have stopped
 * @param clockFault what is wrong with the stimuli's clock; empty if nothing is
 */
@API(status = API.Status.INTERNAL)
public record Progress(
    long appended,
    double received,
    double blockSeconds,
    boolean ended,
    double complete,
    boolean marksStopped,
    String clockFault) {
  public static final Progress NONE = new Progress(0, 0, 0, false, 0, false, "");

  public boolean isFinal() {
    return complete == Double.POSITIVE_INFINITY;
  }

  /** How far there are samples whose stimuli are known. */
  public double judged() {
    return Math.min(complete, received);
  }

  /**
   * How far coded signal can be fitted. A support that starts before its stimulus needs later
   * stimuli.
   */
  public double coded(double coded, Support support) {
    return Math.min(coded, complete + Math.min(0, support.from()));
  }

  public Progress completeUpTo(double time) {
    return new Progress(appended, received, blockSeconds, ended, time, marksStopped, clockFault);
  }

  public Progress transfer(StateTransfer state) {
    return new Progress(
        state.integer(appended),
        state.real(received),
        state.real(blockSeconds),
        state.flag(ended),
        state.real(complete),
        state.flag(marksStopped),
        state.text(clockFault));
  }
}
