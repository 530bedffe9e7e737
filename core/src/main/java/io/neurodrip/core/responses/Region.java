package io.neurodrip.core.responses;

import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.state.StateTransfer;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The channels and the frames of a span that hold one part of a response.
 *
 * @param name empty for the whole response
 * @param channels those that may be used, which include the ones that only show the background
 * @param answering those of the channels on which its wave is looked for
 * @param lead the channel on which it is clearest
 * @param from its first frame; {@code to} is the one after its last
 * @param isSlice whether it adjoins other parts in time, so that it has no latency of its own
 */
record Region(
    String name, BitSet channels, BitSet answering, int lead, int from, int to, boolean isSlice) {
  /** Two slices are alike if they share this much of the frames that either has. */
  private static final double ALIKE = 0.55;

  static Region whole(BandSignal signal) {
    BitSet all = new BitSet();
    all.set(0, signal.channels);
    return new Region("", all, all, 0, 0, signal.scale.length(), false);
  }

  /** A protocol's site, from a little before its peak to past the trough that follows. */
  static Region of(Site site, BandSignal signal) {
    Region all = whole(signal);
    Span peak = site.peak();
    double width = peak == null ? 0 : peak.to() - peak.from();
    return new Region(
        site.name(),
        all.channels,
        all.channels,
        0,
        peak == null ? 0 : (int) Math.max(0, signal.scale.frameAt(peak.from() - width / 4)),
        peak == null
            ? all.to
            : (int) Math.min(all.to, signal.scale.frameAt(peak.to() + 3 * width / 4) + 1),
        false);
  }

  /** For each of so many frames, 1 inside it and 0 outside. */
  double[] window(int length) {
    return IntStream.range(0, length).mapToDouble(t -> t >= from && t < to ? 1 : 0).toArray();
  }

  /** Whether another is the same part, as it shows in more trials. */
  boolean isLike(Region other) {
    return isSlice == other.isSlice
        && channels.get(other.lead)
        && other.channels.get(lead)
        && (!isSlice
            || Math.min(to, other.to) - Math.max(from, other.from)
                >= ALIKE * (Math.max(to, other.to) - Math.min(from, other.from)));
  }

  /** Whether the channels that answer here lead more than one of some other parts. */
  boolean isSplitAmong(List<Region> others) {
    return !isSlice
        && others.stream()
                .filter(other -> answering.get(other.lead))
                .mapToInt(Region::lead)
                .distinct()
                .count()
            > 1;
  }

  Region transfer(StateTransfer state) {
    String savedName = state.text(name);
    BitSet usable = BitSet.valueOf(state.bytes(channels.toByteArray()));
    return new Region(
        savedName,
        usable,
        state.version() < 8 ? usable : BitSet.valueOf(state.bytes(answering.toByteArray())),
        state.integer(lead),
        state.integer(from),
        state.integer(to),
        state.flag(isSlice));
  }
}
