package io.neurodrip.core.vitals;

import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures the trends of an unbroken run of EEG. A channel counts only while it has no fault. */
final class TrendMeter {
  private static final double EDGE_SHARE = 0.95;

  /** The segments of job state 1 and 2: their length, and how many the ratio and the edge kept. */
  private static final double FLAT_SEGMENT_SECONDS = 2.1;

  private static final int FLAT_RATIOS = 30;
  private static final int FLAT_EDGES = 5;

  private final double sfreq;
  private final List<Channel> channels;
  private final Map<Side, int[]> sides = new EnumMap<>(Side.class);
  private final Periodograms periodograms;
  private final Filters fastFilter;
  private final Filters amplitudeFilter;
  private final List<SuppressionMeter> suppression;
  private final List<AmplitudeMeter> amplitudes;
  private final float[] fast;
  private final float[] middle;

  TrendMeter(double sfreq, List<Channel> channels) {
    this.sfreq = sfreq;
    this.channels = channels;
    int count = channels.size();
    List<Side> both = List.of(Side.LEFT, Side.RIGHT);
    if (both.stream().allMatch(side -> side.among(channels).length > 0)) {
      both.forEach(side -> sides.put(side, side.among(channels)));
    }
    periodograms = new Periodograms(sfreq, count);
    fastFilter = new Filters(sfreq, new Band(8, Double.POSITIVE_INFINITY), Mains.NONE, count);
    amplitudeFilter = new Filters(sfreq, AmplitudeMeter.BAND, Mains.NONE, count);
    suppression = Stream.generate(() -> new SuppressionMeter(sfreq)).limit(count).toList();
    amplitudes = Stream.generate(AmplitudeMeter::new).limit(count).toList();
    fast = new float[count];
    middle = new float[count];
  }

  /** Takes a sample of every channel in volts, after and before the filter from 0.5 to 45 Hz. */
  void add(float[] filtered, float[] unfiltered, boolean[] faulty) {
    periodograms.add(unfiltered, faulty);
    System.arraycopy(filtered, 0, fast, 0, fast.length);
    System.arraycopy(filtered, 0, middle, 0, middle.length);
    fastFilter.apply(fast);
    amplitudeFilter.apply(middle);
    for (int c = 0; c < fast.length; c++) {
      suppression.get(c).add(filtered[c], fast[c], faulty[c]);
      amplitudes.get(c).add(faulty[c] ? Float.NaN : middle[c]);
    }
  }

  void endHalfSecond() {
    amplitudes.forEach(AmplitudeMeter::endHalfSecond);
  }

  Spectra endSecond(double time) {
    List<Spectrum> bridged = periodograms.endSecond();
    List<Spectrum> sound = periodograms.sound();
    for (int c = 0; c < sound.size(); c++) {
      suppression.get(c).endSecond(sound.get(c));
    }
    return new Spectra(time, sound, bridged);
  }

  Trends trends(double time) {
    int[] all = IntStream.range(0, channels.size()).toArray();
    List<Trends.Group> each = Arrays.stream(all).mapToObj(this::ofChannel).toList();
    Map<Side, Trends.Group> bySide = new EnumMap<>(Side.class);
    sides.forEach(
        (side, members) ->
            bySide.put(side, joined(Arrays.stream(members).mapToObj(each::get).toList())));
    return new Trends(time, median(suppression, SuppressionMeter::ratio), joined(each), bySide);
  }

  private Trends.Group ofChannel(int c) {
    Spectrum spectrum = periodograms.average(c);
    return new Trends.Group(
        spectrum,
        spectrum.edge(Trends.SHOWN.low(), Trends.SHOWN.high(), EDGE_SHARE),
        amplitudes.get(c).margin(0.1),
        amplitudes.get(c).margin(0.9));
  }

  private static Trends.Group joined(List<Trends.Group> parts) {
    return new Trends.Group(
        Spectrum.mean(parts.stream().map(Trends.Group::spectrum).toList(), 1),
        median(parts, Trends.Group::spectralEdge),
        median(parts, Trends.Group::lower),
        median(parts, Trends.Group::upper));
  }

  private static <T> double median(List<T> items, ToDoubleFunction<T> measure) {
    return Recent.median(items.stream().mapToDouble(measure).toArray(), 1);
  }

  void transfer(StateTransfer state) {
    if (state.version() < 3) {
      restoreFlat(state);
      return;
    }
    periodograms.transfer(state);
    fastFilter.transfer(state);
    amplitudeFilter.transfer(state);
    suppression.forEach(meter -> meter.transfer(state));
    amplitudes.forEach(meter -> meter.transfer(state));
  }

  /**
   * Of formats 1 and 2, the suppression of the last minute still holds. The rest fills again in
   * seconds.
   */
  private void restoreFlat(StateTransfer state) {
    int count = channels.size();
    double[][] shares = new double[count][FLAT_RATIOS];
    Stream.of(
            new double[count][(int) Math.round(FLAT_SEGMENT_SECONDS * sfreq)],
            shares,
            new double[count][FLAT_EDGES])
        .flatMap(Arrays::stream)
        .forEach(state::fill);
    Arrays.stream(new int[3][count]).forEach(state::fill);
    var unusedFilled = state.integer(0);
    long closed = state.integer(0L);
    for (int age = SuppressionMeter.SECONDS - 1; age >= 0; age--) {
      long segment = closed - 1 - (long) (age / FLAT_SEGMENT_SECONDS);
      for (int c = 0; c < count && segment >= 0; c++) {
        suppression.get(c).addPast(shares[c][(int) (segment % FLAT_RATIOS)]);
      }
    }
  }
}
