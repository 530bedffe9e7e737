package io.neurodrip.core.responses;

import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Turns the scores of a label's trials into sizes, delays and the activations of its atom. */
final class TrialMatcher {
  /** The time up to which the signal has been searched for activations. */
  double codedUntil = Double.NEGATIVE_INFINITY;

  /**
   * {@code shift} is where the response is believed to lie, in half frames from the baseline's.
   * Only the atom that {@code leads} its label has activations.
   */
  Trial.Match match(
      ResponseAtom atom, ResponseAtom.Score score, double onset, int shift, boolean leads) {
    Timescale scale = atom.scale;
    MatchedFilter filter = atom.filter();
    double[] sizes =
        Arrays.stream(score.outputs()).map(output -> rounded(output / filter.gain())).toArray();
    int believed = scale.unshifted() + shift;
    int end = Math.min(sizes.length, believed + scale.reach() + 1);
    int peak = Ranks.largest(Math.max(0, believed - scale.reach()), end, at -> sizes[at]);
    double to = onset + scale.reach() / scale.rate();
    double earliest = Math.max(codedUntil, onset - BandSignal.HELD_SECONDS / 2);
    double from = Math.min(to, atom.signal.quality.soundSince(earliest, onset));
    codedUntil = Math.max(codedUntil, to);
    double latency = Seconds.rounded(atom.latency());
    return new Trial.Match(
        sizes[believed],
        Seconds.rounded((Cubic.peakNear(sizes, peak) - scale.unshifted()) * scale.shiftStep()),
        latency,
        rounded(filter.gain() * filter.gain() / score.variance() / score.overlap()) + 1e-4,
        scale.shiftStep(),
        sizes,
        Seconds.rounded(from + latency),
        Seconds.rounded(to + latency),
        Arrays.stream(leads ? activations(atom, from, to) : new double[0])
            .map(time -> Seconds.rounded(time + latency))
            .toArray());
  }

  /** The times, as of a stimulus that would explain them, at which the stream matches an atom. */
  private static double[] activations(ResponseAtom atom, double from, double to) {
    BandSignal signal = atom.signal;
    Timescale scale = atom.scale;
    int apart = scale.peakSpacing();
    long first = (long) Math.ceil(signal.place(from)) - apart;
    int places = (int) ((long) Math.ceil(signal.place(to)) - first) + apart;
    double[] outputs = atom.filter().apply(signal.frames(first, places + scale.length() - 1));
    double threshold = atom.activationThreshold();
    return IntStream.range(apart, places - apart)
        .filter(t -> outputs[t] > threshold)
        .filter(
            t ->
                IntStream.rangeClosed(t - apart, t + apart)
                    .allMatch(near -> near == t || outputs[near] < outputs[t]))
        .mapToDouble(
            t -> ((double) first + Cubic.peakNear(outputs, t)) / scale.rate() - scale.from())
        .toArray();
  }

  /** To a few digits, which is all that a record needs to hold. */
  static double rounded(double value) {
    return Math.rint(value * 1e4) / 1e4;
  }
}
