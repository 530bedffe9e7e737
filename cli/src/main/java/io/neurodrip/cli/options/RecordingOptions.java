package io.neurodrip.cli.options;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Dictionary;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A recording in a file. */
public final class RecordingOptions {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description =
          "The recording: EDF, BDF, GDF, BrainVision, FIF, EEGLAB, XDF, BCI2000, WFDB, CSV or .npy.")
  Path file;

  @Mixin RateOption rate;

  public Recording open(Console console) {
    return rate.open(file, console::notice);
  }

  /** Opens it to be looked at, with the values that it stores. */
  public Recording openAsStored(Console console) {
    return rate.openAsStored(file, console::notice);
  }

  /** Opens it for coding. With {@code --raw}, a file with no rate has the dictionary's. */
  public Recording open(
      @Nullable Dictionary dictionary, DetectorSettings settings, Console console) {
    Double assumed =
        settings.raw() && dictionary != null ? Double.valueOf(dictionary.sfreq()) : null;
    return rate.open(file, settings.raw(), assumed, console::notice);
  }

  public Path file() {
    return file;
  }

  /** The file's name without its extension, cut to what a recording's id may be. */
  public String name() {
    return new PublisherOptions()
        .id(String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*(\\.gz)?$", ""));
  }
}
