package io.neurodrip.connectors.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.neurodrip.core.BadInputException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens a recording of any format, which is told from its first bytes. */
public final class Recordings {
  private Recordings() {}

  /**
   * Opens a file.
   *
   * @param sfreq the rate, for a format that has none of its own
   * @param notices hears of what was amiss but could be read
   */
  public static Recording open(Path file, @Nullable Double sfreq, Consumer<String> notices) {
    OpenFile source = new OpenFile(file);
    try {
      String start = ISO_8859_1.decode(source.read(0, (int) Math.min(8, source.size()))).toString();
      if (start.startsWith("\u0093NUMPY")) {
        return new NpyRecording(source, sfreq);
      }
      if (start.startsWith("0   ") || start.equals("ÿBIOSEMI")) {
        return new EdfRecording(source, notices);
      }
      throw new BadInputException(
          file + " is not a recording in a known format: EDF, EDF+, BDF or .npy");
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }
}
