package io.neurodrip.core.recording;

/** Reported times are whole microseconds, so that a table, a topic and memory all agree. */
public final class Seconds {
  private Seconds() {}

  public static double rounded(double seconds) {
    return Math.rint(seconds * 1e6) / 1e6;
  }
}
