package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The covariance of the ongoing signal, as one part over channels times one over time. On the real
 * recordings that whitens as well as a full covariance does, and it can be had from seconds.
 *
 * <p>A limb's channel has little of the head's slow background. So among a few channels, each one's
 * own part over time is kept too, for a response that lies on only some of them.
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

  /**
   * A channel's own background is taken to have this share of that of all. A filter would else rest
   * on a band in which that channel happens to be silent, and see the slow tails of other waves
   * there.
   */
  private static final double COMMON_SHARE = 0.05;

  private final int length;
  private Level power = new Level(0, Double.POSITIVE_INFINITY, 0);
  private int seen;
  private double lastBlock;

  /** What is being gathered. */
  private Moments gathered;

  private Moments revised;
  private int revision;
  private double revisedAt;
  private final Map<List<BitSet>, Whitener> whiteners = new HashMap<>();

  /** Fading sums over blocks of signal. */
  private static final class Moments {
    final BitSet channels = new BitSet();
    Matrix covariance;
    double[] autocorrelation;
    Matrix ofEachChannel;

    double weight;
    int blocks;

    Moments(int length, int channels) {
      covariance = new Matrix(channels, channels);
      autocorrelation = new double[length];
      ofEachChannel = new Matrix(channels <= MAX_COMPONENTS ? length : 0, channels);
    }

    Moments copy() {
      Moments copy = new Moments(0, 0);
      copy.channels.or(channels);
      copy.covariance = covariance.scaled(1);
      copy.autocorrelation = autocorrelation.clone();
      copy.ofEachChannel = ofEachChannel.scaled(1);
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
      if (state.version() >= 8) {
        ofEachChannel.transfer(state);
      }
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
    Matrix byComponent = block.times(spatial.everyColumn(stride)).autocorrelations(length);
    double[] lags = byComponent.rowSums();
    for (int lag = 0; lag < length && lags[0] > 0; lag++) {
      gathered.autocorrelation[lag] =
          keep * gathered.autocorrelation[lag] + weight * lags[lag] / lags[0];
    }
    if (tellsChannelsApart() && lags[0] > 0) {
      gathered
          .ofEachChannel
          .add(keep - 1, gathered.ofEachChannel)
          .add(weight / lags[0], byComponent.times(newChannels(spatial)));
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

  /**
   * A row for each whitened component, with 1 at its channel. The whitener is triangular, so a
   * component is what the last of its channels has beyond those before it.
   */
  private static Matrix newChannels(Matrix spatial) {
    int[] last =
        IntStream.range(0, spatial.columns)
            .map(k -> Ranks.largest(0, spatial.rows, c -> spatial.get(c, k) == 0 ? -1 : c))
            .toArray();
    return Matrix.of(last.length, spatial.rows, (k, c) -> c == last[k] ? 1 : 0);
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
    return whitener(channels, channels);
  }

  /** A whitener of some {@link #channels}, for a wave that lies on the {@code answering} ones. */
  Whitener whitener(BitSet channels, BitSet answering) {
    BitSet own = (BitSet) channels.clone();
    own.and(answering);
    return whiteners.computeIfAbsent(
        List.of((BitSet) channels.clone(), own),
        key ->
            Whitener.of(
                spatial(revised, channels),
                own.equals(channels) ? revised.autocorrelation : autocorrelation(own),
                revised.covariance));
  }

  /** Whether the channels are so few that each one's part over time is kept. */
  boolean tellsChannelsApart() {
    return revised.ofEachChannel.rows > 0;
  }

  /** What whitens one channel over time. */
  Matrix temporalWhitener(int channel) {
    BitSet alone = new BitSet();
    alone.set(channel);
    return Whitener.temporal(autocorrelation(alone));
  }

  /** The autocorrelation of some channels, or that of all if theirs is not known. */
  private double[] autocorrelation(BitSet channels) {
    double[] own = revised.ofEachChannel.scaledColumns(c -> channels.get(c) ? 1 : 0).rowSums();
    double[] all = revised.autocorrelation;
    return own.length > 0 && own[0] > 0
        ? IntStream.range(0, length)
            .mapToDouble(lag -> own[lag] / own[0] + COMMON_SHARE * all[lag] / all[0])
            .toArray()
        : all;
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
