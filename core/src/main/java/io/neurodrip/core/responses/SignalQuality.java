package io.neurodrip.core.responses;

import io.neurodrip.core.epochs.SampleTape;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Judges how noisy each step of a timescale's signal is, from each channel's roughness: the mean
 * square of its second difference. Cautery and muscle raise that, while blinks and slow waves leave
 * it alone. It is measured after the timescale's filter, so hum and other noise outside the band
 * count for nothing. Hard faults have been found before, and come as missing values.
 *
 * <p>A channel that is often noisy or faulty while others are fine is left out until it has
 * recovered.
 */
final class SignalQuality {
  /** In times the usual roughness, for the channels as a whole. */
  static final double LOUD = 10;

  /**
   * A signal this far under its usual roughness holds no brain, and so is no evidence of a loss.
   */
  private static final double DEAD = 1.0 / 100;

  /** One channel may be this much rougher than usual, as muscle is often local. */
  private static final double NOISY = 50;

  /** In µV². While a response is watched, a dead level under this never becomes the usual one. */
  private static final double LEAST_LEVEL = 1;

  /** Faulty steps among the last 64, to be left out and to be used again. */
  private static final int TO_LEAVE = 8;

  private static final int TO_RETURN = 2;

  private static final double MEMORY_SPACING = 2;

  private final boolean masks;
  private final MarkedSpans marked;
  private final Level[] levels;
  private final long[] faults;
  private final BitSet used = new BitSet();

  /** By step, the roughness in times the usual; infinite where signal is dead or missing. */
  private final NavigableMap<Long, Double> loudness = new TreeMap<>();

  /** With no {@code masks}, only missing samples are a fault. */
  SignalQuality(int channels, boolean masks, MarkedSpans marked) {
    this.marked = marked;
    this.masks = masks;
    levels = new Level[channels];
    forget();
    faults = new long[channels];
  }

  /**
   * Judges the next step.
   *
   * @param roughness NaN for a channel with missing samples
   * @param watching whether a response is watched, which a shorted input would seem to lose
   */
  void add(long step, double[] roughness, boolean watching) {
    double[] ratios = new double[levels.length];
    for (int c = 0; c < levels.length; c++) {
      boolean shorted = watching && roughness[c] < Math.min(LEAST_LEVEL, DEAD * levels[c].usual());
      if (roughness[c] > 0 && !shorted) {
        var unused = levels[c].add(step * SampleTape.STEP_SECONDS, roughness[c]);
      }
      ratios[c] = masks || Double.isNaN(roughness[c]) ? roughness[c] / levels[c].usual() : 1;
    }
    boolean someAreFine = Arrays.stream(ratios).anyMatch(ratio -> ratio >= DEAD && ratio <= LOUD);
    for (int c = 0; someAreFine && c < levels.length; c++) {
      boolean faulty = !(ratios[c] >= DEAD && ratios[c] <= NOISY);
      faults[c] = faults[c] << 1 | (faulty ? 1 : 0);
      int recent = Long.bitCount(faults[c]);
      used.set(c, used.get(c) ? recent < TO_LEAVE : !faulty && recent <= TO_RETURN);
    }
    double[] inUse = used.stream().mapToDouble(c -> ratios[c]).toArray();
    loudness.put(
        step,
        inUse.length > 0 && Arrays.stream(inUse).allMatch(ratio -> ratio >= DEAD)
            ? Quantiles.median(inUse)
            : Double.POSITIVE_INFINITY);
  }

  /** Takes the next steps as the usual ones, and those so far as unknown. */
  void forget() {
    loudness.clear();
    Arrays.setAll(levels, c -> new Level(DEAD, LOUD, MEMORY_SPACING));
  }

  /** The channels that are in use now. */
  BitSet used() {
    return (BitSet) used.clone();
  }

  /** The scale of a channel, as a power. */
  double usualRoughness(int channel) {
    return levels[channel].usual() > 0 ? levels[channel].usual() : 1;
  }

  /**
   * The greatest loudness in a stretch of time; infinite if any of it is dead, marked or unknown.
   */
  double loudness(double from, double to) {
    long first = SampleTape.stepAt(from);
    long last = SampleTape.stepAt(to);
    Collection<Double> inside = loudness.subMap(first, true, last, true).values();
    return inside.size() > last - first && !marked.overlap(from, to)
        ? Collections.max(inside)
        : Double.POSITIVE_INFINITY;
  }

  /** The earliest time from which the signal is sound up to {@code to}, but not before a limit. */
  double soundSince(double limit, double to) {
    long step = SampleTape.stepAt(to);
    while (step >= SampleTape.stepAt(limit)
        && loudness.getOrDefault(step - 1, Double.NaN) <= LOUD) {
      step--;
    }
    return Math.max(limit, step * SampleTape.STEP_SECONDS);
  }

  void forgetBefore(double time) {
    loudness.headMap(SampleTape.stepAt(time)).clear();
  }

  /** Saves or restores a set of channels in place. */
  static void transfer(StateTransfer state, BitSet channels) {
    BitSet moved = BitSet.valueOf(state.bytes(channels.toByteArray()));
    channels.clear();
    channels.or(moved);
  }

  void transfer(StateTransfer state) {
    Arrays.stream(levels).forEach(level -> level.transfer(state));
    state.fill(faults);
    transfer(state, used);
    state.entries(loudness, 0L, state::integer, () -> 0.0, state::real);
  }
}
