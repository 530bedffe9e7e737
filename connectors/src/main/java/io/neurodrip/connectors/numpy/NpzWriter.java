package io.neurodrip.connectors.numpy;

import io.neurodrip.core.epochs.TrialShape;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds a {@code .npz} that {@code numpy.load} opens. The same arrays give the same bytes. */
public final class NpzWriter {
  private final Map<String, byte[][]> members = new LinkedHashMap<>();

  public NpzWriter() {}

  /** Starts from the arrays of an archive. */
  public NpzWriter(NpzReader archive) {
    include(archive, "", "");
  }

  /**
   * Adds those arrays of an archive whose keys begin with {@code from}, and puts {@code to} in its
   * place.
   */
  public NpzWriter include(NpzReader archive, String from, String to) {
    archive.keys().stream()
        .filter(key -> key.startsWith(from))
        .forEach(
            key ->
                members.put(to + key.substring(from.length()), new byte[][] {archive.member(key)}));
    return this;
  }

  /** Float32 rows that make up an array of some shape. */
  public NpzWriter floats(String key, List<float[]> rows, long... shape) {
    ByteBuffer values = allocate(Float.BYTES * rows.stream().mapToInt(row -> row.length).sum());
    FloatBuffer view = values.asFloatBuffer();
    rows.forEach(view::put);
    return add(key, NpyHeader.encode("<f4", shape), values);
  }

  public NpzWriter numbers(String key, double[] numbers) {
    ByteBuffer values = allocate(Double.BYTES * numbers.length);
    values.asDoubleBuffer().put(numbers);
    return add(key, NpyHeader.encode("<f8", numbers.length), values);
  }

  /** The arrays that every kind of decoder has, which say how its trials are cut. */
  NpzWriter trials(TrialShape shape) {
    return texts("ch_names", shape.channels())
        .numbers("band", new double[] {shape.band().low(), shape.band().high()})
        .number("sfreq", shape.sfreq())
        .number("start", shape.start());
  }

  /** Adds nothing for a montage that is not known. */
  NpzWriter montage(List<String> words) {
    return words.isEmpty() ? this : texts("montage", words);
  }

  public NpzWriter number(String key, double number) {
    return add(key, NpyHeader.encode("<f8"), allocate(Double.BYTES).putDouble(number));
  }

  public NpzWriter texts(String key, List<String> texts) {
    int width =
        Math.max(
            1, texts.stream().mapToInt(text -> (int) text.codePoints().count()).max().orElse(0));
    ByteBuffer values = allocate(Integer.BYTES * width * texts.size());
    for (int i = 0; i < texts.size(); i++) {
      values.asIntBuffer().put(i * width, texts.get(i).codePoints().toArray());
    }
    return add(key, NpyHeader.encode("<U" + width, texts.size()), values);
  }

  private static ByteBuffer allocate(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  @SuppressWarnings("ByteBufferBackingArray") // Every buffer comes from allocate.
  private NpzWriter add(String key, byte[] header, ByteBuffer values) {
    members.put(key, new byte[][] {header, values.array()});
    return this;
  }

  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[][]> member : members.entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey() + ".npy");
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        for (byte[] part : member.getValue()) {
          zip.write(part);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
