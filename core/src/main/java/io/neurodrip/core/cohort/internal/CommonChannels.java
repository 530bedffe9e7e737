package io.neurodrip.core.cohort.internal;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Motif;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Puts people's dictionaries on the channels that most of them have. Their intersection would
 * shrink with each bad channel.
 */
final class CommonChannels {
  private final List<String> names = new ArrayList<>();

  CommonChannels(List<Member> people) {
    List<Integer> counts = new ArrayList<>();
    for (Member person : people) {
      for (String name : person.dictionary().channelNames()) {
        int found = ChannelChoice.find(names, name);
        if (found < 0) {
          names.add(name);
          counts.add(1);
        } else {
          counts.set(found, counts.get(found) + 1);
        }
      }
    }
    // With no majority, as between two kinds of cap, those of the commonest channel's first owner
    // decide.
    int most = Collections.max(counts);
    String commonest = names.get(counts.indexOf(most));
    List<String> usual =
        people.stream()
            .map(person -> person.dictionary().channelNames())
            .filter(own -> ChannelChoice.find(own, commonest) >= 0)
            .findFirst()
            .orElseThrow();
    List<String> kept =
        IntStream.range(0, names.size())
            .filter(
                c ->
                    2 * counts.get(c) > people.size()
                        || (2 * counts.get(c) > most
                            && ChannelChoice.find(usual, names.get(c)) >= 0))
            .mapToObj(names::get)
            .toList();
    names.retainAll(kept);
  }

  /** With zeros on the channels that it lacks; empty if those are more than half. */
  Optional<Dictionary> of(Dictionary dictionary) {
    int[] own =
        names.stream()
            .mapToInt(name -> ChannelChoice.find(dictionary.channelNames(), name))
            .toArray();
    if (2 * Arrays.stream(own).filter(c -> c < 0).count() > own.length) {
      return Optional.empty();
    }
    int count = dictionary.atoms().count();
    float[][] u = new float[count][own.length];
    float[][] v = new float[count][];
    for (int k = 0; k < count; k++) {
      Motif motif = Motif.of(dictionary.atoms(), k);
      v[k] = motif.v();
      for (int c = 0; c < own.length; c++) {
        u[k][c] = own[c] < 0 ? 0 : motif.u()[own[c]];
      }
    }
    return Optional.of(
        new Dictionary(
            new Atoms.RankOne(u, v),
            dictionary.sfreq(),
            names,
            dictionary.band(),
            new double[0],
            null));
  }
}
