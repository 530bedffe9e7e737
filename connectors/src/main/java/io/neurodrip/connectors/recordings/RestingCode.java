package io.neurodrip.connectors.recordings;

/**
 * A trigger line whose unused bits are high rests at another code than 0, and its return to that
 * code is no stimulus. Such a line is never 0, is mostly at its first code, and comes back to it
 * after each other one.
 */
final class RestingCode {
  private double first = Double.NaN;
  private double previous = Double.NaN;
  private long resting;
  private long elsewhere;
  private boolean ruledOut;

  void see(double code) {
    if (Double.isFinite(code)) {
      first = Double.isNaN(first) ? code : first;
      resting += code == first ? 1 : 0;
      elsewhere += code == first ? 0 : 1;
      ruledOut |= code == 0 || (code != first && previous != first && code != previous);
      previous = code;
    }
  }

  boolean is(String label) {
    return !ruledOut && resting > 2 * elsewhere && label.equals(Long.toString((long) first));
  }
}
