package io.neurodrip.core.alerts.internal;

import io.neurodrip.core.state.StateTransfer;

/**
 * The alert of a key stood at a time. It explains the masks and the changes of rate around then.
 */
public record Cause(String key, double time) {
  public static final Cause NONE = new Cause("", 0);

  public Cause transfer(StateTransfer state) {
    return new Cause(state.text(key), state.real(time));
  }
}
