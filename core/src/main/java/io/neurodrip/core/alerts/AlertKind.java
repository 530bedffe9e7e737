package io.neurodrip.core.alerts;

import java.util.Locale;

/** What an alert can be about. */
public enum AlertKind {
  RESPONSE_LOST(true, Priority.HIGH),
  LATENCY_SHIFT(true, Priority.MEDIUM),
  RATE_CHANGE(true, Priority.LOW),
  SUPPRESSION(true, Priority.HIGH),
  EVOKED_AMPLITUDE(true, Priority.HIGH),
  EVOKED_LATENCY(true, Priority.MEDIUM),
  NO_SIGNAL(false, Priority.HIGH),
  BAD_CHANNEL(false, Priority.LOW),
  MOSTLY_MASKED(false, Priority.MEDIUM),
  NO_STIMULI(false, Priority.MEDIUM),
  FALLING_BEHIND(false, Priority.MEDIUM),
  CLOCK_MISMATCH(false, Priority.MEDIUM),
  ANALYSIS_FAILED(false, Priority.HIGH),
  ATTENUATION(true, Priority.HIGH),
  RHYTHMIC_ACTIVITY(true, Priority.HIGH),
  CHECKPOINT_FAILED(false, Priority.MEDIUM),
  NOT_WATCHED(false, Priority.MEDIUM),
  NEW_WAVEFORM(true, Priority.LOW),
  STIMULUS_FAILED(false, Priority.MEDIUM);

  /** From the most urgent down. An alert of high priority stays until it is acknowledged. */
  public enum Priority {
    HIGH,
    MEDIUM,
    LOW;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final boolean physiological;
  final Priority usualPriority;

  AlertKind(boolean physiological, Priority usualPriority) {
    this.physiological = physiological;
    this.usualPriority = usualPriority;
  }

  public String category() {
    return physiological ? "physiological" : "technical";
  }

  /** As records and rules spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
