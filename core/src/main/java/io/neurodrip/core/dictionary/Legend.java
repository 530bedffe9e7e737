package io.neurodrip.core.dictionary;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What results need to know of a dictionary.
 *
 * @param dictionary its id; empty if it is not known
 * @param names one per atom; a name that ends in a question mark is a suggestion
 */
public record Legend(String dictionary, List<String> names, List<Seed> seeds) {
  public static final Legend UNKNOWN = new Legend("", List.of(), List.of());

  public String name(int atom) {
    return atom < names.size() ? names.get(atom) : "";
  }

  public Optional<Seed> seed(int atom) {
    return seeds.stream().filter(seed -> seed.atom() == atom).findFirst();
  }

  /** Saves this legend, or returns the restored one. */
  public Legend transfer(StateTransfer state) {
    List<Seed> moved = new ArrayList<>(seeds);
    state.items(
        moved,
        () -> new Seed(0, "", List.of()),
        seed -> {
          List<Double> onsets = new ArrayList<>(seed.onsets());
          state.items(onsets, () -> 0.0, state::real);
          return new Seed(state.integer(seed.atom()), state.text(seed.label()), onsets);
        });
    return new Legend(state.text(dictionary), state.texts(names), moved);
  }
}
