package io.neurodrip.core.state;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The restoring side of a {@link StateTransfer}. */
public final class StateReader extends StateTransfer {
  private final ByteBuffer buffer;
  private final int version;

  public StateReader(byte[] saved) {
    this(saved, VERSION);
  }

  /** Reads what was saved in a given format. */
  public StateReader(byte[] saved, int version) {
    buffer = ByteBuffer.wrap(saved);
    this.version = version;
  }

  @Override
  public int version() {
    return version;
  }

  @Override
  public boolean hasMore() {
    return buffer.hasRemaining();
  }

  @Override
  public long integer(long value) {
    return buffer.getLong();
  }

  @Override
  public byte[] bytes(byte[] value) {
    byte[] restored = new byte[integer(0)];
    buffer.get(restored);
    return restored;
  }

  @Override
  public void fill(float[] values, int length) {
    buffer.asFloatBuffer().get(values, 0, length);
    buffer.position(buffer.position() + length * Float.BYTES);
  }

  @Override
  public void fill(double[] values, int length) {
    buffer.asDoubleBuffer().get(values, 0, length);
    buffer.position(buffer.position() + length * Double.BYTES);
  }

  @Override
  public <T> void items(Collection<T> items, Supplier<T> blank, UnaryOperator<T> each) {
    items.clear();
    for (int left = integer(0); left > 0; left--) {
      items.add(each.apply(blank.get()));
    }
  }
}
