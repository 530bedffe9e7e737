package io.neurodrip.cli.options;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The rate of a file that has none. */
public final class RateOption {
  @Option(
      names = "--sfreq",
      paramLabel = "HZ",
      description = "Sampling rate, for a file that has none.")
  @Nullable Double sfreq;

  public Recording open(Path file, Consumer<String> notices) {
    return Recordings.open(file, sfreq, notices);
  }
}
