package io.neurodrip.jobs.samples;

import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.Retakes;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.TakeState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the coding operator's state of formats 1 and 2, which had no sections. They held a take in
 * two parts, its epochs and then its coding, and each was gone once it had finished.
 */
final class FlatSampleState {
  private FlatSampleState() {}

  static void restore(SampleSession session, StateTransfer state) {
    List<byte[]> seeds = new ArrayList<>();
    state.items(seeds, () -> new byte[0], state::bytes);
    session.router.transfer(state);
    SampleTake take = session.router.take().map(id -> epochs(session, id, state)).orElse(null);
    if (state.flag(false)) {
      take = coding(session, take, state);
    } else if (take != null) {
      List.of("coding", "trends").forEach(take.analyses::restoreFinished);
    }
    // Format 1 ends here, also where a later release has saved it again as format 2.
    if (state.hasMore()) {
      session.inbox.transfer(state);
    }
    session.take = take;
    if (take != null) {
      take.appended = session.router.appended();
      for (byte[] seed : seeds) {
        StimulusMessage message = StimulusMessage.decode(seed);
        Optional<Stimulus> placed =
            message instanceof StimulusMessage.AtTime at
                ? take.placement.lookUp(at.label(), at.time())
                : Optional.ofNullable(
                    message instanceof StimulusMessage.AtOnset at ? at.stimulus() : null);
        if (message.take().isEmpty() || message.take().equals(take.take.token())) {
          take.analyses.with("coding", coding -> placed.ifPresent(coding::stimulus));
        }
      }
      take.intake.faults.skipTo(take.nextSample());
      take.intake.tape.resumeAt(0, take.analyses.stimuli);
      take.progress =
          new Progress(
              take.appended,
              take.received(),
              take.blockSeconds,
              take.ended,
              take.progress.complete(),
              false,
              take.placement.mismatch());
    }
  }

  private static SampleTake epochs(SampleSession session, Take id, StateTransfer state) {
    Layout layout = start(state).layout();
    SampleTake take =
        session.newTake(
            id.offset(),
            new SampleMessage.Start(layout, id.promisesProgress(), id.token()),
            TakeState.transfer(state, session.subtask.settings()));
    take.results.transferCounts(state);
    take.results.transferAlerts(state);
    take.watermark.transfer(state);
    InputRecords.transfer(state, take.placement);
    List.of("decisions", "averages", "responses")
        .forEach(name -> take.analyses.restore(name, state));
    StimulusSets.transfer(state, take.analyses.stimuli);
    for (List<String> waiting : List.of(List.of("decisions", "responses"), List.of("averages"))) {
      List<Stimulus> stimuli = new ArrayList<>();
      StimulusSets.transfer(state, stimuli);
      waiting.forEach(
          name -> take.analyses.with(name, analysis -> stimuli.forEach(analysis::stimulus)));
    }
    var unusedForgotten = state.real(0);
    double newBaseline = state.real(0);
    take.analyses.forEach(analysis -> analysis.newBaseline(Retakes.ALL, newBaseline));
    take.ended = state.flag(false);
    var unusedFailed = state.flag(false);
    return take;
  }

  private static SampleTake coding(
      SampleSession session, @Nullable SampleTake epochs, StateTransfer state) {
    long offset = state.integer(0L);
    SampleMessage.Start start = start(state);
    JobSettings settings = TakeState.transfer(state, session.subtask.settings());
    SampleTake take = epochs != null ? epochs : session.newTake(offset, start, settings);
    take.results.transferCounts(state);
    var unusedDictionary = state.text("");
    take.order.transfer(state);
    take.analyses.restore("trends", state);
    take.blockSeconds = state.real(0);
    take.analyses.restore("coding", state);
    if (epochs == null) {
      List.of("decisions", "averages", "responses").forEach(take.analyses::restoreFinished);
      take.watermark.received = take.time(take.order.next());
      take.ended = true;
      take.progress = take.progress.completeUpTo(Double.POSITIVE_INFINITY);
    }
    return take;
  }

  private static SampleMessage.Start start(StateTransfer state) {
    return (SampleMessage.Start) SampleMessage.decode(state.bytes(new byte[0]));
  }
}
