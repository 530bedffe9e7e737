package io.neurodrip.jobs.windows;

import io.neurodrip.core.recording.StimulusPlacement;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.Quota;
import io.neurodrip.jobs.sessions.TakeState;
import io.neurodrip.jobs.stimuli.RecordingWatermark;
import io.neurodrip.jobs.stimuli.StimulusRouter;

/**
 * Reads the windows operator's state of formats 1 and 2, which had no sections. They held a second
 * copy of the stimuli on their way, which is passed over, since the coding operator has the first.
 */
final class FlatWindowsState {
  private FlatWindowsState() {}

  static void restore(WindowsSession session, StateTransfer state) {
    StimulusRouter router = new StimulusRouter("", new Quota(0), record -> {}, rejected -> {});
    router.transfer(state);
    router.take().ifPresent(id -> session.take = take(session, id, state));
    // Format 1 ends here, also where a later release has saved it again as format 2.
    var unusedNextStart = state.hasMore() ? state.integer(0L) : 0;
  }

  private static WindowsTake take(WindowsSession session, Take id, StateTransfer state) {
    WindowsTake take = session.newTake(id, TakeState.transfer(state, session.settings));
    take.results.transferCounts(state);
    take.analyses.restore("intensities", state);
    take.results.transferAlerts(state);
    take.analyses.restore("watch", state);
    double received = state.real(0);
    double blockSeconds = state.real(0);
    boolean ended = state.flag(false);
    take.analyses.restore("connection", state);
    take.counts[2] = state.integer(0L);
    RecordingWatermark watermark = new RecordingWatermark(false);
    watermark.transfer(state);
    var placement = new StimulusPlacement<Incoming>((stimulus, record) -> {}, (record, why) -> {});
    InputRecords.transfer(state, placement);
    take.coded = watermark.received;
    take.progress =
        new Progress(
            0,
            received,
            blockSeconds,
            ended,
            0,
            id.promisesProgress() && !watermark.followsMarks(),
            placement.mismatch());
    take.counts[0] = state.integer(0L);
    take.counts[1] = state.integer(0L);
    session.lastHeard = state.integer(0L);
    session.mayBeOver = state.flag(false);
    if (state.flag(false)) {
      take.analyses.failAll(take.coded);
    }
    return take;
  }
}
