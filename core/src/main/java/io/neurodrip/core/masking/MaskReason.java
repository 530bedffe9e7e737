package io.neurodrip.core.masking;

import java.util.Locale;

/** Why time is masked. Where two reasons meet, the one listed first is reported. */
public enum MaskReason {
  /** Samples that never came, or that are not numbers. */
  GAP(1, false),
  /** Stuck at the end of the amplifier's range. */
  SATURATED(2, true),
  /** Stuck anywhere else, or a shorted input. */
  FLAT(3, false),
  /** One channel that stays far louder than the others. */
  NOISY(4, true),
  /** A violent step, or signal that the dictionary leaves unexplained. */
  OUTLIER(5, true),
  /** Too little usable signal had come to set the scale and λ. */
  UNCALIBRATED(6, false);

  /** Stored in checkpoints. */
  final byte code;

  /** Whether such a channel would disturb the coder, and so is set to zero for it. */
  final boolean silences;

  MaskReason(int code, boolean silences) {
    this.code = (byte) code;
    this.silences = silences;
  }

  public boolean outranks(MaskReason other) {
    return code < other.code;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
