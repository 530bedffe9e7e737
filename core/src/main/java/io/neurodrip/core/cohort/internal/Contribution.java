package io.neurodrip.core.cohort.internal;

import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.internal.Dipole;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All of one person's atoms in one group, as one observation. They count by the energy of their
 * activations.
 *
 * @param name that of the atom with the most
 * @param dipole null if the person's sensors allow none
 * @param size the median burst's
 * @param examples some of the bursts, for the group's representative
 */
record Contribution(
    Member person,
    List<Motif> atoms,
    String name,
    double frequency,
    double rate,
    double size,
    @Nullable Dipole dipole,
    Map<String, Around> labels,
    List<Burst> examples) {
  /** A label with fewer stimuli tells nothing of a person. */
  private static final int MIN_STIMULI = 5;

  /** Empty if the atoms never occur. {@code sfreq} is their rate. */
  static Optional<Contribution> of(
      Member person,
      List<Motif> atoms,
      double sfreq,
      Coded coded,
      CohortSettings settings,
      int examples) {
    ObservedTime observed = new ObservedTime(0, coded.duration(), coded.masks());
    Set<Integer> wanted = atoms.stream().map(Motif::atom).collect(Collectors.toSet());
    List<Activation> found =
        coded.activations().stream()
            .filter(one -> wanted.contains(one.atom()) && observed.contains(one.onset()))
            .toList();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    double[] energies = new double[person.heights().length];
    found.forEach(one -> energies[one.atom()] += one.amplitude() * one.amplitude());
    double total = Arrays.stream(energies).sum();
    double[] shares = atoms.stream().mapToDouble(atom -> energies[atom.atom()] / total).toArray();
    double frequency =
        IntStream.range(0, shares.length)
            .mapToDouble(i -> shares[i] * AtomNames.peakFrequency(atoms.get(i).v(), sfreq))
            .sum();
    List<Burst> bursts = Burst.of(found, person.heights(), frequency);
    double multiplicity = Burst.multiplicity(bursts, frequency, observed.total());
    Motif leading =
        Collections.max(atoms, Comparator.comparingDouble(atom -> energies[atom.atom()]));
    Map<String, Around> labels = new TreeMap<>();
    stimuli(coded, settings)
        .forEach(
            (label, onsets) ->
                Around.of(bursts, multiplicity, onsets, observed, settings)
                    .ifPresent(around -> labels.put(label, around)));
    int kept = Math.min(examples, bursts.size());
    return Optional.of(
        new Contribution(
            person,
            atoms,
            AtomNames.revised(
                person.dictionary().names().get(leading.atom()),
                leading,
                sfreq,
                bursts.stream().mapToDouble(Burst::onset).toArray()),
            frequency,
            multiplicity * bursts.size() / observed.total(),
            Quantiles.median(bursts.stream().mapToDouble(Burst::size).toArray()),
            person.dipoles().isEmpty()
                ? null
                : Dipole.mean(
                    atoms.stream().map(atom -> person.dipoles().get(atom.atom())).toList(), shares),
            labels,
            IntStream.range(0, kept)
                .mapToObj(i -> bursts.get((2 * i + 1) * bursts.size() / (2 * kept)))
                .toList()));
  }

  /** The ascending onsets of the wanted labels, or of the most frequent ones. */
  private static Map<String, double[]> stimuli(Coded coded, CohortSettings settings) {
    return coded.stimuli().stream()
        .filter(
            stimulus ->
                settings.drivers().isEmpty() || settings.drivers().contains(stimulus.label()))
        .collect(
            Collectors.groupingBy(
                Stimulus::label,
                TreeMap::new,
                Collectors.mapping(Stimulus::onset, Collectors.toSet())))
        .entrySet()
        .stream()
        .filter(label -> label.getValue().size() >= MIN_STIMULI)
        .sorted(Comparator.comparingInt(label -> -label.getValue().size()))
        .limit(Stimuli.MAX_LABELS)
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                label ->
                    label.getValue().stream().mapToDouble(Double::doubleValue).sorted().toArray()));
  }
}
