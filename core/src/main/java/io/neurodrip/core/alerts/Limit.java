package io.neurodrip.core.alerts;

/** A number of the alert rules, with its default and its range. */
public enum Limit {
  BASELINE_STIMULI("baseline.stimuli", 200, 20, 5000),
  BASELINE_SECONDS("baseline.seconds", 600, 60, 7200),
  QUIET_HOURS("baseline.hours-per-false-alert", 24, 0.01, 1e6),
  LOST_SHARE("response-lost.share", 0.1, 0, 0.8),
  SHIFT_SHARE("latency-shift.share", 0.1, 0.01, 10),
  RATE_FACTOR("rate-change.factor", 2.5, 1.5, 100),
  SUPPRESSION_RATIO("suppression.ratio", 0.1, 0.01, 1),
  EVOKED_SHARE("evoked-amplitude.share", 0.5, 0.05, 0.95),
  EVOKED_DELAY("evoked-latency.share", 0.1, 0.01, 10),
  SIGNAL_SECONDS("no-signal.seconds", 5, 1, 86_400),
  CHANNEL_SECONDS("bad-channel.seconds", 20, 1, 60),
  MASKED_SHARE("mostly-masked.share", 0.5, 0.05, 0.99),
  STIMULUS_SECONDS("no-stimuli.seconds", 10, 1, 86_400),
  LAG_SECONDS("falling-behind.seconds", 5, 0.1, 86_400),
  MASKED_SECONDS("mostly-masked.seconds", 60, 5, 150),
  ATTENUATION_SHARE("attenuation.share", 0.5, 0.1, 0.9),
  RHYTHM_FACTOR("rhythmic-activity.factor", 2.5, 1.2, 100);

  final String key;
  final double usual;
  final double least;
  final double most;

  Limit(String key, double usual, double least, double most) {
    this.key = key;
    this.usual = usual;
    this.least = least;
    this.most = most;
  }
}
