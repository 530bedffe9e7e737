package io.neurodrip.core.cohort.internal;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.internal.Dipole;
import io.neurodrip.core.location.internal.Locator;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Unit;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is kept of one person while the others are worked on.
 *
 * @param dipoles one per atom, or none if the sensors allow none
 * @param heights by atom, the largest value of an activation of amplitude 1, in {@code unit}
 */
public record Member(
    String id, Dictionary dictionary, List<Dipole> dipoles, double[] heights, String unit) {
  /**
   * With the channels that a dictionary was learned from, in its order. They give their names to
   * one that has none. Heights are of magnetometers, else gradiometers, else electrodes.
   */
  public static Member of(
      String id, Dictionary learned, List<Channel> channels, Geometry geometry) {
    Dictionary dictionary =
        new Dictionary(
            learned.atoms(),
            learned.sfreq(),
            channels.stream().map(Channel::name).toList(),
            learned.band(),
            learned.scale(),
            learned.reg(),
            learned.mains(),
            learned.names(),
            learned.seeds());
    Unit unit =
        channels.stream()
            .map(channel -> Unit.readable(channel.unit()))
            .min(Comparator.comparing(Unit::base))
            .orElseThrow();
    Atoms atoms = dictionary.atoms();
    double[] heights =
        IntStream.range(0, atoms.count())
            .mapToDouble(
                k -> {
                  int peak = atoms.peak(k);
                  return IntStream.range(0, channels.size())
                      .filter(c -> Unit.readable(channels.get(c).unit()).equals(unit))
                      .mapToDouble(
                          c ->
                              Math.abs(atoms.value(k, c, peak))
                                  * dictionary.scale()[c]
                                  / unit.factor())
                      .max()
                      .orElseThrow();
                })
            .toArray();
    return new Member(
        id,
        dictionary,
        Locator.fitIfPossible(channels, geometry, dictionary.scale(), Motif.spatialPatterns(atoms)),
        heights,
        unit.base());
  }

  /**
   * EEG's patterns are so smooth that those of distant sources correlate, so the dipoles have a say
   * too.
   */
  boolean isElsewhere(int atom, Member other, int itsAtom) {
    return !dipoles.isEmpty()
        && !other.dipoles.isEmpty()
        && dipoles.get(atom).isApartFrom(other.dipoles.get(itsAtom));
  }
}
