package io.neurodrip.core.cohort;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Unit;
import java.util.Comparator;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What is kept of one person while the others are worked on.
 *
 * @param dipoles one per atom, or none if the sensors allow none
 * @param heights by atom, the largest value of an activation of amplitude 1, in {@code unit}
 */
@API(status = API.Status.INTERNAL)
public record Member(
    String id, Dictionary dictionary, List<Dipole> dipoles, double[] heights, String unit) {
  /**
   * Describes a person by their dictionary and the channels that it was learned from, in its order.
   * They give their names to one that has none. Heights are of magnetometers, else gradiometers,
   * else electrodes.
   */
  public static Member of(
      String id, Dictionary learned, List<Channel> channels, List<Dipole> dipoles) {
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
            learned.seeds(),
            null,
            learned.montage());
    Unit unit =
        channels.stream()
            .map(channel -> Unit.readable(channel.unit()))
            .min(Comparator.comparing(Unit::base))
            .orElseThrow();
    Atoms atoms = dictionary.atoms();
    double[] heights = new double[atoms.count()];
    for (int k = 0; k < heights.length; k++) {
      int peak = atoms.peak(k);
      for (int c = 0; c < channels.size(); c++) {
        if (Unit.readable(channels.get(c).unit()).equals(unit)) {
          double height = Math.abs(atoms.value(k, c, peak)) * dictionary.scale()[c] / unit.factor();
          heights[k] = Math.max(heights[k], height);
        }
      }
    }
    return new Member(id, dictionary, dipoles, heights, unit.base());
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
