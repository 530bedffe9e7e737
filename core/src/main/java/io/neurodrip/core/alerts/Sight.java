package io.neurodrip.core.alerts;

import org.apiguardian.api.API;

/** How well a label's own response is seen at some time. */
@API(status = API.Status.INTERNAL)
public enum Sight {
  /** The label's response is not watched, or noise hides it. */
  NONE,
  /**
   * The label's response is watched, and a verdict may be near: evidence of a change builds up, or
   * trials are masked.
   */
  IN_DOUBT,
  CLEAR
}
