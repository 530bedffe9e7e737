package io.neurodrip.cli.options;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the running averages are made. */
final class AverageOptions {
  @Option(
      names = "--average-channels",
      split = ",",
      paramLabel = "NAME",
      description =
          "Channels to average, by name or type, or all, or none. Default: in run all; otherwise Cz, Pz, Oz and Fz, or any four.")
  List<String> channels = new ArrayList<>();

  @Option(
      names = "--average-band",
      paramLabel = "LOW,HIGH",
      description =
          "Their pass band in Hz. Default: 1,30. Another also sets the band of the responses.")
  Band band = AverageSettings.DEFAULTS.band();

  @Option(
      names = "--epoch",
      paramLabel = "A,B",
      description =
          "The time around a stimulus that is averaged. Default: -0.1,0.8. Another also sets the span of the responses.")
  Span epoch = AverageSettings.DEFAULTS.epoch();

  @Option(
      names = "--peak",
      paramLabel = "A,B",
      description = "Where the peak is measured. Giving it turns the evoked alerts on.")
  @Nullable Span peak;

  @Option(
      names = "--blank",
      paramLabel = "A,B",
      description = "The stimulus artifact, which is bridged before filtering.")
  @Nullable Span blank;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Trials in a running average. Default: ${DEFAULT-VALUE}.")
  int trials = AverageSettings.DEFAULTS.trials();

  AverageSettings settings() {
    return new AverageSettings(TypedNames.of(channels), band, epoch, peak, blank, trials);
  }
}
