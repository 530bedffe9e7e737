package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apiguardian.api.API;

/** Sets of stimuli in order of onset, in which the same label and onset twice is one stimulus. */
@API(status = API.Status.INTERNAL)
public final class StimulusSets {
  private StimulusSets() {}

  public static NavigableSet<Stimulus> empty() {
    return new TreeSet<>(
        Comparator.comparingDouble(Stimulus::onset).thenComparing(Stimulus::label));
  }

  /** A view of those in [from, to). */
  public static Set<Stimulus> between(NavigableSet<Stimulus> stimuli, double from, double to) {
    return stimuli.subSet(new Stimulus(from, ""), new Stimulus(to, ""));
  }

  public static void transfer(StateTransfer state, Collection<Stimulus> stimuli) {
    state.items(
        stimuli,
        () -> new Stimulus(0, ""),
        one -> new Stimulus(state.real(one.onset()), state.text(one.label()), values(state, one)));
  }

  private static Map<String, Double> values(StateTransfer state, Stimulus stimulus) {
    Map<String, Double> values = new TreeMap<>(stimulus.values());
    if (state.version() >= 7) {
      state.entries(values, () -> 0.0, state::real);
    }
    return values;
  }
}
