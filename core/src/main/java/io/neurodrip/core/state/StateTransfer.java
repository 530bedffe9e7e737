package io.neurodrip.core.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Moves state into bytes or back out of them.
 *
 * <p>A class describes its state once, as {@code count = state.integer(count)}, and that line both
 * saves and restores, so the two cannot drift apart. Restoring fills an object that was built with
 * the same arguments as the one saved. The order of the calls is the stored format.
 */
public abstract sealed class StateTransfer permits StateWriter, StateReader {
  /** The format that is written. Formats 1 and 2 differ only in what {@link #hasMore} tells. */
  public static final int VERSION = 8;

  StateTransfer() {}

  /** The format of what is being saved or restored. */
  public int version() {
    return VERSION;
  }

  /** False only at the end of what is being restored, where an older format stops. */
  public abstract boolean hasMore();

  public abstract long integer(long value);

  public final int integer(int value) {
    return Math.toIntExact(integer((long) value));
  }

  public final double real(double value) {
    return Double.longBitsToDouble(integer(Double.doubleToRawLongBits(value)));
  }

  public final boolean flag(boolean value) {
    return integer(value ? 1L : 0L) != 0;
  }

  public final String text(String value) {
    return new String(bytes(value.getBytes(UTF_8)), UTF_8);
  }

  public final List<String> texts(List<String> values) {
    List<String> moved = new ArrayList<>(values);
    items(moved, () -> "", this::text);
    return moved;
  }

  /** A number that may be absent, and is never NaN. */
  public final @Nullable Double optional(@Nullable Double value) {
    double moved = real(value == null ? Double.NaN : value);
    return Double.isNaN(moved) ? null : moved;
  }

  /** A constant by its name, so that its type can gain others. */
  public final <E extends Enum<E>> E constant(E value) {
    return Enum.valueOf(value.getDeclaringClass(), text(value.name()));
  }

  /** Bytes of any length; restoring returns a new array. */
  public abstract byte[] bytes(byte[] value);

  /** The first {@code length} values, in place. */
  public abstract void fill(float[] values, int length);

  public final void fill(float[] values) {
    fill(values, values.length);
  }

  /** The first {@code length} values, in place. */
  public abstract void fill(double[] values, int length);

  public final void fill(double[] values) {
    fill(values, values.length);
  }

  /** Values of any number; restoring returns a new array. */
  @API(status = API.Status.INTERNAL)
  public final float[] floats(float[] values) {
    float[] moved = Arrays.copyOf(values, integer(values.length));
    fill(moved);
    return moved;
  }

  public final void fill(int[] values) {
    Arrays.setAll(values, i -> integer(values[i]));
  }

  public final void fill(long[] values) {
    Arrays.setAll(values, i -> integer(values[i]));
  }

  /** Items in place. When restoring, {@code each} is handed a {@code blank} to read over. */
  public abstract <T> void items(Collection<T> items, Supplier<T> blank, UnaryOperator<T> each);

  /** A map's entries in place, as {@link #items} does. */
  public final <V> void entries(Map<String, V> map, Supplier<V> blank, UnaryOperator<V> each) {
    entries(map, "", this::text, blank, each);
  }

  /** The same for keys of any type. */
  @API(status = API.Status.INTERNAL)
  public final <K, V> void entries(
      Map<K, V> map,
      K blankKey,
      UnaryOperator<K> eachKey,
      Supplier<V> blank,
      UnaryOperator<V> each) {
    List<K> keys = new ArrayList<>(map.keySet());
    items(keys, () -> blankKey, eachKey);
    for (K key : keys) {
      map.put(key, each.apply(map.computeIfAbsent(key, absent -> blank.get())));
    }
  }
}
