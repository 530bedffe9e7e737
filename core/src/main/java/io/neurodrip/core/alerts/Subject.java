package io.neurodrip.core.alerts;

import org.apiguardian.api.API;

/**
 * What an alert is about. Each has one alert at a time.
 *
 * @param atom −1 for none
 * @param label empty for none
 * @param cause tells apart two alerts of one kind that have neither; it may be empty
 */
public record Subject(AlertKind kind, int atom, String label, String cause) {
  private static final String RHYTHM = "own-rhythm";

  public static Subject of(AlertKind kind) {
    return new Subject(kind, -1, "", "");
  }

  /** The subject of an alert about how a label changes a rhythm. */
  @API(status = API.Status.INTERNAL)
  public static Subject ofRhythm(AlertKind kind, String label) {
    return new Subject(kind, -1, label, RHYTHM);
  }

  /** Whether it is such a subject. */
  @API(status = API.Status.INTERNAL)
  public boolean isOfARhythm() {
    return cause.equals(RHYTHM) && !label.isEmpty();
  }

  /** A word for its kind and its detector. The alerts of one such source come in order of time. */
  @API(status = API.Status.INTERNAL)
  public String source() {
    return isOfARhythm()
        ? kind + "-rhythm"
        : kind
            + switch (Sort.of(this)) {
              case LOSS, ALL_LIMBS, SHIFT, AVERAGE_MASKED -> "-label";
              case NO_SIGNAL -> "-gap";
              case NOISY_CHANNELS -> "-noisy";
              default -> "";
            };
  }

  /** By this name the alert is acknowledged. */
  public String key() {
    return kind
        + (atom < 0 ? "" : "/" + atom)
        + (label.isEmpty() ? "" : "/" + label)
        + (cause.isEmpty() ? "" : "/" + cause);
  }
}
