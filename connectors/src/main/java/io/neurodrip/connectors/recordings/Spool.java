package io.neurodrip.connectors.recordings;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apiguardian.api.API;

/**
 * A nameless temporary file. Text and compressed formats are decoded into one, so that memory does
 * not grow with their length.
 */
@API(status = API.Status.INTERNAL)
public final class Spool implements Closeable {
  private final Path source;
  private final FileChannel channel;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

  Spool(Path source) {
    this.source = source;
    try {
      channel =
          FileChannel.open(Files.createTempFile("neurodrip", null), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public void addFloat(double value) {
    makeRoom(Float.BYTES).putFloat((float) value);
  }

  public void addDouble(double value) {
    makeRoom(Double.BYTES).putDouble(value);
  }

  /** At most 64 KiB. */
  public void add(byte[] bytes, int length) {
    makeRoom(length).put(bytes, 0, length);
  }

  private ByteBuffer makeRoom(int size) {
    if (buffer.remaining() < size) {
      try {
        for (buffer.flip(); buffer.hasRemaining(); ) {
          channel.write(buffer);
        }
      } catch (IOException e) {
        throw failure(e);
      }
      buffer.clear();
    }
    return buffer;
  }

  /** What has been added. */
  public OpenFile finish() {
    makeRoom(buffer.capacity());
    return new OpenFile(source, channel);
  }

  private UncheckedIOException failure(IOException e) {
    return new UncheckedIOException(
        "cannot decode " + source + " into a temporary file: " + e.getMessage(), e);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
