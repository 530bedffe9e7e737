package io.neurodrip.core.responses;

import io.neurodrip.core.state.StateTransfer;

/** The last change that a site has found, and whether its label has yet to deal with it. */
final class Finding {
  ChangeTest.Change change = ChangeTest.Change.NONE;

  /** When the change was found. */
  double time;

  boolean isNews;

  /**
   * Whether the response had already been lost before the change, which then tells that it is gone.
   */
  boolean hadFallen;

  private final Train train;

  Finding(Train train) {
    this.train = train;
  }

  void note(ChangeTest.Change next, double now) {
    hadFallen = change.kind() == ChangeTest.Kind.LOST && !isNews;
    change = next;
    time = now;
    isNews = true;
  }

  void clear() {
    change = ChangeTest.Change.NONE;
    isNews = false;
    time = 0;
  }

  /** When the trials began that showed the change. */
  double began() {
    return time - change.trials() * train.interval;
  }

  void transfer(StateTransfer state) {
    if (state.version() >= 6) {
      change = change.transfer(state);
      time = state.real(time);
      isNews = state.flag(isNews);
      hadFallen = state.flag(hadFallen);
    }
  }
}
