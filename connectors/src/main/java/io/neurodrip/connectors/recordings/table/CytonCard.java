package io.neurodrip.connectors.recordings.table;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Matrix;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.connectors.recordings.Spool;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * What OpenBCI's Cyton writes to its SD card: rows of hexadecimal numbers, which are a counter, 8
 * or 16 channels, and at times the accelerometer. The file states neither its gain nor, until its
 * end, its rate.
 */
@API(status = API.Status.INTERNAL)
public final class CytonCard {
  private static final Pattern ROW =
      Pattern.compile(
          "\\p{XDigit}{2}((?:,\\p{XDigit}{6}){16}|(?:,\\p{XDigit}{6}){8})(,\\p{XDigit}{4}){0,3},?\\s*");
  private static final int WIDTH = 7;
  private static final int CYCLE = 256;
  private static final double USUAL_RATE = 250;

  /** A range of 4.5 V at the usual gain of 24, in 24 bits. */
  private static final double MICROVOLTS = 4.5e6 / 24 / ((1 << 23) - 1);

  private CytonCard() {}

  /** From a file's first bytes. */
  public static boolean isOne(String start) {
    return start.matches(
        "(?s)(%[^\\n]*\\n\\p{XDigit}{8}\\s*)?\\s*\\p{XDigit}{2}(,\\p{XDigit}{6}){8}[,\\s].*");
  }

  public static Contents read(Reading reading) {
    Spool values = reading.spool();
    Spans spans = new Spans();
    int channels = 0;
    long count = 0;
    int previous = 0;
    try (BufferedReader lines = TextFile.open(reading.path, notice -> {})) {
      // The card's unused space follows the footer, and may hold an older recording.
      for (String line = lines.readLine();
          line != null && !line.matches("%(Total time|SamplingFreq).*");
          line = lines.readLine()) {
        Matcher row = ROW.matcher(line);
        channels = channels == 0 && row.matches() ? row.group(1).length() / WIDTH : channels;
        if (row.matches() && row.group(1).length() == channels * WIDTH) {
          int counter = Integer.parseInt(line, 0, 2, 16);
          int lost = count == 0 ? 0 : Math.max(0, Math.floorMod(counter - previous, CYCLE) - 1);
          spans.place(count, spans.sampleOf(count) + lost);
          previous = counter;
          for (int at = 3; at < channels * WIDTH; at += WIDTH) {
            values.addFloat(MICROVOLTS * ((Integer.parseInt(line, at, at + 6, 16) << 8) >> 8));
          }
          count++;
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannot("read", reading.path, e);
    }
    double sfreq = Objects.requireNonNullElse(reading.hints.sfreq(), USUAL_RATE);
    reading.notice(
        "is from an OpenBCI Cyton's card, and is taken to have a gain of 24 and %s Hz; --sfreq gives another rate"
            .formatted(BadInputException.plain(sfreq)));
    IntFunction<Channel> electrode = c -> new Channel("EXG Channel " + c, ChannelType.EEG, "uV");
    Layout layout =
        reading.layout(sfreq, IntStream.range(0, channels).mapToObj(electrode).toList());
    return new Contents(layout, Matrix.ofFloats(values.finish(), channels), spans, List.of());
  }
}
