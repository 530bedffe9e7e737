package io.neurodrip.core.cohort;

import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A group of atoms that many people share, with what was measured of it.
 *
 * @param dipole at the median of people's positions, with their mean goodness; null if most have
 *     none
 * @param changes by label, the one that matters most first: a sure pause, or else that which drives
 *     the most people
 */
@API(status = API.Status.INTERNAL)
public record CommonGroup(
    String name,
    Motif representative,
    @Nullable Dipole dipole,
    List<TaskChange> changes,
    List<Measure> measures) {
  /** The thesis's mean goodness for a focal source. */
  private static final double FOCAL = 0.9;

  static CommonGroup of(Clustering clustering, int index, List<Contribution> people, long tests) {
    Dictionary means = clustering.dictionary();
    Motif mean = clustering.groups().get(index).representative();
    Motif representative = Representative.learn(mean, people, means.sfreq());
    List<Dipole> dipoles =
        people.stream().map(Contribution::dipole).filter(Objects::nonNull).toList();
    Dipole dipole = 2 * dipoles.size() > people.size() ? middle(dipoles) : null;
    List<TaskChange> changes = new ArrayList<>();
    for (String label : labels(people)) {
      Stream<Around> each = people.stream().map(person -> person.labels().get(label));
      changes.add(TaskChange.of(label, each.filter(Objects::nonNull).toList(), tests));
    }
    changes.sort(
        Comparator.<TaskChange>comparingDouble(change -> change.surelyPauses() ? change.p() : 1)
            .thenComparingInt(change -> -change.driven())
            .thenComparingDouble(TaskChange::during));
    Dictionary alone =
        Motif.asDictionary(List.of(representative), means.sfreq(), means.channelNames(), null);
    List<String> places = List.of(dipole == null ? "" : dipole.place());
    String name = artifact(people).orElseGet(() -> AtomNames.legend(alone, places).name(0));
    String leading = changes.isEmpty() ? "" : changes.get(0).label();
    return new CommonGroup(name, representative, dipole, changes, measures(people, leading));
  }

  /** The labels that at least a quarter of the people have. */
  static List<String> labels(List<Contribution> people) {
    Map<String, Integer> counts = new TreeMap<>();
    for (Contribution person : people) {
      person.labels().keySet().forEach(label -> counts.merge(label, 1, Integer::sum));
    }
    counts.values().removeIf(count -> 4 * count < people.size());
    return List.copyOf(counts.keySet());
  }

  private static Dipole middle(List<Dipole> dipoles) {
    Dipole mean =
        Dipole.mean(dipoles, dipoles.stream().mapToDouble(one -> 1.0 / dipoles.size()).toArray());
    double[] position = new double[3];
    for (int axis : new int[] {0, 1, 2}) {
      position[axis] =
          Quantiles.median(dipoles.stream().mapToDouble(one -> one.position()[axis]).toArray());
    }
    return new Dipole(position, mean.orientation(), mean.goodness(), mean.head());
  }

  /** Only a person's own recording shows the rhythm of a heartbeat, so their names vote. */
  private static Optional<String> artifact(List<Contribution> people) {
    List<String> votes =
        people.stream().map(Contribution::name).filter(AtomNames::isArtifact).toList();
    return 2 * votes.size() < people.size() ? Optional.empty() : commonest(votes);
  }

  private static Optional<String> commonest(List<String> votes) {
    return votes.stream()
        .distinct()
        .max(Comparator.comparingInt(name -> Collections.frequency(votes, name)));
  }

  private static List<Measure> measures(List<Contribution> people, String label) {
    String unit =
        commonest(people.stream().map(person -> person.person().unit()).toList()).orElse("");
    ToDoubleFunction<Contribution> size =
        person -> person.person().unit().equals(unit) ? person.size() : Double.NaN;
    return Stream.of(
            measure("peak_frequency", "Hz", people, Contribution::frequency),
            measure("burst_rate", "1/s", people, Contribution::rate),
            measure("burst_rate_before", "1/s", people, rate(label, Around.BEFORE)),
            measure("burst_rate_after", "1/s", people, rate(label, Around.AFTER)),
            measure("burst_size", unit, people, size),
            measure("latency", "s", people, around(label, Around::latency)),
            measure("dipole_x", "m", people, position(0)),
            measure("dipole_y", "m", people, position(1)),
            measure("dipole_z", "m", people, position(2)))
        .filter(measure -> !measure.values().isEmpty())
        .toList();
  }

  private static ToDoubleFunction<Contribution> rate(String label, int period) {
    return around(label, one -> one.rates()[period]);
  }

  private static ToDoubleFunction<Contribution> position(int axis) {
    return one ->
        one.dipole() != null && one.dipole().isGood() ? one.dipole().position()[axis] : Double.NaN;
  }

  private static ToDoubleFunction<Contribution> around(
      String label, ToDoubleFunction<Around> value) {
    return person ->
        Optional.ofNullable(person.labels().get(label))
            .map(value::applyAsDouble)
            .orElse(Double.NaN);
  }

  private static Measure measure(
      String name, String unit, List<Contribution> people, ToDoubleFunction<Contribution> value) {
    Map<String, Double> values = new LinkedHashMap<>();
    people.forEach(person -> values.put(person.person().id(), value.applyAsDouble(person)));
    values.values().removeIf(one -> !Double.isFinite(one));
    return new Measure(name, unit, values);
  }

  public boolean isArtifact() {
    return AtomNames.isArtifact(name);
  }

  /** Whether one dipole explains the group's patterns well; false if there is none. */
  public boolean isFocal() {
    return dipole != null && dipole.goodness() > FOCAL;
  }

  /**
   * People do hold their blinks for a task, so an artifact never counts. With no dipole, the pause
   * alone decides.
   */
  public boolean isTaskRelated() {
    return !isArtifact()
        && (dipole == null || isFocal())
        && changes.stream().anyMatch(TaskChange::surelyPauses);
  }
}
