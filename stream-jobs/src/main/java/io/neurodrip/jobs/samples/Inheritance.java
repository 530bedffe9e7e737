package io.neurodrip.jobs.samples;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.analysis.Analyses;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.WallTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Takes over what the windows operator held of a take before format 5: its alerts, and the watches
 * of its input and its atoms. {@code ReleasedWindows} sends that as the job starts, and the take
 * waits for it.
 */
final class Inheritance {
  /** It comes at once, unless the windows had lost it. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Deque<Incoming> held = new ArrayDeque<>();
  private final SampleSession session;
  boolean isAwaited;

  Inheritance(SampleSession session) {
    this.session = session;
  }

  /** Returns whether a record is the inheritance, or has to wait for it. */
  boolean takes(Incoming record, WallTime time) {
    if (record.kind() != Topic.WATCH) {
      return isAwaited && held.add(record);
    }
    StateReader state = new StateReader(record.value());
    long number = state.integer(0L);
    StateReader alerts = new StateReader(state.bytes(new byte[0]));
    WindowInput windows = new WindowInput();
    windows.recording = session.recording;
    windows.inherited = state.bytes(new byte[0]);
    session.windowInputs.add(windows);
    if (isAwaited && session.take != null && session.take.take.offset() == number) {
      adopt(session.take, alerts);
    }
    release(time);
    return true;
  }

  private static void adopt(SampleTake take, StateReader alerts) {
    take.results.alerts.transfer(alerts);
    for (String name : List.of("intensities", "watch", "connection")) {
      take.results.alerts.report(
          Observation.ANALYSIS_RUNNING.of(Analyses.subject(name), take.received(), name));
    }
    if (alerts.hasMore()) {
      List.of("input", "watch").forEach(name -> take.analyses.restore(name, alerts));
    }
    // In formats 1 and 2 the windows had a router of their own, which may have held some of these
    // still.
    for (Stimulus stimulus : take.analyses.stimuli) {
      take.analyses.with("watch", watch -> watch.stimulus(stimulus));
      take.findings().stimuli.add(new WindowInput.Placed(stimulus, InputRecords.BLANK));
    }
  }

  /** Returns when to come again, or never if the session may go on. */
  long advance(WallTime time) {
    if (isAwaited && time.now() >= time.deadline(0, PATIENCE)) {
      release(time);
    }
    return isAwaited ? time.deadline(0, PATIENCE) : WallTime.NEVER;
  }

  private void release(WallTime time) {
    if (isAwaited && session.take != null) {
      session.take.analyses.retry(session.take.received());
      session.take.analyses.publishState();
    }
    isAwaited = false;
    while (!held.isEmpty()) {
      session.accept(held.remove(), time);
    }
  }

  void transfer(StateTransfer state) {
    if (state.version() < 5) {
      isAwaited = session.take != null && session.take.analyses.has("watch");
    } else {
      isAwaited = state.flag(isAwaited);
      InputRecords.transfer(state, held);
    }
  }
}
