package io.neurodrip.core.state;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The saving side of a {@link StateTransfer}. */
public final class StateWriter extends StateTransfer {
  private ByteBuffer buffer = ByteBuffer.allocate(1 << 12);

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  @Override
  public boolean hasMore() {
    return true;
  }

  @Override
  public long integer(long value) {
    claim(Long.BYTES).putLong(value);
    return value;
  }

  @Override
  public byte[] bytes(byte[] value) {
    integer(value.length);
    claim(value.length).put(value);
    return value;
  }

  @Override
  public void fill(float[] values, int length) {
    claim(length * Float.BYTES).asFloatBuffer().put(values, 0, length);
  }

  @Override
  public void fill(double[] values, int length) {
    claim(length * Double.BYTES).asDoubleBuffer().put(values, 0, length);
  }

  @Override
  public <T> void items(Collection<T> items, Supplier<T> blank, UnaryOperator<T> each) {
    integer(items.size());
    for (T item : items) {
      var unused = each.apply(item);
    }
  }

  private ByteBuffer claim(int size) {
    int start = buffer.position();
    if (buffer.remaining() < size) {
      buffer = ByteBuffer.allocate(Math.max(2 * start, start + size)).put(buffer.flip());
    }
    return buffer.position(start + size).slice(start, size);
  }
}
