package io.neurodrip.core.masking;

import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects masks and activations that may still be overruled, and releases them in order.
 *
 * <p>Time is counted in conditioned samples. An activation is dropped exactly when its onset lies
 * in a mask of all channels, so those masks are exactly the unobserved time. Masks are cut about
 * every second, so that a long one is reported while it lasts.
 */
public final class MaskTimeline {
  /** How long after its start a fault may be recognised. */
  public static final double HINDSIGHT_SECONDS = 0.25;

  private static final double SLOT_SECONDS = 0.25;
  private static final int SLOTS_PER_PIECE = 4;

  /** A dropout should cost little more than itself, however long the atoms are. */
  private static final double MAX_MARGIN_SECONDS = 0.75;

  /** Room for what the resampler holds back, in samples of the slower rate. */
  private static final int LEAD = 32;

  private static final MaskReason[] REASONS = MaskReason.values();

  private final double sfreq;
  private final List<String> names;
  private final int margin;
  private final int slot;
  private final int piece;
  private final long start;
  private final Consumer<Mask> masks;
  private final Consumer<Activation> activations;
  private final PriorityQueue<Activation> pending =
      new PriorityQueue<>(
          Comparator.comparingDouble(Activation::onset).thenComparingInt(Activation::atom));

  /** Rings of reason codes, 0 for none: per sample, and per slot and channel. */
  private byte[] all;

  private byte[] some;
  private long settled;
  private long runStart;
  private int runCode;

  /** No channel is masked from this sample on. */
  private long channelsClearFrom;

  /**
   * Starts at conditioned sample {@code start}.
   *
   * @param sourceRate the recording's own rate
   * @param atomLength in samples; faults are widened by half of it
   * @param backlog the most samples by which settling may trail the conditioned signal
   */
  public MaskTimeline(
      double sfreq,
      double sourceRate,
      List<String> names,
      int atomLength,
      int backlog,
      long start,
      Consumer<Mask> masks,
      Consumer<Activation> activations) {
    this.sfreq = sfreq;
    this.names = names;
    this.start = start;
    this.masks = masks;
    this.activations = activations;
    margin = (int) Math.ceil(Math.min(atomLength / 2.0, MAX_MARGIN_SECONDS * sfreq));
    slot = (int) Math.ceil(SLOT_SECONDS * sfreq);
    piece = SLOTS_PER_PIECE * slot;
    int lead = (int) (LEAD * Math.max(1, sfreq / sourceRate));
    int pieces = (backlog + lead + 2 * margin) / piece + 4;
    all = new byte[pieces * piece];
    some = new byte[pieces * SLOTS_PER_PIECE * names.size()];
    settled = start;
    runStart = start;
  }

  /** How far back from the newest sample a fault can still reach. */
  public int hindsight() {
    return margin + slot + 2;
  }

  /** Masks all channels over [from, to). */
  public void mask(long from, long to, MaskReason reason) {
    for (long t = Math.max(from, settled); t < to; t++) {
      paint(all, (int) (t % all.length), reason);
    }
  }

  /** Masks all channels over [from, to), and where an atom would lie mostly in that stretch. */
  public void maskAround(long from, long to, MaskReason reason) {
    long first = Math.max(settled, from - margin);
    long last = to + margin;
    // A lasting fault calls this at every sample: skip what the call before has painted.
    while (last > first && all[(int) ((last - 1) % all.length)] != reason.code) {
      paint(all, (int) (--last % all.length), reason);
    }
    while (first < last && all[(int) (first % all.length)] != reason.code) {
      paint(all, (int) (first++ % all.length), reason);
    }
  }

  /** Masks one channel from a sample through another; one that would ring, for a little longer. */
  public void maskChannel(int channel, long from, long through, MaskReason reason) {
    long lastSlot = through / slot + (reason.silences ? 1 : 0);
    for (long s = Math.max(from, settled) / slot; s <= lastSlot; s++) {
      paint(some, slotStart(s) + channel, reason);
    }
    channelsClearFrom = Math.max(channelsClearFrom, (lastSlot + 1) * slot);
  }

  /** Whether any of [from, to), which is not yet settled, is missing, saturated or flat. */
  public boolean isFaulty(long from, long to) {
    long first = Math.max(from, settled);
    for (int left = (int) (to - first), at = (int) (first % all.length); left > 0; left--) {
      int code = all[at];
      at = at + 1 == all.length ? 0 : at + 1;
      if (code != 0 && code <= MaskReason.FLAT.code) {
        return true;
      }
    }
    return false;
  }

  /** Whether all channels are masked at a sample that is not yet settled. */
  public boolean isMasked(long sample) {
    return all[(int) (sample % all.length)] != 0;
  }

  /** The first sample that is not yet settled. */
  public long settled() {
    return settled;
  }

  /** Why a channel alone is masked at a sample that is not yet settled, if it is. */
  public @Nullable MaskReason reasonOf(int channel, long sample) {
    int code = sample < channelsClearFrom ? some[slotStart(sample / slot) + channel] : 0;
    return code == 0 ? null : REASONS[code - 1];
  }

  /** Zeroes the channels that would disturb the coder, and masks the sample if most would. */
  public void silence(float[] frame, long sample) {
    if (sample >= channelsClearFrom) {
      return;
    }
    int silenced = 0;
    for (int c = 0; c < names.size(); c++) {
      MaskReason reason = reasonOf(c, sample);
      if (reason != null && reason.silences) {
        frame[c] = 0;
        silenced++;
      }
    }
    if (2 * silenced > names.size()) {
      mask(sample, sample + 1, MaskReason.OUTLIER);
    }
  }

  public void propose(Activation activation) {
    pending.add(activation);
  }

  /** Releases everything before a sample. Nothing may be added before it afterwards. */
  public void settle(long until) {
    while (settled < until) {
      int at = (int) (settled % all.length);
      if (all[at] != runCode) {
        endRun();
        runCode = all[at];
      }
      // The ring holds whole pieces.
      int end = at + (int) Math.min(until - settled, piece - at % piece);
      for (; at < end && all[at] == runCode; at++, settled++) {
        all[at] = 0;
      }
      release(time(settled));
      if (settled % piece == 0) {
        endRun();
        endPiece();
      }
    }
  }

  /** Releases everything; the signal ended before sample {@code end}. */
  public void finish(long end) {
    settle(end);
    endRun();
    if (settled % piece != 0) {
      endPiece();
    }
  }

  /** Every activation and every mask of all channels before this time has been released. */
  public double progress() {
    return time(runCode == 0 ? settled : runStart);
  }

  private void release(double before) {
    while (!pending.isEmpty() && pending.element().onset() < before) {
      Activation activation = pending.remove();
      if (runCode == 0 && activation.onset() >= time(start)) {
        activations.accept(activation);
      }
    }
  }

  private void endRun() {
    if (runCode != 0 && runStart < settled) {
      masks.accept(
          new Mask(time(runStart), time(settled), REASONS[runCode - 1].label(), List.of()));
    }
    runStart = settled;
  }

  private void endPiece() {
    long firstSlot = (settled - 1) / piece * SLOTS_PER_PIECE;
    if (firstSlot * slot >= channelsClearFrom) {
      return;
    }
    for (MaskReason reason : REASONS) {
      reportChannels(firstSlot, reason);
    }
    Arrays.fill(
        some,
        slotStart(firstSlot),
        slotStart(firstSlot) + SLOTS_PER_PIECE * names.size(),
        (byte) 0);
  }

  private void reportChannels(long firstSlot, MaskReason reason) {
    BitSet channels = new BitSet();
    long from = Long.MAX_VALUE;
    long to = 0;
    for (long s = firstSlot; s < firstSlot + SLOTS_PER_PIECE && s * slot < settled; s++) {
      for (int c = 0; c < names.size(); c++) {
        if (some[slotStart(s) + c] == reason.code) {
          channels.set(c);
          from = Math.min(from, Math.max(start, s * slot));
          to = Math.min(settled, (s + 1) * slot);
        }
      }
    }
    if (from < to) {
      List<String> named = channels.stream().mapToObj(names::get).toList();
      masks.accept(new Mask(time(from), time(to), reason.label(), named));
    }
  }

  private int slotStart(long index) {
    return (int) (index % (all.length / slot)) * names.size();
  }

  private double time(long sample) {
    return Seconds.rounded((double) sample / sfreq);
  }

  private static void paint(byte[] ring, int at, MaskReason reason) {
    if (ring[at] == 0 || reason.code < ring[at]) {
      ring[at] = reason.code;
    }
  }

  public void transfer(StateTransfer state) {
    all = state.bytes(all);
    some = state.bytes(some);
    settled = state.integer(settled);
    runStart = state.integer(runStart);
    runCode = state.integer(runCode);
    channelsClearFrom = state.integer(channelsClearFrom);
    Activation.transfer(state, pending);
  }
}
