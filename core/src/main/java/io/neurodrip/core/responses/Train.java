package io.neurodrip.core.responses;

/** When a label's stimuli have come. */
final class Train {
  /** The interval is a mean over about so many stimuli. */
  private static final int MEMORY = 50;

  int stimuli;
  double first;
  double last;

  /** The usual seconds between two stimuli; 0 before the second. */
  double interval;

  void add(double onset) {
    if (stimuli++ == 0) {
      first = onset;
      last = onset;
    } else if (onset > last) {
      interval += (onset - last - interval) / Math.min(stimuli - 1, MEMORY);
      last = onset;
    }
  }

  double perHour() {
    return interval > 0 ? 3600 / interval : 0;
  }
}
