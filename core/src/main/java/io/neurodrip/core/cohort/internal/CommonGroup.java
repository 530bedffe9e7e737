package io.neurodrip.core.cohort.internal;

import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.internal.Dipole;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A group of atoms that many people share, with what was measured of it.
 *
 * @param dipole at the median of people's positions, with their mean goodness; null if most have
 *     none
 * @param changes by label, the one that matters most first: a sure pause, or else that which drives
 *     the most people
 */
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
    Motif representative =
        Representative.learn(
            clustering.groups().get(index).representative(), people, means.sfreq());
    List<Dipole> dipoles =
        people.stream().map(Contribution::dipole).filter(Objects::nonNull).toList();
    Dipole dipole = 2 * dipoles.size() > people.size() ? middle(dipoles) : null;
    List<TaskChange> changes =
        labels(people).stream()
            .map(
                label ->
                    TaskChange.of(
                        label,
                        people.stream()
                            .map(person -> person.labels().get(label))
                            .filter(Objects::nonNull)
                            .toList(),
                        tests))
            .sorted(
                Comparator.<TaskChange>comparingDouble(
                        change -> change.surelyPauses() ? change.p() : 1)
                    .thenComparingInt(change -> -change.driven())
                    .thenComparingDouble(TaskChange::during))
            .toList();
    Dictionary alone =
        new Dictionary(
            representative.asAtoms(),
            means.sfreq(),
            means.channelNames(),
            null,
            new double[0],
            null);
    return new CommonGroup(
        artifact(people)
            .orElseGet(
                () ->
                    AtomNames.legend(alone, List.of(dipole == null ? "" : dipole.place())).name(0)),
        representative,
        dipole,
        changes,
        measures(people, changes.isEmpty() ? "" : changes.get(0).label()));
  }

  /** Those that a quarter of the people have. */
  static List<String> labels(List<Contribution> people) {
    return people.stream()
        .flatMap(person -> person.labels().keySet().stream())
        .collect(Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .filter(label -> 4 * label.getValue() >= people.size())
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Dipole middle(List<Dipole> dipoles) {
    Dipole mean =
        Dipole.mean(dipoles, dipoles.stream().mapToDouble(one -> 1.0 / dipoles.size()).toArray());
    return new Dipole(
        IntStream.range(0, 3)
            .mapToDouble(
                axis ->
                    Quantiles.median(
                        dipoles.stream().mapToDouble(one -> one.position()[axis]).toArray()))
            .toArray(),
        mean.orientation(),
        mean.goodness(),
        mean.head());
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
    return Stream.concat(
            Stream.of(
                measure("peak_frequency", "Hz", people, Contribution::frequency),
                measure("burst_rate", "1/s", people, Contribution::rate),
                measure(
                    "burst_rate_before",
                    "1/s",
                    people,
                    around(label, one -> one.rates()[Around.BEFORE])),
                measure(
                    "burst_rate_after",
                    "1/s",
                    people,
                    around(label, one -> one.rates()[Around.AFTER])),
                measure(
                    "burst_size",
                    unit,
                    people,
                    person -> person.person().unit().equals(unit) ? person.size() : Double.NaN),
                measure("latency", "s", people, around(label, Around::latency))),
            IntStream.range(0, 3)
                .mapToObj(
                    axis ->
                        measure(
                            "dipole_" + "xyz".charAt(axis),
                            "m",
                            people,
                            person ->
                                person.dipole() != null && person.dipole().isGood()
                                    ? person.dipole().position()[axis]
                                    : Double.NaN)))
        .filter(measure -> !measure.values().isEmpty())
        .toList();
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

  /** False also where there is no dipole to tell. */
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
