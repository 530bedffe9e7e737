package io.neurodrip.jobs.internal.analysis;

import io.neurodrip.core.state.StateTransfer;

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
