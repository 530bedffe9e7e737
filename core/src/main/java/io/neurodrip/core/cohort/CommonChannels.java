package io.neurodrip.core.cohort;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Motif;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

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
    // Where no channel has a majority, as between two kinds of cap, the first person who has the
    // commonest channel decides which are kept.
    int most = Collections.max(counts);
    String commonest = names.get(counts.indexOf(most));
    List<String> usual =
        people.stream()
            .map(person -> person.dictionary().channelNames())
            .filter(own -> ChannelChoice.find(own, commonest) >= 0)
            .findFirst()
            .orElseThrow();
    List<String> kept = new ArrayList<>();
    for (int c = 0; c < names.size(); c++) {
      boolean isUsual = 2 * counts.get(c) > most && ChannelChoice.find(usual, names.get(c)) >= 0;
      if (2 * counts.get(c) > people.size() || isUsual) {
        kept.add(names.get(c));
      }
    }
    names.retainAll(kept);
  }

  /** With zeros on the channels that it lacks; empty if those are more than half. */
  Optional<Dictionary> of(Dictionary dictionary) {
    int[] own = new int[names.size()];
    Arrays.setAll(own, c -> ChannelChoice.find(dictionary.channelNames(), names.get(c)));
    if (2 * Arrays.stream(own).filter(c -> c < 0).count() > own.length) {
      return Optional.empty();
    }
    List<Motif> motifs = new ArrayList<>();
    for (int k = 0; k < dictionary.atoms().count(); k++) {
      Motif motif = Motif.of(dictionary.atoms(), k);
      float[] u = new float[own.length];
      for (int c = 0; c < own.length; c++) {
        u[c] = own[c] < 0 ? 0 : motif.u()[own[c]];
      }
      motifs.add(new Motif(-1, k, u, motif.v()));
    }
    return Optional.of(Motif.asDictionary(motifs, dictionary.sfreq(), names, dictionary.band()));
  }
}
