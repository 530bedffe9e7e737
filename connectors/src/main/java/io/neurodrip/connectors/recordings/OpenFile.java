package io.neurodrip.connectors.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.apiguardian.api.API;

/** A binary file that is read by position. A read past its end is the file's fault, and says so. */
@API(status = API.Status.INTERNAL)
public final class OpenFile implements Closeable {
  public final Path path;
  private final FileChannel channel;
  private final long size;

  OpenFile(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
    size = FileErrors.attempt("read", path, channel::size);
  }

  public long size() {
    return size;
  }

  /** Some bytes, little-endian. */
  public ByteBuffer read(long position, int length) {
    if (position < 0 || length < 0 || position + length > size) {
      throw error("ends sooner than its header says; it is damaged or not fully copied");
    }
    return FileErrors.read(path, channel, position, ByteBuffer.allocate(length))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  public byte[] bytes(long position, int length) {
    ByteBuffer buffer = read(position, length);
    byte[] bytes = new byte[length];
    buffer.get(bytes);
    return bytes;
  }

  /** Its first bytes, a letter each. */
  public String start() {
    return ISO_8859_1.decode(read(0, (int) Math.min(128, size))).toString();
  }

  /** The bytes between two places, as far as the file goes. */
  public InputStream stream(long from, long to) {
    long end = Math.min(to, size);
    InputStream part =
        new InputStream() {
          private long at = from;

          @Override
          public int read() {
            return at < end ? Byte.toUnsignedInt(bytes(at++, 1)[0]) : -1;
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            if (at >= end) {
              return -1;
            }
            int count = (int) Math.min(length, end - at);
            OpenFile.this.read(at, count).get(into, offset, count);
            at += count;
            return count;
          }
        };
    return new BufferedInputStream(part, (int) Math.max(1, Math.min(1 << 16, end - from)));
  }

  /** An error that has this file as its subject. */
  public BadInputException error(String complaint) {
    return new BadInputException(path + " " + complaint);
  }

  @Override
  public void close() {
    FileErrors.close(path, channel);
  }
}
