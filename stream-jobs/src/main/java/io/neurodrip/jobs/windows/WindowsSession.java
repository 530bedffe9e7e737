package io.neurodrip.jobs.windows;

import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.sessions.Session;
import io.neurodrip.jobs.sessions.TakeState;
import io.neurodrip.jobs.sessions.WallTime;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** One id's present take in the windows operator. */
@API(status = API.Status.INTERNAL)
public final class WindowsSession extends Session {
  /** How long a take that had ended in an older format's state waits for its last stimuli. */
  private static final Duration LAST_WAIT = Duration.ofSeconds(30);

  final JobSettings settings;
  @Nullable WindowsTake take;
  long lastHeard;
  boolean mayBeOver;
  private final String recording;

  private final List<Analysis.Named<WindowsTake>> analyses;

  WindowsSession(
      String recording, JobSettings settings, List<Analysis.Named<WindowsTake>> analyses) {

    this.recording = recording;
    this.settings = settings;
    this.analyses = analyses;
  }

  void accept(WindowInput input, WallTime time) {
    if (input.inherited.length > 0) {
      transfer(new StateReader(input.inherited));
      return;
    }
    lastHeard = time.now();
    mayBeOver = false;
    if (take != null && (input.isFirst || !take.take.equals(input.take))) {
      take.finish(time);
      take = null;
    }
    if (take == null && (input.isFirst || !input.progress.ended())) {
      take = newTake(input.take, settings);
      take.begin(input, time);
    }
    Optional.ofNullable(take).ifPresent(present -> present.accept(input));
  }

  WindowsTake newTake(Take id, JobSettings kept) {
    return new WindowsTake(recording, id, kept, analyses, results::add);
  }

  @Override
  protected long advance(WallTime time) {
    if (take == null) {
      return WallTime.NEVER;
    }
    // The coding operator ends a silent take itself; this is for one that it knows no more.
    long giveUp =
        time.deadline(lastHeard, mayBeOver ? LAST_WAIT : settings.silence().multipliedBy(2));
    if (!take.progress.isFinal() && time.now() < giveUp) {
      return Math.min(giveUp, take.advance(time));
    }
    take.finish(time);
    take = null;
    return WallTime.NEVER;
  }

  @Override
  protected void transfer(StateTransfer state) {
    if (state.version() < 3) {
      FlatWindowsState.restore(this, state);
    } else if (state.flag(take != null)) {
      lastHeard = state.integer(lastHeard);
      mayBeOver = state.flag(mayBeOver);
      Take id = TakeState.transfer(state, take == null ? null : take.take);
      JobSettings kept = TakeState.transfer(state, take == null ? settings : take.settings);
      take = take != null ? take : newTake(id, kept);
      take.transfer(state);
    }
  }
}
