package io.neurodrip.cli.options;

import io.neurodrip.core.learning.LearningSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What dictionary to learn. */
public final class LearningOptions {
  @Option(
      names = "--atoms",
      paramLabel = "K",
      description = "Atoms to learn. Default: by the kind and number of channels.")
  @Nullable Integer atoms;

  @Option(names = "--length", paramLabel = "S", description = "Length of an atom. Default: 0.5.")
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

  public LearningSettings settings() {
    return new LearningSettings(atoms, length, fullRank, TypedNames.of(seeded), seed);
  }
}
