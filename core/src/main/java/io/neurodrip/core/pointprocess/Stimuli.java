package io.neurodrip.core.pointprocess;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** A recording's stimuli by label. The same label and onset twice is one stimulus. */
public final class Stimuli {
  /**
   * The most labels that are fitted. Each is fitted against every atom, so free text would never
   * finish.
   */
  public static final int MAX_LABELS = 64;

  private final List<String> wanted;
  private final Map<String, NavigableSet<Double>> onsets = new TreeMap<>();
  private int size;

  /** Keeps the wanted labels, each with those that it is a tag of; or all when none is named. */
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
      if (labels.stream().noneMatch(other -> Tags.standsFor(label, other))) {
        String found =
            labels.isEmpty()
                ? "there are no stimuli; give them with --events"
                : "the stimuli are labelled " + BadInputException.some(labels);
        throw new BadInputException(option + " names " + label + ", but " + found);
      }
    }
  }

  /** Returns whether the stimulus is new and wanted. */
  public boolean add(Stimulus stimulus) {
    String label = Tags.resolve(wanted, stimulus.label());
    if (!wanted.isEmpty() && !onsets.containsKey(label)) {
      return false;
    }
    // Adding zero makes −0 and 0 one onset.
    Set<Double> own = onsets.computeIfAbsent(label, key -> new TreeSet<>());
    boolean added = own.add(stimulus.onset() + 0.0);
    size += added ? 1 : 0;
    return added;
  }

  /**
   * Whether a label would be among the first {@link #MAX_LABELS}.
   *
   * @deprecated any number of labels can be added, and the most frequent are fitted
   */
  @Deprecated
  public boolean hasRoomFor(String label) {
    return onsets.size() < MAX_LABELS || onsets.containsKey(label);
  }

  public int size() {
    return size;
  }

  /** Tells of labels that are too many to be fitted, and of those that coincide. */
  @API(status = API.Status.INTERNAL)
  public List<String> notices() {
    return Stream.concat(leftOut().stream(), Coincidence.notices(all()).stream()).toList();
  }

  /** A notice, if there are more labels than can be fitted. */
  @API(status = API.Status.INTERNAL)
  public Optional<String> leftOut() {
    return Optional.of(
            "the stimuli have %s labels, and only the %s most frequent are fitted; pool them with --label, or choose with --drivers"
                .formatted(onsets.size(), MAX_LABELS))
        .filter(notice -> wanted.isEmpty() && onsets.size() > MAX_LABELS);
  }

  /**
   * The ascending onsets in [from, to) of each wanted label. If none is named, they are of the
   * {@link #MAX_LABELS} labels with the most onsets there.
   */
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
    if (wanted.isEmpty() && found.size() > MAX_LABELS) {
      found.entrySet().stream()
          .sorted(Comparator.comparingInt(label -> -label.getValue().length))
          .skip(MAX_LABELS)
          .map(Map.Entry::getKey)
          .toList()
          .forEach(found::remove);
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
