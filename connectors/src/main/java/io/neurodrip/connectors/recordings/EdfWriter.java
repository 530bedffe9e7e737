package io.neurodrip.connectors.recordings;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes channels in µV as EDF+, in records of a second and steps of 0.1 µV. */
public final class EdfWriter {
  private static final double STEP = 0.1;

  private EdfWriter() {}

  /**
   * Writes a recording whose rate is a whole number.
   *
   * @param seconds gives each second of samples in turn, and then null
   * @param stimuli in order; they become annotations
   */
  public static void write(
      Path path,
      Layout layout,
      long records,
      Supplier<@Nullable Block> seconds,
      List<Stimulus> stimuli) {
    Map<Long, String> marks = new HashMap<>();
    for (Stimulus stimulus : stimuli) {
      String onset = BigDecimal.valueOf(stimulus.onset()).toPlainString();
      String mark = "+" + onset + "\u0014" + stimulus.label() + "\u0014\0";
      marks.merge((long) stimulus.onset(), mark, String::concat);
    }
    int longest =
        marks.values().stream().mapToInt(text -> text.getBytes(UTF_8).length).max().orElse(0);
    int markSamples = 8 + longest / 2;
    int channels = layout.channels().size();
    try (OutputFile file = new OutputFile(path)) {
      file.write(header(layout, records, markSamples).getBytes(US_ASCII));
      long record = 0;
      for (Block block = seconds.get(); block != null; block = seconds.get(), record++) {
        ByteBuffer bytes =
            ByteBuffer.allocate(2 * (block.values().length + markSamples))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int c = 0; c < channels; c++) {
          for (int at = c; at < block.values().length; at += channels) {
            long steps = Math.round(block.values()[at] / STEP);
            bytes.putShort((short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, steps)));
          }
        }
        String annotations = "+" + record + "\u0014\u0014\0" + marks.getOrDefault(record, "");
        file.write(bytes.put(annotations.getBytes(UTF_8)).array());
      }
      file.commit();
    }
  }

  private static String header(Layout layout, long records, int markSamples) {
    int channels = layout.channels().size();
    return pad("0", 8)
        + pad("X X X X", 80)
        + pad("Startdate X X X neurodrip_simulation", 80)
        + "01.01.8500.00.00"
        + pad(256 * (channels + 2), 8)
        + pad("EDF+C", 44)
        + pad(records, 8)
        + pad(1, 8)
        + pad(channels + 1, 4)
        + layout.names().stream().map(name -> pad(name, 16)).collect(Collectors.joining())
        + pad("EDF Annotations", 16)
        + column("", "", 80, channels)
        + column("uV", "", 8, channels)
        + column("-3276.7", -1, 8, channels)
        + column("3276.7", 1, 8, channels)
        + column(-32767, -32768, 8, channels)
        + column(32767, 32767, 8, channels)
        + column("", "", 80, channels)
        + column(Math.round(layout.sfreq()), markSamples, 8, channels)
        + column("", "", 32, channels);
  }

  private static String column(Object ofChannels, Object ofAnnotations, int width, int channels) {
    return pad(ofChannels, width).repeat(channels) + pad(ofAnnotations, width);
  }

  private static String pad(Object value, int width) {
    return (value + " ".repeat(width)).substring(0, width);
  }
}
