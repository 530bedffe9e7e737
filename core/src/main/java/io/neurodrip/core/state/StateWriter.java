package io.neurodrip.core.state;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The saving side of a {@link StateTransfer}. No samples are taken while state is saved, so a large
 * array is only copied, and becomes bytes when it is written out, which another thread may do.
 */
public final class StateWriter extends StateTransfer {
  /** An array with so many values becomes a piece of its own. */
  private static final int LARGE = 256;

  private static final int BUFFER_BYTES = 1 << 14;

  /** Of bytes, floats or doubles; the open {@code buffer} follows them. */
  private final List<Buffer> pieces = new ArrayList<>();

  private ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES / 4);

  public byte[] toBytes() {
    ByteBuffer all = ByteBuffer.allocate(size());
    for (Buffer piece : pieces) {
      encode(piece, all);
    }
    return all.put(buffer.duplicate().flip()).array();
  }

  /** Writes what {@link #toBytes} gives. */
  public void writeTo(DataOutput out) throws IOException {
    ByteBuffer encoded =
        ByteBuffer.allocate(pieces.stream().mapToInt(StateWriter::size).max().orElse(0));
    for (Buffer piece : pieces) {
      encode(piece, encoded.clear());
      out.write(encoded.array(), 0, encoded.position());
    }
    out.write(buffer.array(), buffer.arrayOffset(), buffer.position());
  }

  /** In bytes. */
  public int size() {
    return Math.toIntExact(pieces.stream().mapToLong(StateWriter::size).sum() + buffer.position());
  }

  private static int size(Buffer piece) {
    return piece.remaining()
        * (piece instanceof FloatBuffer
            ? Float.BYTES
            : piece instanceof DoubleBuffer ? Double.BYTES : 1);
  }

  private static void encode(Buffer piece, ByteBuffer out) {
    int end = out.position() + size(piece);
    if (piece instanceof FloatBuffer floats) {
      out.asFloatBuffer().put(floats.duplicate());
    } else if (piece instanceof DoubleBuffer doubles) {
      out.asDoubleBuffer().put(doubles.duplicate());
    } else {
      out.put(((ByteBuffer) piece).duplicate());
    }
    out.position(end);
  }

  /** As {@link #bytes} of all that another writer holds, but without a copy. */
  public void section(StateWriter other) {
    integer(other.size());
    endPiece();
    other.endPiece();
    pieces.addAll(other.pieces);
  }

  @Override
  public boolean hasMore() {
    return true;
  }

  @Override
  public long integer(long value) {
    room(Long.BYTES).putLong(value);
    return value;
  }

  @Override
  public byte[] bytes(byte[] value) {
    integer(value.length);
    room(value.length).put(value);
    return value;
  }

  @Override
  public void fill(float[] values, int length) {
    add(FloatBuffer.wrap(length < LARGE ? values : Arrays.copyOf(values, length), 0, length));
  }

  @Override
  public void fill(double[] values, int length) {
    add(DoubleBuffer.wrap(length < LARGE ? values : Arrays.copyOf(values, length), 0, length));
  }

  @Override
  public <T> void items(Collection<T> items, Supplier<T> blank, UnaryOperator<T> each) {
    integer(items.size());
    for (T item : items) {
      var unused = each.apply(item);
    }
  }

  private void add(Buffer values) {
    if (values.remaining() < LARGE) {
      encode(values, room(size(values)));
    } else {
      endPiece();
      pieces.add(values);
    }
  }

  private void endPiece() {
    if (buffer.position() > 0) {
      pieces.add(buffer.duplicate().flip());
      buffer = buffer.slice();
    }
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      endPiece();
      buffer = ByteBuffer.allocate(Math.max(bytes, BUFFER_BYTES));
    }
    return buffer;
  }
}
