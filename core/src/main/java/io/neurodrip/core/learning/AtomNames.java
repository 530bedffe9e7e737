package io.neurodrip.core.learning;

import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Channel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Suggests what an atom is, from its spectrum, its rhythm and its place on the head. */
public final class AtomNames {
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
    return new Legend(
        dictionary.id(),
        complete(dictionary, List.of(), places, atom -> List.of()),
        dictionary.seeds());
  }

  /** The legend of a dictionary that codes some channels, whose types may tell what an atom is. */
  @API(status = API.Status.INTERNAL)
  public static Legend legendOn(Dictionary dictionary, List<Channel> channels) {
    return new Legend(
        dictionary.id(),
        complete(dictionary, channels, List.of(), atom -> List.of()),
        dictionary.seeds());
  }

  /**
   * A dictionary's names, with a suggestion for each that is empty. The channels and places may be
   * unknown. {@code trains} gives the ascending samples at which an atom occurs.
   */
  static List<String> complete(
      Dictionary dictionary,
      List<Channel> channels,
      List<String> places,
      IntFunction<List<double[]>> trains) {
    Namer namer = new Namer(dictionary, channels);
    return IntStream.range(0, dictionary.atoms().count())
        .mapToObj(
            k -> {
              String given = dictionary.names().isEmpty() ? "" : dictionary.names().get(k);
              return given.isEmpty()
                  ? namer.suggest(k, trains.apply(k), places.isEmpty() ? "" : places.get(k))
                  : given;
            })
        .toList();
  }

  /** An atom's name, unless its ascending onsets, with those of its like, show a heartbeat. */
  public static String revised(String name, Motif atom, double sfreq, double[] onsets) {
    double[] train = Arrays.stream(onsets).map(onset -> onset * sfreq).toArray();
    return !new WaveShape(atom.v(), sfreq).oscillates && Heartbeat.isIn(List.of(train), sfreq)
        ? Namer.HEARTBEAT
        : name;
  }

  /** Whether a suggestion is of something other than the brain. */
  public static boolean isArtifact(String name) {
    return Namer.ARTIFACTS.contains(name);
  }

  /** Where a waveform's spectrum peaks, in Hz. */
  public static double peakFrequency(float[] waveform, double sfreq) {
    return new WaveShape(waveform, sfreq).peakHz;
  }
}
