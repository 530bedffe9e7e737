package io.neurodrip.cli.options;

import io.neurodrip.connectors.recordings.FileRecording;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import java.nio.file.Path;
import java.util.List;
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

  @Option(
      names = "--projectors",
      paramLabel = "on|off",
      description = "Applies a FIF file's projectors. Default: on, but off in inspect.")
  @Nullable String projectors;

  /**
   * As it is stored: marked time has its values, and projectors are applied only if the option says
   * so.
   */
  Recording openAsStored(Path file, Consumer<String> notices) {
    return open(file, new Recordings.Hints(sfreq, stream, false), false, notices);
  }

  public Recording open(Path file, Consumer<String> notices) {
    return open(file, false, notices);
  }

  /** A {@code raw} signal is in no physical unit, so any size of it is plausible. */
  public Recording open(Path file, boolean raw, Consumer<String> notices) {
    return open(file, raw, null, notices);
  }

  /** {@code assumed} is the rate of a file that has none, unless the option gives one. */
  Recording open(Path file, boolean raw, @Nullable Double assumed, Consumer<String> notices) {
    Recordings.Hints hints = new Recordings.Hints(sfreq == null ? assumed : sfreq, stream, raw);
    Recording recording = open(file, hints, true, notices);
    FileRecording.under(recording).blank();
    List<String> others =
        recording.layout().channels().stream()
            .filter(channel -> channel.type() == ChannelType.MISC)
            .map(Channel::name)
            .toList();
    if (!others.isEmpty()) {
      notices.accept(
          "%s has %s, which are left out as no brain signal; inspect says why"
              .formatted(file, BadInputException.some(others)));
    }
    return recording;
  }

  private Recording open(
      Path file, Recordings.Hints hints, boolean usuallyProjects, Consumer<String> notices) {
    boolean projects =
        projectors == null ? usuallyProjects : Converters.isOn("--projectors", projectors);
    Recording recording = Recordings.openWith(file, hints, notices);
    if (projects) {
      FileRecording.under(recording).project();
    }
    return recording;
  }
}
