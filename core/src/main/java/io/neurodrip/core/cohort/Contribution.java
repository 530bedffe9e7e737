package io.neurodrip.core.cohort;

import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** Measures some of a person's atoms; empty if they never occur. {@code sfreq} is their rate. */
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
    for (Map.Entry<String, double[]> label : stimuli(coded, settings).entrySet()) {
      Around.of(bursts, multiplicity, label.getValue(), observed, settings)
          .ifPresent(around -> labels.put(label.getKey(), around));
    }
    int kept = Math.min(examples, bursts.size());
    List<Burst> some =
        IntStream.range(0, kept)
            .mapToObj(i -> bursts.get((2 * i + 1) * bursts.size() / (2 * kept)))
            .toList();
    double[] onsets = bursts.stream().mapToDouble(Burst::onset).toArray();
    String name =
        AtomNames.revised(person.dictionary().names().get(leading.atom()), leading, sfreq, onsets);
    double rate = multiplicity * bursts.size() / observed.total();
    double size = Quantiles.median(bursts.stream().mapToDouble(Burst::size).toArray());
    Stream<Dipole> own = atoms.stream().map(atom -> person.dipoles().get(atom.atom()));
    Dipole dipole = person.dipoles().isEmpty() ? null : Dipole.mean(own.toList(), shares);
    return Optional.of(
        new Contribution(person, atoms, name, frequency, rate, size, dipole, labels, some));
  }

  /** The ascending onsets of the wanted labels, or of the most frequent ones. */
  private static Map<String, double[]> stimuli(Coded coded, CohortSettings settings) {
    Map<String, SortedSet<Double>> onsets = new TreeMap<>();
    for (Stimulus stimulus : coded.stimuli()) {
      String label = Tags.resolve(settings.drivers(), stimulus.label());
      if (settings.drivers().isEmpty() || settings.drivers().contains(label)) {
        onsets.computeIfAbsent(label, key -> new TreeSet<>()).add(stimulus.onset());
      }
    }
    Map<String, double[]> kept = new HashMap<>();
    onsets.entrySet().stream()
        .filter(label -> label.getValue().size() >= MIN_STIMULI)
        .sorted(Comparator.comparingInt(label -> -label.getValue().size()))
        .limit(Stimuli.MAX_LABELS)
        .forEach(
            one -> kept.put(one.getKey(), one.getValue().stream().mapToDouble(t -> t).toArray()));
    return kept;
  }
}
