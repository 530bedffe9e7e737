package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.recordings.bci2000.Bci2000File;
import io.neurodrip.connectors.recordings.brainvision.BrainVisionFile;
import io.neurodrip.connectors.recordings.edf.EdfFile;
import io.neurodrip.connectors.recordings.eeglab.EeglabFile;
import io.neurodrip.connectors.recordings.fif.FifFile;
import io.neurodrip.connectors.recordings.npy.NpyFile;
import io.neurodrip.connectors.recordings.table.CytonCard;
import io.neurodrip.connectors.recordings.table.TableFile;
import io.neurodrip.connectors.recordings.wfdb.WfdbFile;
import io.neurodrip.connectors.recordings.xdf.XdfFile;
import io.neurodrip.core.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Opens a recording of any format, which is told from its first bytes. */
public final class Recordings {

  /**
   * What a file may leave open.
   *
   * @param sfreq the rate, for a file that states none
   * @param stream the name of the one to read, in a file of several; empty for the likeliest
   * @param scaled whether the values are in no physical unit, so that any size is plausible
   */
  public record Hints(@Nullable Double sfreq, String stream, boolean scaled) {}

  private Recordings() {}

  /**
   * Opens a file.
   *
   * @param sfreq the rate, for a format that has none of its own
   * @param notices hears of what was amiss but could be read
   */
  public static Recording open(Path file, @Nullable Double sfreq, Consumer<String> notices) {
    return openWith(file, new Hints(sfreq, "", false), notices);
  }

  public static Recording openWith(Path file, Hints hints, Consumer<String> notices) {
    Reading reading = new Reading(headerOf(new Reading(file, hints, notices)), hints, notices);
    try {
      if (Files.isDirectory(file) || file.toFile().length() == 0) {
        ForeignFormats.refuse(reading, "");
      }
      OpenFile opened = reading.open(reading.path);
      boolean packed = opened.start().startsWith("\u001f\u008b");
      return new FileRecording(
          reading, read(reading, packed ? unpacked(reading, opened) : opened, packed));
    } catch (RuntimeException e) {
      reading.close();
      throw e;
    }
  }

  /** Any part of a recording in several files stands for the whole. */
  private static Path headerOf(Reading given) {
    String name = String.valueOf(given.path.getFileName()).toLowerCase(Locale.ROOT);
    List<String> extensions =
        switch (name.substring(name.lastIndexOf('.') + 1)) {
          case "eeg", "vmrk", "seg" -> List.of(".vhdr");
          case "dat" -> List.of(".vhdr", ".hea");
          case "atr" -> List.of(".hea");
          case "fdt" -> List.of(".set");
          default -> List.of();
        };
    String[] headers = extensions.stream().map(one -> given.stem() + one).toArray(String[]::new);
    return Files.exists(given.path) ? given.beside(headers).orElse(given.path) : given.path;
  }

  private static Contents read(Reading reading, OpenFile file, boolean packed) {
    String start = file.start();
    if (start.startsWith("\u0093NUMPY")) {
      return NpyFile.read(reading, file);
    } else if (start.matches("(?s)(0[ \\x00]{7}|ÿBIOSEMI).*") || EdfFile.hasHeader(file)) {
      return EdfFile.read(reading, file);
    } else if (start.matches("(?s)GDF [123]\\.\\d\\d.*")) {
      return EdfFile.readGdf(reading, file);
    } else if (Bci2000File.isOne(start)) {
      return Bci2000File.read(reading, file);
    } else if (start.startsWith(FifFile.SIGNATURE)) {
      return FifFile.read(reading, file);
    } else if (start.startsWith("XDF:")) {
      return XdfFile.read(reading, file);
    } else if (packed) {
      throw reading.error("is compressed; unpack it first");
    } else if (start.startsWith("PK\3\4") && start.contains(".npy")) {
      throw reading.error(
          "is a .npz, as dictionaries and decoders are, and not a recording; neurodrip name lists a dictionary's atoms");
    } else if (start.startsWith("MATLAB")) {
      try {
        return EeglabFile.read(reading, file, start.startsWith("MATLAB 7.3"));
      } catch (BadInputException e) {
        throw ForeignFormats.ofMatlab(reading, e);
      }
    } else if (start.replace("\0", "").matches("(?is).{0,3}brain ?vision.*header.*")) {
      return BrainVisionFile.read(reading);
    } else if (WfdbFile.isOne(reading.path)) {
      return WfdbFile.read(reading);
    }
    ForeignFormats.refuse(reading, start);
    // No text has three zero bytes in a row, even in UTF-16.
    Optional<Contents> table =
        start.contains("\0\0\0")
            ? Optional.empty()
            : CytonCard.isOne(start)
                ? Optional.of(CytonCard.read(reading))
                : TableFile.read(reading);
    return table.orElseThrow(
        () ->
            reading.error(
                "is not a recording in a known format: EDF, BDF, GDF, BrainVision, FIF, EEGLAB, XDF, BCI2000, WFDB, .npy or a table of numbers; "
                    + ForeignFormats.ADVICE));
  }

  private static OpenFile unpacked(Reading reading, OpenFile file) {
    Spool spool = reading.spool();
    byte[] bytes = new byte[1 << 14];
    try (InputStream in = new GZIPInputStream(file.stream(0, file.size()))) {
      for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
        spool.add(bytes, count);
      }
    } catch (EOFException e) {
      reading.notice("is cut short");
    } catch (IOException e) {
      throw FileErrors.cannot("unpack", reading.path, e);
    }
    return spool.finish();
  }
}
