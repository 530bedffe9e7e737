package io.neurodrip.core.detection;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a recording is coded.
 *
 * @param channels names or types of the channels to code; none for those the dictionary has
 * @param raw no filtering, resampling or scaling
 * @param band overrides the dictionary's
 * @param mains overrides the dictionary's; with neither, both are notched out
 * @param reg λ, overriding the dictionary's
 * @param maskLevel overrides the mask method's default
 * @param threshold the smallest activation to report, as a share of λ, unless the dictionary is
 *     whitened
 * @param falseRate with a whitened dictionary, the activations a minute that each atom may find in
 *     a background of Gaussian noise
 */
public record DetectorSettings(
    List<String> channels,
    boolean raw,
    @Nullable Band band,
    @Nullable Mains mains,
    @Nullable Double reg,
    double hopSeconds,
    MaskMethod mask,
    @Nullable Double maskLevel,
    double threshold,
    double falseRate)
    implements Serializable {
  private static final double FALSE_RATE = 5;
  private static final double MAX_FALSE_RATE = 60;

  public static final DetectorSettings DEFAULTS =
      new DetectorSettings(List.of(), false, null, null, null, 0.04, MaskMethod.MAD, null, 0.1);

  public DetectorSettings {
    channels = List.copyOf(channels);
    BadInputException.requirePositive("--hop", hopSeconds);
    if (reg != null) {
      BadInputException.requirePositive("--reg", reg);
    }
    if (maskLevel != null) {
      BadInputException.requirePositive("--mask-level", maskLevel);
      if (mask == MaskMethod.QUANTILE && maskLevel >= 1) {
        throw new BadInputException(
            "with --mask quantile, --mask-level must be under 1, such as 0.95");
      }
    }
    if (!(threshold >= 0 && Double.isFinite(threshold))) {
      throw new BadInputException(
          "--threshold must be 0 or more, not " + BadInputException.plain(threshold));
    }
    if (!(falseRate > 0 && falseRate <= MAX_FALSE_RATE)) {
      throw new BadInputException(
          "--false-rate must be above 0 and at most 60 a minute, not "
              + BadInputException.plain(falseRate));
    }
    if (raw && band != null) {
      throw new BadInputException("--raw means no filtering, so it cannot go with --band");
    }
  }

  /** With the usual false rate. */
  public DetectorSettings(
      List<String> channels,
      boolean raw,
      @Nullable Band band,
      @Nullable Mains mains,
      @Nullable Double reg,
      double hopSeconds,
      MaskMethod mask,
      @Nullable Double maskLevel,
      double threshold) {
    this(channels, raw, band, mains, reg, hopSeconds, mask, maskLevel, threshold, FALSE_RATE);
  }

  public DetectorSettings withRaw() {
    return new DetectorSettings(
        channels, true, null, mains, reg, hopSeconds, mask, maskLevel, threshold, falseRate);
  }

  public DetectorSettings withBand(Band other) {
    return new DetectorSettings(
        channels, raw, other, mains, reg, hopSeconds, mask, maskLevel, threshold, falseRate);
  }

  public DetectorSettings withReg(double other) {
    return new DetectorSettings(
        channels, raw, band, mains, other, hopSeconds, mask, maskLevel, threshold, falseRate);
  }

  public DetectorSettings withMask(MaskMethod method) {
    return new DetectorSettings(
        channels, raw, band, mains, reg, hopSeconds, method, null, threshold, falseRate);
  }

  public DetectorSettings withHop(double seconds) {
    return new DetectorSettings(
        channels, raw, band, mains, reg, seconds, mask, maskLevel, threshold, falseRate);
  }

  /** Saves these settings, or returns the restored ones. */
  public DetectorSettings transfer(StateTransfer state) {
    Band edges = Objects.requireNonNullElse(band, Conditioning.ALL);
    return new DetectorSettings(
        state.texts(channels),
        state.flag(raw),
        state.flag(band != null)
            ? new Band(state.real(edges.low()), state.real(edges.high()))
            : null,
        state.flag(mains != null)
            ? state.constant(Objects.requireNonNullElse(mains, Mains.BOTH))
            : null,
        state.optional(reg),
        state.real(hopSeconds),
        state.constant(mask),
        state.optional(maskLevel),
        state.real(threshold),
        state.version() < 6 ? FALSE_RATE : state.real(falseRate));
  }

  boolean masks() {
    return mask != MaskMethod.NONE;
  }
}
