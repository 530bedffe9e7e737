package io.neurodrip.core.epochs;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import org.apiguardian.api.API;

/**
 * The recent frames of some channels, by their index. What never came, or is forgotten, reads as
 * NaN.
 */
@API(status = API.Status.INTERNAL)
public final class Tape {
  private static final int CHUNK = 128;

  /** Seconds of samples are forgotten at once, when their stimuli are known. */
  private static final int MAX_SPARE = 24;

  /** 32 MiB. Only samples that run far ahead of their stimuli come near it. */
  public static final int MAX_VALUES = 1 << 23;

  private final int channels;
  private final int maxValues;
  private final NavigableMap<Long, float[]> chunks = new TreeMap<>();

  /**
   * Forgotten chunks are used again. They would outlive a young collection, and so lengthen its
   * pause.
   */
  private final Deque<float[]> spare = new ArrayDeque<>();

  private float[] newest = {};
  private long newestIndex = -1;

  public Tape(int channels) {
    this(channels, MAX_VALUES);
  }

  /** Beyond so many values, the oldest frames go. */
  public Tape(int channels, int maxValues) {
    this.channels = channels;
    this.maxValues = maxValues;
  }

  /** Takes a frame. */
  public void put(long frame, float[] values) {
    if (frame / CHUNK != newestIndex) {
      newestIndex = frame / CHUNK;
      newest =
          chunks.computeIfAbsent(
              newestIndex,
              index -> missing(spare.isEmpty() ? new float[CHUNK * channels] : spare.remove()));
      if (chunks.size() > maxValues / CHUNK / channels) {
        chunks.pollFirstEntry();
      }
    }
    System.arraycopy(values, 0, newest, (int) (frame % CHUNK) * channels, channels);
  }

  /** Takes some frames in a row, which may replace frames that it holds. */
  void putAll(long first, float[] values) {
    for (int at = 0; at < values.length; at += channels) {
      put(first + at / channels, Arrays.copyOfRange(values, at, at + channels));
    }
  }

  private float[] missing(int frames) {
    return missing(new float[frames * channels]);
  }

  private static float[] missing(float[] values) {
    Arrays.fill(values, Float.NaN);
    return values;
  }

  public float[] read(long from, int frames) {
    return read(from, new float[frames * channels]);
  }

  /** Fills an array with the frames from one on, and returns it. */
  float[] read(long from, float[] values) {
    int frames = values.length / Math.max(1, channels);
    for (long first = from, end; first < from + frames; first = end) {
      long index = Math.floorDiv(first, CHUNK);
      end = Math.min(from + frames, (index + 1) * CHUNK);
      float[] chunk = chunks.get(index);
      int at = (int) (first - from) * channels;
      int count = (int) (end - first) * channels;
      if (chunk == null) {
        Arrays.fill(values, at, at + count, Float.NaN);
      } else {
        System.arraycopy(chunk, (int) (first - index * CHUNK) * channels, values, at, count);
      }
    }
    return values;
  }

  /** Lends each of some frames in turn, as an array and the index at which the frame begins. */
  void forEach(long from, int frames, ObjIntConsumer<float[]> each) {
    for (long first = from, end; first < from + frames; first = end) {
      long index = Math.floorDiv(first, CHUNK);
      end = Math.min(from + frames, (index + 1) * CHUNK);
      float[] chunk = chunks.get(index);
      float[] values = chunk != null ? chunk : missing(CHUNK);
      for (long frame = first; frame < end; frame++) {
        each.accept(values, (int) (frame - index * CHUNK) * channels);
      }
    }
  }

  /** The frame after the last that has a value. */
  long end() {
    int filled = newest.length;
    while (filled > 0 && Float.isNaN(newest[filled - 1])) {
      filled--;
    }
    return Math.max(0, newestIndex * CHUNK + (filled + channels - 1) / channels);
  }

  public void forgetBefore(long frame) {
    long kept = Math.min(newestIndex, Math.floorDiv(frame, CHUNK));
    while (!chunks.isEmpty() && chunks.firstKey() < kept) {
      float[] chunk = chunks.remove(chunks.firstKey());
      if (spare.size() < MAX_SPARE) {
        spare.add(chunk);
      }
    }
  }

  public void transfer(StateTransfer state) {
    List<Long> indices = new ArrayList<>(chunks.keySet());
    state.items(indices, () -> 0L, state::integer);
    indices.forEach(index -> state.fill(chunks.computeIfAbsent(index, absent -> missing(CHUNK))));
    newestIndex = state.integer(newestIndex);
    newest = chunks.getOrDefault(newestIndex, newest);
  }
}
