package io.neurodrip.core.alerts;

/** What an alert is about, as finely as the {@link AlertPolicy} needs to tell. */
enum Sort {
  LOSS("a label's `response-lost`"),
  SHIFT("a label's `latency-shift`"),
  ALL_LIMBS("`response-lost` of all limbs"),
  STIMULUS_FAILED("`stimulus-failed`"),
  RHYTHM_LOSS("`response-lost` of a label's rhythm"),
  ATOM_LOSS("an atom's `response-lost`"),
  ATOM_SHIFT("an atom's `latency-shift`"),
  AVERAGE_FALL("`evoked-amplitude`"),
  AVERAGE_DELAY("`evoked-latency`"),
  AVERAGE_MASKED("a label's `mostly-masked`"),
  NOT_WATCHED("`not-watched`"),
  RATE("`rate-change`"),
  NEW_WAVEFORM("`new-waveform`"),
  NO_SIGNAL("`no-signal`"),
  DEAD_LEADS("`bad-channel` of most channels"),
  BAD_CHANNELS("`bad-channel` of faulty channels"),
  NOISY_CHANNELS("`bad-channel` of noisy channels"),
  MASKED("`mostly-masked`"),
  BOTH_SIDES("`attenuation` of both sides"),
  SUPPRESSION("`suppression`"),
  RHYTHM("`rhythmic-activity`"),
  OTHER("any other alert");

  /** Ends the cause of an alert of noisy channels. */
  static final String NOISY = "/noisy";

  /** As the manual names it. */
  final String words;

  Sort(String words) {
    this.words = words;
  }

  static Sort of(Subject subject) {
    String cause = subject.cause();
    return switch (subject.kind()) {
      case RESPONSE_LOST ->
          subject.atom() >= 0
              ? ATOM_LOSS
              : subject.isOfARhythm()
                  ? RHYTHM_LOSS
                  : subject.label().isEmpty() && !cause.isEmpty() ? ALL_LIMBS : LOSS;
      case STIMULUS_FAILED -> STIMULUS_FAILED;
      case LATENCY_SHIFT -> subject.atom() < 0 ? SHIFT : ATOM_SHIFT;
      case EVOKED_AMPLITUDE -> AVERAGE_FALL;
      case EVOKED_LATENCY -> AVERAGE_DELAY;
      case MOSTLY_MASKED -> subject.label().isEmpty() ? MASKED : AVERAGE_MASKED;
      case NOT_WATCHED -> NOT_WATCHED;
      case RATE_CHANGE -> RATE;
      case NEW_WAVEFORM -> NEW_WAVEFORM;
      case NO_SIGNAL -> NO_SIGNAL;
      case BAD_CHANNEL ->
          cause.isEmpty() ? DEAD_LEADS : cause.endsWith(NOISY) ? NOISY_CHANNELS : BAD_CHANNELS;
      case ATTENUATION -> cause.equals(AttenuationWatch.BOTH) ? BOTH_SIDES : OTHER;
      case SUPPRESSION -> SUPPRESSION;
      case RHYTHMIC_ACTIVITY -> RHYTHM;
      default -> OTHER;
    };
  }
}
