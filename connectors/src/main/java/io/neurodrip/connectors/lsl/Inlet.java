package io.neurodrip.connectors.lsl;

import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.StreamInfo;
import io.neurodrip.connectors.recordings.StreamValues;
import io.neurodrip.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;

/** One connection to an outlet. One thread reads it, and another may check or close it. */
final class Inlet implements AutoCloseable {
  private static final String REQUEST =
      """
      LSL:streamfeed/110 %s\r
      Native-Byte-Order: 1234\r
      Endian-Performance: 0\r
      Has-IEEE754-Floats: 1\r
      Supports-Subnormals: 1\r
      Data-Protocol-Version: 110\r
      Max-Buffer-Length: %s\r
      Max-Chunk-Length: 0\r
      \r
      """;
  private static final int MAX_HEADER = 1 << 14;
  private static final double BUFFER_SECONDS = 360;
  private static final double PATTERN_STAMP = 123_456.789;
  private static final int STAMPED = 2;
  private static final int DEDUCED = 1;

  /** An outlet is silent after so many waves of probes with no answer. */
  private static final int SILENT_WAVES = 3;

  private final StreamInfo info;
  private final Socket socket = new Socket();
  private final ClockProbe clock;
  private final boolean synced;
  private final InputStream in;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  private double stamp;
  private volatile int unanswered;
  private long answered = System.nanoTime();

  Inlet(Outlet outlet) throws IOException {
    info = outlet.info();
    clock = new ClockProbe(outlet);
    try {
      long buffered = (long) Math.min(1e9, BUFFER_SECONDS * Math.max(100, info.rate()));
      outlet.request(socket, REQUEST.formatted(outlet.uid().replaceAll("\\s", ""), buffered));
      in = new BufferedInputStream(socket.getInputStream(), 1 << 16);
      readHeaders();
      checkPattern(4);
      checkPattern(2);
      socket.setSoTimeout(0);
      synced = clock.measure();
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private void readHeaders() throws IOException {
    StringBuilder text = new StringBuilder();
    while (text.lastIndexOf("\r\n\r\n") < 0) {
      int letter = in.read();
      if (letter < 0 || text.length() > MAX_HEADER) {
        throw new IOException("it refuses: " + text.substring(0, Math.min(60, text.length())));
      }
      text.append((char) letter);
    }
    String headers = text.toString().toLowerCase(Locale.ROOT).replace(" ", "");
    if (!headers.matches("(?s)lsl/1\\d\\d200.*")
        || !headers.contains("data-protocol-version:110")) {
      throw new BadInputException(
          "stream %s does not speak protocol 1.10; update the liblsl of its sender"
              .formatted(info.name()));
    }
    order = headers.contains("byte-order:4321") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** The first two samples are known, and prove that both sides mean the same bytes. */
  private void checkPattern(int base) throws IOException {
    next();
    List<String> expected =
        IntStream.range(0, info.channels())
            .mapToObj(k -> Long.toString((k % 2 == 0 ? 1 : -1) * patternSize(k, base)))
            .toList();
    if (!texts().equals(expected) || stamp != PATTERN_STAMP) {
      throw new IOException("its test pattern is wrong");
    }
  }

  /** The size of a channel's value in liblsl's test pattern. */
  private long patternSize(int channel, long base) {
    Encoding encoding = info.encoding();
    return encoding == null
        ? channel + 10L
        : switch (encoding) {
          case INT8 -> (channel + base + 1) % 127;
          case INT16 -> (channel + base + 257) % 32_767;
          case INT32 -> channel + base + 65_537;
          case INT64 -> channel + base + 2_147_483_649L;
          case FLOAT64 -> channel + base + 16_777_217;
          default -> channel + base;
        };
  }

  /** Whether the outlet's clock could be measured. */
  boolean isSynced() {
    return synced;
  }

  /** Waits for a sample, and returns its time on our clock. Its values must be read next. */
  double next() throws IOException {
    int tag = StreamValues.bytes(in, 1, order).get();
    stamp =
        tag == STAMPED
            ? StreamValues.bytes(in, Double.BYTES, order).getDouble()
            : stamp + (info.rate() > 0 ? 1 / info.rate() : 0);
    if ((tag != STAMPED && tag != DEDUCED) || !Double.isFinite(stamp)) {
      throw new IOException("a sample is damaged");
    }
    unanswered = 0;
    return clock.toLocal(stamp);
  }

  double[] numbers() throws IOException {
    return StreamValues.numbers(
        in, Objects.requireNonNull(info.encoding()), info.channels(), order);
  }

  List<String> texts() throws IOException {
    return StreamValues.texts(in, info, order);
  }

  /** Whether more has already come. */
  boolean hasMore() throws IOException {
    return in.available() > 0;
  }

  /**
   * Measures the clock again. If the outlet is silent, a cable may be out, and it then keeps its
   * samples for this connection alone. So that is closed only once its buffer would be full.
   */
  void check() {
    int waves = clock.measure() ? 0 : unanswered + 1;
    unanswered = waves;
    answered = waves <= 1 ? System.nanoTime() : answered;
    if (isSilent() && (double) (System.nanoTime() - answered) / 1e9 > BUFFER_SECONDS) {
      close();
    }
  }

  boolean isSilent() {
    return synced && unanswered >= SILENT_WAVES;
  }

  @Override
  public void close() {
    clock.close();
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
