package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.tables.Numerals;
import io.neurodrip.core.recording.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/** The values of one sample, which Lab Streaming Layer and XDF encode alike. */
public final class StreamValues {
  private static final int MAX_TEXT = 1 << 22;

  private StreamValues() {}

  public static ByteBuffer bytes(InputStream in, int count, ByteOrder order) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException("the stream has ended");
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  public static double[] numbers(InputStream in, Encoding encoding, int count, ByteOrder order)
      throws IOException {
    ByteBuffer bytes = bytes(in, count * encoding.size, order);
    double[] values = new double[count];
    for (int c = 0; c < count; c++) {
      values[c] = encoding.get(bytes, c * encoding.size);
    }
    return values;
  }

  /** Reads a count, which follows a byte that tells its width. */
  @API(status = API.Status.INTERNAL)
  public static long count(InputStream in, ByteOrder order) throws IOException {
    Encoding encoding =
        switch (bytes(in, 1, order).get()) {
          case 1 -> Encoding.UINT8;
          case 2 -> Encoding.UINT16;
          case 4 -> Encoding.UINT32;
          case 8 -> Encoding.INT64;
          default -> throw new IOException("a length is damaged");
        };
    return (long) numbers(in, encoding, 1, order)[0];
  }

  /** Strings, or numbers as labels. */
  public static List<String> texts(InputStream in, StreamInfo info, ByteOrder order)
      throws IOException {
    Encoding encoding = info.encoding();
    if (encoding != null) {
      return Arrays.stream(numbers(in, encoding, info.channels(), order))
          .mapToObj(Numerals::label)
          .toList();
    }
    List<String> texts = new ArrayList<>();
    for (int c = 0; c < info.channels(); c++) {
      long length = count(in, order);
      if (length < 0 || length > MAX_TEXT) {
        throw new IOException("a string claims " + length + " bytes");
      }
      byte[] text = new byte[(int) length];
      bytes(in, text.length, order).get(text);
      texts.add(Limits.shortened(TextFile.decode(text, 0, text.length)));
    }
    return texts;
  }
}
