package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * The covariance of the ongoing signal, as one part over channels times one over time. On the real
 * recordings that whitens as well as a full covariance does, and it can be had from seconds.
 *
 * <p>It forgets, so that it follows a background that changes. Filters see it as it stood at its
 * last revision.
 */
final class Background {
  private static final double MEMORY_SECONDS = 60;
  private static final double REVISION_SECONDS = 20;

  /** The first blocks only tell the usual power, and then so many make a first revision. */
  private static final int OPENING_BLOCKS = 2;

  private static final int MIN_BLOCKS = 2;

  /** A block that is more powerful than this many times the usual counts as one that is not. */
  private static final double MAX_POWER = 1.5;

  /** So many whitened components are enough to tell the part over time. */
  private static final int MAX_COMPONENTS = 32;

  private final int length;
  private Level power = new Level(0, Double.POSITIVE_INFINITY, 0);
  private int seen;
  private double lastBlock;

  /** What is being gathered. */
  private Moments gathered;

  private Moments revised;
  private int revision;
  private double revisedAt;
  private final Map<BitSet, Whitener> whiteners = new HashMap<>();

  /** Fading sums over blocks of signal. */
  private static final class Moments {
    final BitSet channels = new BitSet();
    Matrix covariance;
    double[] autocorrelation;
    double weight;
    int blocks;

    Moments(int length, int channels) {
      covariance = new Matrix(channels, channels);
      autocorrelation = new double[length];
    }

    Moments copy() {
      Moments copy = new Moments(0, 0);
      copy.channels.or(channels);
      copy.covariance = covariance.scaled(1);
      copy.autocorrelation = autocorrelation.clone();
      copy.weight = weight;
      copy.blocks = blocks;
      return copy;
    }

    void transfer(StateTransfer state) {
      SignalQuality.transfer(state, channels);
      covariance.transfer(state);
      state.fill(autocorrelation);
      weight = state.real(weight);
      blocks = state.integer(blocks);
    }
  }

  /** For spans of so many frames. */
  Background(int length, int channels) {
    this.length = length;
    gathered = new Moments(length, channels);
    revised = new Moments(length, channels);
  }

  /** Takes a block of sound signal, two spans long, that ends at a time. */
  void add(double time, Matrix frames, SignalQuality quality) {
    BitSet used = quality.used();
    double[] taper = new double[frames.rows];
    Arrays.setAll(taper, t -> Math.sin(Math.PI * (t + 0.5) / frames.rows));
    Matrix block = frames.scaledColumns(c -> used.get(c) ? 1 : 0).scaledRows(taper);
    Matrix product = block.transposed().times(block);
    double size =
        used.stream()
            .mapToDouble(c -> product.get(c, c) / quality.usualRoughness(c))
            .average()
            .orElse(0);
    if (!(size > 0) || !power.add(time, size) || ++seen <= OPENING_BLOCKS) {
      return;
    }
    if (used.stream().anyMatch(c -> !gathered.channels.get(c))) {
      gathered = new Moments(length, frames.columns);
    }
    gathered.channels.clear();
    gathered.channels.or(used);
    double weight = Math.min(1, MAX_POWER * power.usual() / size);
    // Masked time makes it forget nothing.
    double keep = Math.exp(-Math.min(time - lastBlock, 2) / MEMORY_SECONDS);
    lastBlock = time;
    gathered.covariance.add(keep - 1, gathered.covariance).add(weight / length, product);
    gathered.weight = keep * gathered.weight + weight;
    gathered.blocks++;
    Matrix spatial = revision == 0 ? spatial(gathered, used) : whitener(channels(used)).spatial();
    int stride = (spatial.columns + MAX_COMPONENTS - 1) / MAX_COMPONENTS;
    double[] lags = block.times(spatial.everyColumn(stride)).autocorrelation(length);
    for (int lag = 0; lag < length && lags[0] > 0; lag++) {
      gathered.autocorrelation[lag] =
          keep * gathered.autocorrelation[lag] + weight * lags[lag] / lags[0];
    }
    boolean grown =
        gathered.blocks >= 1.5 * revised.blocks || !gathered.channels.equals(revised.channels);
    if (gathered.blocks >= (revision == 0 ? MIN_BLOCKS : 2 * MIN_BLOCKS)
        && (grown || time >= revisedAt + REVISION_SECONDS)) {
      revised = gathered.copy();
      revisedAt = time;
      revision++;
      whiteners.clear();
    }
  }

  boolean isSettled() {
    return gathered.blocks >= 16;
  }

  /** Gathers afresh from here on. The last revision serves until there is a new one. */
  void forget() {
    gathered = new Moments(length, gathered.covariance.rows);
    power = new Level(0, Double.POSITIVE_INFINITY, 0);
    seen = 0;
    revised.blocks = 0;
  }

  /** Counts up from 0, at which nothing is known yet. */
  int revision() {
    return revision;
  }

  /** Those of some channels whose background is known. */
  BitSet channels(BitSet wanted) {
    BitSet known = (BitSet) wanted.clone();
    known.and(revised.channels);
    return known;
  }

  /** For some of the {@link #channels}; it gives the others no weight. */
  Whitener whitener(BitSet channels) {
    return whiteners.computeIfAbsent(
        (BitSet) channels.clone(),
        key -> Whitener.of(spatial(revised, key), revised.autocorrelation, revised.covariance));
  }

  private Matrix spatial(Moments moments, BitSet channels) {
    return Whitener.spatial(
        moments.covariance.scaled(1 / moments.weight), channels, moments.weight * length);
  }

  void transfer(StateTransfer state) {
    power.transfer(state);
    seen = state.integer(seen);
    lastBlock = state.real(lastBlock);
    gathered.transfer(state);
    revised.transfer(state);
    revision = state.integer(revision);
    revisedAt = state.real(revisedAt);
  }
}
