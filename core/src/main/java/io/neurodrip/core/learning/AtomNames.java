package io.neurodrip.core.learning;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.recording.ScalpPosition;
import io.neurodrip.core.statistics.Ranks;
import io.neurodrip.core.statistics.Sorted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** Suggests what an atom is, from its spectrum, its rhythm and its place on the head. */
public final class AtomNames {
  private static final NavigableMap<Double, String> BANDS =
      new TreeMap<>(Map.of(0.0, "delta", 4.0, "theta", 7.5, "alpha", 13.5, "beta", 30.0, "gamma"));

  /** Electrodes in front of this are over the eyes. */
  private static final double FOREHEAD = 0.45;

  private static final String HEARTBEAT = "heartbeat?";
  private static final String BLINK = "blink?";
  private static final String EYE_MOVEMENT = "eye movement?";
  private static final String OUTSIDE = "heart or neck?";

  private AtomNames() {}

  /** A dictionary's legend, with a suggestion for each atom that has no name. */
  public static Legend legend(Dictionary dictionary) {
    return legend(dictionary, List.of());
  }

  /**
   * A dictionary's legend, whose suggestions also use the part of the head in which each atom
   * arises.
   */
  public static Legend legend(Dictionary dictionary, List<String> places) {
    Atoms atoms = dictionary.atoms();
    List<String> names = new ArrayList<>();
    for (int k = 0; k < atoms.count(); k++) {
      String given = dictionary.names().isEmpty() ? "" : dictionary.names().get(k);
      String place = places.isEmpty() ? "" : places.get(k);
      names.add(
          given.isEmpty()
              ? suggest(atoms, k, dictionary.sfreq(), dictionary.channelNames(), List.of(), place)
              : given);
    }
    return new Legend(dictionary.id(), List.copyOf(names), dictionary.seeds());
  }

  /**
   * A name that ends in a question mark; {@code trains} are ascending samples at which it occurs.
   */
  static String suggest(
      Atoms atoms,
      int atom,
      double sfreq,
      List<String> channels,
      List<double[]> trains,
      String place) {
    Shapes.Factors factors = Shapes.factor(atoms, atom);
    double[] power = spectrum(factors.v());
    double hzPerBin = sfreq / 2 / power.length;
    int top = top(power);
    double peakHz = top * hzPerBin;
    double nearPeak =
        IntStream.range(0, power.length)
            .filter(bin -> Math.abs(bin - top) <= 0.3 * top)
            .mapToDouble(bin -> power[bin])
            .sum();
    boolean oscillates =
        nearPeak > 0.65 * Arrays.stream(power).sum() && peakHz * atoms.length() / sfreq >= 2;
    if (beats(trains, sfreq) && !oscillates) {
      return HEARTBEAT;
    }
    String ocular = peakHz < 6 && !oscillates ? ocular(factors.u(), channels) : "";
    if (!ocular.isEmpty()) {
      return ocular;
    }
    if (place.equals(Dipole.EYES) && !oscillates) {
      return BLINK;
    }
    if (place.equals(Dipole.BELOW)) {
      return OUTSIDE;
    }
    return (List.of("", Dipole.EYES, Dipole.DEEP).contains(place) ? "" : place + " ")
        + (oscillates
            ? Objects.requireNonNull(BANDS.floorEntry(peakHz)).getValue()
            : peakHz < 4 ? "slow wave" : "transient")
        + "?";
  }

  /** An atom's name, unless its ascending onsets, with those of its like, show a heartbeat. */
  public static String revised(String name, Motif atom, double sfreq, double[] onsets) {
    double[] train = Arrays.stream(onsets).map(onset -> onset * sfreq).toArray();
    String suggested = suggest(atom.asAtoms(), 0, sfreq, List.of(), List.of(train), "");
    return suggested.equals(HEARTBEAT) ? HEARTBEAT : name;
  }

  /** Whether a suggestion is of something other than the brain. */
  public static boolean isArtifact(String name) {
    return List.of(HEARTBEAT, BLINK, EYE_MOVEMENT, OUTSIDE).contains(name);
  }

  /** Where a waveform's spectrum peaks, in Hz. */
  public static double peakFrequency(float[] waveform, double sfreq) {
    double[] power = spectrum(waveform);
    int top = top(power);
    double between =
        top == 0 || top == power.length - 1
            ? 0
            : (power[top - 1] - power[top + 1])
                / (2 * (power[top - 1] - 2 * power[top] + power[top + 1]));
    return (top + between) * sfreq / 2 / power.length;
  }

  private static int top(double[] power) {
    return Ranks.largest(0, power.length, bin -> power[bin]);
  }

  private static double[] spectrum(float[] waveform) {
    double[] line = new double[8 * Integer.highestOneBit(waveform.length)];
    Arrays.setAll(line, t -> t < waveform.length ? waveform[t] : 0);
    new DoubleFFT_1D(line.length).realForward(line);
    line[1] = 0;
    return IntStream.range(0, line.length / 2)
        .mapToDouble(bin -> line[2 * bin] * line[2 * bin] + line[2 * bin + 1] * line[2 * bin + 1])
        .toArray();
  }

  /** Whether, at some 35 to 180 beats a minute, most occurrences have another one beat later. */
  private static boolean beats(List<double[]> trains, double sfreq) {
    return trains.stream().mapToInt(train -> train.length).sum() >= 20
        && DoubleStream.iterate(sfreq / 3, period -> period < 1.7 * sfreq, period -> period * 1.04)
            .anyMatch(period -> isBeat(trains, period));
  }

  /** Whether far more occurrences are followed after a period than a little sooner or later. */
  private static boolean isBeat(List<double[]> trains, double period) {
    double offBeat = Math.max(followed(trains, 0.7 * period), followed(trains, 1.4 * period));
    return followed(trains, period) > 0.3 + offBeat;
  }

  /** The share of occurrences with another so many samples later, give or take a tenth. */
  private static double followed(List<double[]> trains, double lag) {
    double found = 0;
    int count = 0;
    for (double[] train : trains) {
      for (double at : train) {
        int between =
            Sorted.countUpTo(train, at + 1.1 * lag) - Sorted.countUpTo(train, at + 0.9 * lag);
        found += between > 0 ? 1 : 0;
        count++;
      }
    }
    return found / Math.max(1, count);
  }

  /** A blink lifts the whole forehead; a glance lifts one side and lowers the other. */
  private static String ocular(float[] u, List<String> channels) {
    double energy = 0;
    double sum = 0;
    double size = 0;
    int frontal = 0;
    for (int c = 0; c < channels.size(); c++) {
      String name = ChannelChoice.undecorated(channels.get(c));
      if (name.contains("eog")
          || ScalpPosition.of(name).filter(place -> place.y() > FOREHEAD).isPresent()) {
        frontal++;
        energy += u[c] * u[c];
        sum += name.contains("eog") ? 0 : u[c];
        size += name.contains("eog") ? 0 : Math.abs(u[c]);
      }
    }
    if (frontal == 0
        || energy < Math.max(0.4, Math.min(0.85, 2.5 * frontal / channels.size()))
        || frontal == channels.size()) {
      return "";
    }
    return Math.abs(sum) >= 0.5 * size ? BLINK : EYE_MOVEMENT;
  }
}
