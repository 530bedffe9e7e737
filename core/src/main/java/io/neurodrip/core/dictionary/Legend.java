package io.neurodrip.core.dictionary;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * What results need to know of a dictionary.
 *
 * @param dictionary its id; empty if it is not known
 * @param names one per atom; a name that ends in a question mark is a suggestion
 * @param gained for each of the last atoms, the onset from which the recording has had it; empty
 *     unless the dictionary has grown
 */
public record Legend(String dictionary, List<String> names, List<Seed> seeds, List<Double> gained) {
  /** The name that is suggested for an atom of a channel of EMG. */
  @API(status = API.Status.INTERNAL)
  public static final String MUSCLE = "muscle?";

  public static final Legend UNKNOWN = new Legend("", List.of(), List.of());

  /** Of a dictionary that has not grown. */
  public Legend(String dictionary, List<String> names, List<Seed> seeds) {
    this(dictionary, names, seeds, List.of());
  }

  /** The same, with the onsets from which the recording has had the last atoms. */
  @API(status = API.Status.INTERNAL)
  public Legend withGained(List<Double> onsets) {
    return new Legend(dictionary, names, seeds, List.copyOf(onsets));
  }

  /** The onset from which the recording has had an atom; 0 if it was there from the start. */
  public double since(int atom) {
    int index = atom - names.size() + gained.size();
    return index >= 0 && index < gained.size() ? gained.get(index) : 0;
  }

  /** Whether this is an older dictionary with atoms added, so that its atoms go on as they were. */
  @API(status = API.Status.INTERNAL)
  public boolean hasGrownFrom(Legend older) {
    return gained.size() > older.gained.size()
        && names.size() - gained.size() == older.names.size() - older.gained.size();
  }

  /** Where the judging of an atom may start, given the ascending stimuli of each label. */
  @API(status = API.Status.INTERNAL)
  public double judgedFrom(int atom, Map<String, double[]> stimuli) {
    return seed(atom)
        .map(seed -> seed.judgedFrom(stimuli.getOrDefault(seed.label(), new double[0])))
        .orElse(since(atom));
  }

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
    Legend whole = new Legend(state.text(dictionary), state.texts(names), moved);
    List<Double> onsets = new ArrayList<>(gained);
    if (state.version() >= 6) {
      state.items(onsets, () -> 0.0, state::real);
    }
    return whole.withGained(onsets);
  }
}
