package io.neurodrip.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.wire.TimeOfDay;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * A take's samples as they were sent, in BrainVision's format. A sample has its own place in the
 * file, so writing it again changes nothing.
 */
@API(status = API.Status.INTERNAL)
public record SignalFile(Path folder, Layout layout) {
  private static final String DATA = "recording.eeg";
  private static final String MARKERS = "recording.vmrk";
  private static final int GAP_VALUES = 1 << 18;

  private int width() {
    return layout.channels().size();
  }

  public long samples() {
    return folder.resolve(DATA).toFile().length() / Float.BYTES / width();
  }

  /** Writes the header, and markers with only the time of day. */
  void describe(String began) {
    StringBuilder header =
        new StringBuilder(
            "Brain Vision Data Exchange Header File Version 1.0\n\n[Common Infos]\nCodepage=UTF-8\nDataFile=%s\nMarkerFile=%s\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels=%s\nSamplingInterval=%s\n\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n\n[Channel Infos]\n"
                .formatted(DATA, MARKERS, width(), exactly(1e6 / layout.sfreq())));
    for (int c = 0; c < width(); c++) {
      Channel channel = layout.channels().get(c);
      Unit unit = channel.physicalUnit();
      boolean isInVolts = unit.base().equals("V");
      header.append(
          "Ch%s=%s,,%s,%s\n"
              .formatted(
                  c + 1,
                  field(channel.name()),
                  exactly((float) ((isInVolts ? 1e6 : 1) * unit.factor())),
                  isInVolts ? "µV" : unit.base().isEmpty() ? "n/a" : field(unit.base())));
    }
    OutputFile.write(folder.resolve("recording.vhdr"), header.toString().getBytes(UTF_8));
    writeMarkers(began, List.of());
  }

  private static String exactly(Number value) {
    return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
  }

  private static String field(String text) {
    return text.replaceAll("\\R|\\p{Cntrl}", " ").replace(",", "\\1");
  }

  /** {@code began} is a {@link TimeOfDay}, or empty. */
  public void writeMarkers(String began, Collection<Stimulus> stimuli) {
    try (OutputFile file = new OutputFile(folder.resolve(MARKERS))) {
      file.line(
          "Brain Vision Data Exchange Marker File, Version 1.0\n\n[Common Infos]\nCodepage=UTF-8\nDataFile="
              + DATA
              + "\n\n[Marker Infos]");
      file.line(
          "Mk1=New Segment,,1,1,0"
              + (began.isEmpty() ? "" : "," + TimeOfDay.inUtc(began, "uuuuMMddHHmmssSSSSSS")));
      int number = 1;
      for (Stimulus one : stimuli) {
        if (one.onset() >= 0) {
          file.line(
              "Mk%s=Stimulus,%s,%s,1,0"
                  .formatted(
                      ++number, field(one.label()), 1 + Math.round(one.onset() * layout.sfreq())));
        }
      }
      file.commit();
    }
  }

  /**
   * Writes blocks that are in order, with NaN for what is missing before each. If they are to
   * {@code last}, all is on the disk when this returns.
   */
  void write(List<Block> blocks, boolean last) {
    try (RandomAccessFile out = new RandomAccessFile(folder.resolve(DATA).toFile(), "rw")) {
      long end = samples();
      ByteBuffer run =
          ByteBuffer.allocate(
                  Float.BYTES
                      * Math.max(
                          GAP_VALUES / 4,
                          blocks.stream().mapToInt(block -> block.values().length).max().orElse(0)))
              .order(ByteOrder.LITTLE_ENDIAN);
      long due = -1;
      for (Block block : blocks) {
        if (block.first() != due || run.remaining() < Float.BYTES * block.values().length) {
          drain(run, out);
          out.seek(Math.min(end, block.first()) * width() * Float.BYTES);
          fill(out, (block.first() - end) * width());
        }
        run.asFloatBuffer().put(block.values());
        run.position(run.position() + Float.BYTES * block.values().length);
        due = block.end();
        end = Math.max(end, due);
      }
      drain(run, out);
      if (last) {
        out.getFD().sync();
      }
    } catch (IOException e) {
      throw FileErrors.cannot("write", folder.resolve(DATA), e);
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffer comes from allocate.
  private static void drain(ByteBuffer run, RandomAccessFile out) throws IOException {
    out.write(run.array(), 0, run.position());
    run.clear();
  }

  /** A float with every bit set is NaN. */
  private static void fill(RandomAccessFile out, long values) throws IOException {
    byte[] missing = new byte[Float.BYTES * (int) Math.max(0, Math.min(GAP_VALUES, values))];
    Arrays.fill(missing, (byte) -1);
    for (long left = values; left > 0; left -= GAP_VALUES) {
      out.write(missing, 0, Float.BYTES * (int) Math.min(GAP_VALUES, left));
    }
  }

  /** Hands on the samples between two times, as far as there are any, a second at a time. */
  public void read(double from, double to, Consumer<Block> each) {
    Path file = folder.resolve(DATA);
    long start = (long) Math.max(0, from * layout.sfreq());
    long end = Math.min(samples(), (long) Math.ceil(to * layout.sfreq()));
    if (start >= end) {
      return;
    }
    int most = (int) Math.ceil(layout.sfreq());
    try (FileChannel channel = FileErrors.open(file)) {
      for (long first = start; first < end; first += most) {
        float[] values = new float[(int) Math.min(most, end - first) * width()];
        FileErrors.read(
                file,
                channel,
                first * width() * Float.BYTES,
                ByteBuffer.allocate(Float.BYTES * values.length))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer()
            .get(values);
        each.accept(new Block(first, Double.NaN, width(), values));
      }
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }
}
