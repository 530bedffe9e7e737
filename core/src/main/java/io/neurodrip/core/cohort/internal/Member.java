package io.neurodrip.core.cohort.internal;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.internal.Dipole;
import io.neurodrip.core.location.internal.Locator;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Unit;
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
   * With the channels that the dictionary was learned from, in its order. Heights are on those with
   * the first one's unit.
   */
  public static Member of(
      String id, Dictionary dictionary, List<Channel> channels, Geometry geometry) {
    Unit unit = Unit.readable(channels.get(0).unit());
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
