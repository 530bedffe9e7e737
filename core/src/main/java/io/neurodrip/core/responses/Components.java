package io.neurodrip.core.responses;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the separate parts of a mean response, so that each can be watched by itself.
 *
 * <ol>
 *   <li>A channel answers if some stretch of its mean stands far out of that mean's error.
 *   <li>Channels whose waveforms are alike form a group. A nerve, the neck and the cortex are three
 *       groups, and the channels of a scalp are mostly one.
 *   <li>A group whose response is clear enough is cut into slices of time, where its power is
 *       least.
 * </ol>
 */
final class Components {
  /**
   * The notches of the mains ring after a sharp wave. On a fixed beat, that looks like a part of
   * the next label's response. So this share of another label's wave counts as noise on its
   * channel.
   */
  private static final double RINGING = 0.06;

  private static final int MAX_GROUPS = 4;
  private static final int MAX_SLICES = 3;
  private static final int MAX_PARTS = 6;
  private static final int NAMED_CHANNELS = 3;

  /** Power is summed over this share of the span. */
  private static final double STRETCH = 1 / 6.0;

  /**
   * In deviations of such a sum: for a channel to answer, and for a frame to be of its response.
   */
  private static final double ANSWERS = 7;

  private static final double BELONGS = 4;

  /** The correlation from which two channels are of one group. */
  private static final double ALIKE = 0.75;

  /** A slice has at least this squared d′, this many standard errors and this share of the span. */
  private static final double MIN_ENERGY = 0.5;

  private static final double MIN_ERRORS = 5;
  private static final double MIN_LENGTH = 0.15;

  private final BandSignal signal;
  private final List<TrialSums> folds;
  private final List<Matrix> spans;
  private final BitSet used;
  private final int length;

  /** By channel and frame, by how many deviations the stretch around it stands out. */
  private final double[][] scores;

  private final Matrix whiteMean;
  private final Matrix products;

  /**
   * Takes two folds or more, and the channels that are in use.
   *
   * @param others the means of other labels whose waves may ring into this one's span
   */
  Components(BandSignal signal, List<TrialSums> folds, BitSet used, List<Matrix> others) {
    this.signal = signal;
    this.folds = folds;
    this.used = used;
    length = signal.scale.length();
    spans = folds.stream().map(fold -> signal.scale.span(fold.mean())).toList();
    UnaryOperator<Matrix> whitening = overTime();
    FoldedMean white = new FoldedMean(folds, spans.stream().map(whitening).toList());
    whiteMean = white.mean;
    products = white.products();
    List<Matrix> foreign = others.stream().map(whitening).toList();
    scores =
        IntStream.range(0, signal.channels)
            .mapToObj(c -> scores(white, largest(foreign, c), c))
            .toArray(double[][]::new);
  }

  /**
   * Whitens a span over time. An early response may be recorded far from the head, where the
   * background is another.
   */
  private UnaryOperator<Matrix> overTime() {
    if (!signal.scale.isEarly() || !signal.background.tellsChannelsApart()) {
      return signal.background.whitener(used).temporal()::times;
    }
    List<Matrix> own =
        IntStream.range(0, signal.channels).mapToObj(signal.background::temporalWhitener).toList();
    return span -> {
      List<Matrix> columns =
          IntStream.range(0, span.columns)
              .mapToObj(c -> own.get(c).times(Matrix.of(length, 1, (t, only) -> span.get(t, c))))
              .toList();
      return Matrix.of(length, span.columns, (t, c) -> columns.get(c).get(t, 0));
    };
  }

  private static double largest(List<Matrix> means, int channel) {
    return means.stream()
        .flatMapToDouble(mean -> Arrays.stream(mean.column(channel)))
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  private double[] scores(FoldedMean white, double foreign, int channel) {
    double[] errors = new double[length];
    for (Matrix error : white.errors) {
      Arrays.setAll(errors, t -> errors[t] + Math.pow(error.get(t, channel), 2));
    }
    double usual = sum(errors, 0, length) / length;
    double[] powers =
        Arrays.stream(white.mean.column(channel)).map(value -> value * value).toArray();
    int reach = (int) (STRETCH * length / 2);
    int width = 2 * reach + 1;
    double[] own = new double[length];
    for (int t = 0; t < length && used.get(channel) && usual > 0; t++) {
      // A blink in one or two folds shows in their scatter around that time alone.
      double noise =
          Math.max(usual, sum(errors, t - reach, t + reach + 1) / width)
              + Math.pow(RINGING * foreign, 2);
      own[t] = (sum(powers, t - reach, t + reach + 1) / noise - width) / Math.sqrt(2.0 * width);
    }
    return own;
  }

  private static double sum(double[] values, int from, int to) {
    double sum = 0;
    for (int t = Math.max(0, from); t < Math.min(values.length, to); t++) {
      sum += values[t];
    }
    return sum;
  }

  private double strength(int channel) {
    return Arrays.stream(scores[channel]).max().orElseThrow();
  }

  /** The parts in the order of their peaks, or none if the response is all of one piece. */
  List<Region> find() {
    List<List<Integer>> groups = groups();
    List<Region> wholes = groups.stream().map(group -> region(group, groups)).toList();
    // On the scalp, every channel helps to tell a wave from blinks and the background.
    Stream<Region> sliced =
        signal.scale.isEarly()
            ? wholes.stream()
            : wholes.stream().limit(1).map(first -> Region.whole(signal));
    return Stream.concat(
            wholes.stream().filter(one -> wholes.size() > 1), sliced.flatMap(this::slices))
        .limit(MAX_PARTS)
        .sorted(Comparator.comparingInt(this::peakOf))
        .toList();
  }

  private int peakOf(Region part) {
    return Ranks.largest(part.from(), part.to(), t -> Math.abs(whiteMean.get(t, part.lead())));
  }

  /** The strongest groups first, each with its strongest channel first. */
  private List<List<Integer>> groups() {
    Comparator<Integer> strongestFirst = Comparator.comparingDouble(c -> -strength(c));
    List<Integer> open =
        used.stream()
            .boxed()
            .filter(c -> strength(c) > ANSWERS)
            .sorted(strongestFirst)
            .collect(Collectors.toCollection(ArrayList::new));
    List<List<Integer>> groups = new ArrayList<>();
    while (!open.isEmpty() && groups.size() < MAX_GROUPS) {
      List<Integer> group = new ArrayList<>(List.of(open.remove(0)));
      for (int i = 0; i < group.size(); i++) {
        int member = group.get(i);
        List<Integer> joining = open.stream().filter(c -> areAlike(member, c)).toList();
        group.addAll(joining);
        open.removeAll(joining);
      }
      group.sort(strongestFirst);
      groups.add(group);
    }
    return groups;
  }

  private boolean areAlike(int one, int other) {
    return Math.pow(products.get(one, other), 2)
        > ALIKE * ALIKE * products.get(one, one) * products.get(other, other);
  }

  private Region region(List<Integer> group, List<List<Integer>> all) {
    BitSet channels = Region.whole(signal).channels();
    all.stream()
        .filter(other -> !other.equals(group))
        .flatMap(List::stream)
        .forEach(channels::clear);
    BitSet answering = new BitSet();
    group.forEach(answering::set);
    int[] frames =
        IntStream.range(0, length)
            .filter(
                t ->
                    group.stream()
                        .anyMatch(c -> scores[c][t] > Math.max(BELONGS, strength(c) / 20)))
            .toArray();
    int margin = (int) (STRETCH * length / 4);
    return new Region(
        group.stream()
            .limit(NAMED_CHANNELS)
            .map(c -> signal.leads.get(c).name())
            .collect(Collectors.joining(", ")),
        channels,
        signal.scale.isEarly() ? answering : channels,
        group.get(0),
        Math.max(0, frames[0] - margin),
        Math.min(length, frames[frames.length - 1] + margin + 1),
        false);
  }

  private Stream<Region> slices(Region group) {
    BitSet channels = (BitSet) used.clone();
    channels.and(group.channels());
    Whitener whitener = signal.background.whitener(channels);
    FoldedMean white = new FoldedMean(folds, spans.stream().map(whitener::whiten).toList());
    int columns = white.mean.columns;
    double noise = white.noise();
    double[] power =
        Arrays.stream(white.mean.rowPowers().column(0))
            .map(mean -> columns * (mean - noise))
            .toArray();
    NavigableSet<Integer> cuts = new TreeSet<>(List.of(0, length));
    while (cuts.size() <= MAX_SLICES) {
      IntToDoubleFunction cost =
          t ->
              cost(
                  power,
                  requireNonNull(cuts.floor(t)),
                  t,
                  requireNonNull(cuts.higher(t)),
                  noise * Math.sqrt(2.5 * columns));
      int best = Ranks.largest(1, length, t -> -cost.applyAsDouble(t));
      if (Double.isInfinite(cost.applyAsDouble(best))) {
        break;
      }
      cuts.add(best);
    }
    return cuts.headSet(cuts.size() > 2 ? length : 0).stream()
        .map(from -> slice(group, from, requireNonNull(cuts.higher(from))));
  }

  /**
   * The power at a cut, relative to the energy of the smaller piece that it leaves. It is infinite
   * if a piece would be too short or too faint, given the {@code error} of one frame's power.
   */
  private double cost(double[] power, int from, int cut, int to, double error) {
    double before = sum(power, from, cut);
    double after = sum(power, cut, to);
    boolean holds =
        Math.min(cut - from, to - cut) >= MIN_LENGTH * length
            && before > Math.max(MIN_ENERGY, MIN_ERRORS * error * Math.sqrt(cut - from))
            && after > Math.max(MIN_ENERGY, MIN_ERRORS * error * Math.sqrt(to - cut));
    return holds
        ? (Math.max(0, sum(power, cut - 2, cut + 2)) + 2 * error) / Math.min(before, after)
        : Double.POSITIVE_INFINITY;
  }

  private Region slice(Region group, int from, int to) {
    int lead =
        group.channels().stream()
            .boxed()
            .max(Comparator.comparingDouble(c -> sum(scores[c], from, to)))
            .orElseThrow();
    Timescale scale = signal.scale;
    String name =
        AlertBoard.say(
            "%s from %.0f to %.0f ms",
            signal.leads.get(lead).name(), 1000 * scale.timeAt(from), 1000 * scale.timeAt(to));
    return new Region(name, group.channels(), group.answering(), lead, from, to, true);
  }
}
