package io.neurodrip.cli.options;

import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.masking.MaskMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How samples become activations. */
public final class CodingOptions {
  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "NAME",
      description = "Channels to code, by name or type. Default: the dictionary's.")
  List<String> channels = new ArrayList<>();

  @Option(names = "--raw", description = "No filtering, resampling or scaling.")
  boolean raw;

  @Option(
      names = "--band",
      paramLabel = "LOW,HIGH",
      description = "Pass band in Hz. Default: the dictionary's.")
  @Nullable Band band;

  @Option(
      names = "--mains",
      paramLabel = "HZ",
      description = "Mains to notch out: 50, 60, both or none. Default: the dictionary's, or both.")
  @Nullable Mains mains;

  @Option(
      names = "--reg",
      paramLabel = "X",
      description =
          "Lambda; more gives fewer activations. Default: the dictionary's, or set from the signal.")
  @Nullable Double reg;

  @Option(
      names = "--hop",
      paramLabel = "S",
      description = "Least time between two solves. Default: ${DEFAULT-VALUE}.")
  double hop = DetectorSettings.DEFAULTS.hopSeconds();

  @Option(
      names = "--threshold",
      paramLabel = "X",
      description =
          "Smallest activation without whitening, as a share of lambda. Default: ${DEFAULT-VALUE}.")
  double threshold = DetectorSettings.DEFAULTS.threshold();

  @Option(
      names = "--false-rate",
      paramLabel = "N",
      description = "Activations a minute that noise may give each whitened atom. Default: 5.")
  @Nullable Double falseRate;

  @Option(
      names = "--mask",
      paramLabel = "METHOD",
      description = "Outlier rule: mad (default), iqr, zscore, quantile or none.")
  MaskMethod mask = DetectorSettings.DEFAULTS.mask();

  @Option(
      names = "--mask-level",
      paramLabel = "X",
      description = "That rule's level. Defaults: 3.5, 1.5, 3 and 0.95.")
  @Nullable Double maskLevel;

  public DetectorSettings settings() {
    return new DetectorSettings(
        TypedNames.of(channels),
        raw,
        band,
        mains,
        reg,
        hop,
        mask,
        maskLevel,
        threshold,
        Objects.requireNonNullElse(falseRate, DetectorSettings.DEFAULTS.falseRate()));
  }
}
