package io.neurodrip.cli.options;

import io.neurodrip.core.learning.LearningSettings;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What dictionary to learn. */
public final class LearningOptions {
  @Option(
      names = "--atoms",
      paramLabel = "K",
      description = "Atoms to learn. Default: by the kind and number of channels.")
  @Nullable Integer atoms;

  @Option(
      names = "--length",
      paramLabel = "S",
      description = "Length of an atom. Default: 0.5, and up to 1 for a rhythm.")
  @Nullable Double length;

  @Option(names = "--full-rank", description = "Gives each atom its own waveform on every channel.")
  boolean fullRank;

  @Option(
      names = "--seed-atoms",
      split = ",",
      paramLabel = "LABEL",
      description = "Adds an atom for each label, from its stimulus-locked average.")
  List<String> seeded = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same dictionary. Default: 0.")
  long seed;

  @Option(
      names = "--whiten",
      paramLabel = "on|off",
      description =
          "Learns what stands out from the background; off is plain least squares. Default: on, but off in cohort.")
  @Nullable String whiten;

  public LearningSettings settings() {
    return settings(true);
  }

  /** The settings of a command that whitens, or does not, unless it is told otherwise. */
  @API(status = API.Status.INTERNAL)
  public LearningSettings settings(boolean usuallyWhitens) {
    return new LearningSettings(
        atoms,
        length,
        fullRank,
        TypedNames.of(seeded),
        seed,
        whiten == null ? usuallyWhitens : Converters.isOn("--whiten", whiten));
  }
}
