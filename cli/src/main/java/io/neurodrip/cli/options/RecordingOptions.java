package io.neurodrip.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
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
      description = "The recording: EDF, EDF+, BDF or .npy.")
  Path file;

  @Mixin RateOption rate;

  public Recording open(Console console) {
    return rate.open(file, console::notice);
  }

  /** Opens it for coding. With {@code --raw}, a file with no rate has the dictionary's. */
  public Recording open(
      @Nullable Dictionary dictionary, DetectorSettings settings, Console console) {
    return rate.sfreq == null && settings.raw() && dictionary != null
        ? Recordings.open(file, dictionary.sfreq(), console::notice)
        : open(console);
  }

  /** The file's name without its extension, cut to what a recording's id may be. */
  public String name() {
    String stem = String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    while (stem.getBytes(UTF_8).length > RecordingPublisher.MAX_ID_BYTES) {
      stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
    }
    return stem;
  }
}
