package io.neurodrip.jobs;

import io.neurodrip.core.state.StateTransfer;

/** All that one operator knows of one recording id. It knows nothing of Flink. */
abstract class Session {
  /** A deadline that never comes. */
  static final long NEVER = Long.MAX_VALUE;

  final String recording;
  final JobSettings settings;

  final Outbox outbox = new Outbox();

  /** The wall time of the one timer that is set. */
  long timer = NEVER;

  Session(String recording, JobSettings settings) {
    this.recording = recording;
    this.settings = settings;
  }

  /**
   * Does what is due by the wall clock.
   *
   * @return when to come again, or {@link #NEVER} if there is nothing left to keep
   */
  abstract long advance(WallTime time);

  /** Gives up the take after a fault of ours, which a restart would only meet again. */
  abstract void abandon(String reason);

  abstract void transfer(StateTransfer state);
}
