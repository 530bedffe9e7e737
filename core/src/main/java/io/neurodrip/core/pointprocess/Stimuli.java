package io.neurodrip.core.pointprocess;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A recording's stimuli by label. The same label and onset twice is one stimulus. */
public final class Stimuli {
  /** Every label is fitted against every atom, so free text as labels would never finish. */
  public static final int MAX_LABELS = 64;

  private final List<String> wanted;
  private final Map<String, NavigableSet<Double>> onsets = new TreeMap<>();
  private int size;

  /** Keeps the wanted labels, or all when none is named. */
  public Stimuli(List<String> wanted) {
    this.wanted = wanted;
    wanted.forEach(label -> onsets.put(label, new TreeSet<>()));
  }

  /** A whole recording's stimuli; a wanted label that never occurs is surely a mistake. */
  public static Stimuli of(Collection<Stimulus> all, List<String> wanted) {
    requireLabels("--drivers", wanted, all);
    Stimuli stimuli = new Stimuli(wanted);
    all.forEach(stimuli::add);
    return stimuli;
  }

  /** Refuses an option that names a label which never occurs. */
  public static void requireLabels(String option, List<String> wanted, Collection<Stimulus> all) {
    Set<String> labels =
        all.stream().map(Stimulus::label).collect(Collectors.toCollection(TreeSet::new));
    for (String label : wanted) {
      if (!labels.contains(label)) {
        throw new BadInputException(
            option
                + " names "
                + label
                + ", but "
                + (labels.isEmpty()
                    ? "there are no stimuli; give them with --events"
                    : "the stimuli are labelled " + BadInputException.some(labels)));
      }
    }
  }

  /** Returns whether the stimulus is new and wanted. */
  public boolean add(Stimulus stimulus) {
    if (!onsets.containsKey(stimulus.label())) {
      if (!wanted.isEmpty()) {
        return false;
      }
      if (onsets.size() == MAX_LABELS) {
        throw new BadInputException(
            "the stimuli have more than "
                + MAX_LABELS
                + " labels; name those to fit with --drivers");
      }
    }
    // Adding zero makes −0 and 0 one onset.
    boolean added =
        onsets
            .computeIfAbsent(stimulus.label(), label -> new TreeSet<>())
            .add(stimulus.onset() + 0.0);
    size += added ? 1 : 0;
    return added;
  }

  public boolean hasRoomFor(String label) {
    return onsets.size() < MAX_LABELS || onsets.containsKey(label);
  }

  public int size() {
    return size;
  }

  /** The ascending onsets in [from, to) of each label that is wanted or has begun by then. */
  public Map<String, double[]> between(double from, double to) {
    Map<String, double[]> found = new LinkedHashMap<>();
    for (String label : wanted.isEmpty() ? onsets.keySet() : wanted) {
      double[] inside =
          Objects.requireNonNull(onsets.get(label)).subSet(from, to).stream()
              .mapToDouble(Double::doubleValue)
              .toArray();
      if (inside.length > 0 || !wanted.isEmpty()) {
        found.put(label, inside);
      }
    }
    return found;
  }

  public Map<String, double[]> all() {
    return between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  public void forgetBefore(double time) {
    onsets.values().forEach(times -> times.headSet(time).clear());
    onsets.values().removeIf(times -> times.isEmpty() && wanted.isEmpty());
    size = onsets.values().stream().mapToInt(Set::size).sum();
  }

  public void transfer(StateTransfer state) {
    size = state.integer(size);
    state.entries(
        onsets,
        TreeSet::new,
        times -> {
          state.items(times, () -> 0.0, state::real);
          return times;
        });
  }
}
