package io.neurodrip.cli.options;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a recording's file may leave open. */
public final class RateOption {
  @Option(
      names = "--sfreq",
      paramLabel = "HZ",
      description = "Sampling rate, for a file that has none.")
  @Nullable Double sfreq;

  @Option(
      names = "--stream",
      paramLabel = "NAME",
      description = "The signal to read from an XDF file. Default: the largest of brain signal.")
  String stream = "";

  public Recording open(Path file, Consumer<String> notices) {
    return open(file, false, notices);
  }

  /** A {@code raw} signal is in no physical unit, so any size of it is plausible. */
  public Recording open(Path file, boolean raw, Consumer<String> notices) {
    return open(file, raw, null, notices);
  }

  /** {@code assumed} is the rate of a file that has none, unless the option gives one. */
  Recording open(Path file, boolean raw, @Nullable Double assumed, Consumer<String> notices) {
    return Recordings.openWith(
        file, new Recordings.Hints(sfreq == null ? assumed : sfreq, stream, raw), notices);
  }
}
