package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.core.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A binary file that is read by position. A read past its end is the file's fault, and says so. */
final class OpenFile implements Closeable {
  final Path path;
  private final FileChannel channel;
  private final long size;

  OpenFile(Path path) {
    this.path = path;
    channel = FileErrors.open(path);
    try {
      size = channel.size();
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }

  long size() {
    return size;
  }

  /** Some bytes, little-endian. */
  ByteBuffer read(long position, int length) {
    if (position < 0 || length < 0 || position + length > size) {
      throw error("ends sooner than its header says; it is damaged or not fully copied");
    }
    return FileErrors.read(path, channel, position, ByteBuffer.allocate(length))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  byte[] bytes(long position, int length) {
    ByteBuffer buffer = read(position, length);
    byte[] bytes = new byte[length];
    buffer.get(bytes);
    return bytes;
  }

  /** An error that has this file as its subject. */
  BadInputException error(String complaint) {
    return new BadInputException(path + " " + complaint);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }
}
