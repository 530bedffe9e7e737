package io.neurodrip.jobs.sessions;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Outgoing;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/** All that one operator knows of one recording id. It knows nothing of Flink. */
@API(status = API.Status.INTERNAL)
public abstract class Session {
  /** What is to be sent. That is done after each step, so that Flink's errors never meet ours. */
  protected final List<Outgoing> results = new ArrayList<>();

  /** The wall time of the one timer that is set. */
  long timer = WallTime.NEVER;

  /** Does what is due, and returns when to come again: never if there is nothing left to keep. */
  protected abstract long advance(WallTime time);

  protected abstract void transfer(StateTransfer state);

  /** Gives back its quotas, and stops its background work. */
  protected void close() {}
}
