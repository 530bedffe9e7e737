package io.neurodrip.core.discovery;

import io.neurodrip.core.state.StateTransfer;
import java.util.BitSet;
import org.apiguardian.api.API;

/** The last seconds of a flattened stream. */
@API(status = API.Status.INTERNAL)
public final class RecentSignal {
  /** Long enough for a user to point at something on the page's trace. */
  public static final double SECONDS = 20;

  private final int channels;
  private final double sfreq;
  private final long start;
  private final int capacity;
  private final float[] ring;
  private final byte[] usable;
  private long next;

  /** Starts at a sample, and keeps at least so many. */
  public RecentSignal(int channels, double sfreq, long start, int least) {
    this.channels = channels;
    this.sfreq = sfreq;
    this.start = start;
    capacity = Math.max(least, (int) (SECONDS * sfreq));
    ring = new float[capacity * channels];
    usable = new byte[capacity];
    next = start;
  }

  public void add(float[] frame, boolean isUsable) {
    int slot = (int) (next++ % capacity);
    System.arraycopy(frame, 0, ring, slot * channels, channels);
    usable[slot] = (byte) (isUsable ? 1 : 0);
  }

  /** The oldest sample that is kept. */
  public long first() {
    return Math.max(start, next - capacity);
  }

  /** The sample after the newest. */
  public long next() {
    return next;
  }

  /** A copy of the frames from a sample that is kept up to the newest. */
  public Frames since(long from) {
    int count = (int) (next - from);
    float[] values = new float[count * channels];
    BitSet bad = new BitSet();
    for (int t = 0; t < count; t++) {
      int slot = (int) ((from + t) % capacity);
      System.arraycopy(ring, slot * channels, values, t * channels, channels);
      bad.set(t, usable[slot] == 0);
    }
    return new Frames(values, channels, bad, sfreq);
  }

  public void transfer(StateTransfer state) {
    next = state.integer(next);
    state.fill(ring);
    System.arraycopy(state.bytes(usable), 0, usable, 0, capacity);
  }
}
