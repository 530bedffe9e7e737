package io.neurodrip.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.util.Collection;
import java.util.List;

/**
 * What the job has found in one recording.
 *
 * @param dictionary as it was at the end
 * @param gained the onsets at which the dictionary gained its last atoms
 * @param alerts those that were raised, in order
 */
record Outcome(
    List<Activation> activations,
    List<Mask> masks,
    Dictionary dictionary,
    List<Double> gained,
    List<JsonNode> alerts) {
  int atoms() {
    return dictionary.atoms().count();
  }

  /** The ascending onsets of some atoms. */
  double[] onsets(Collection<Integer> atoms) {
    return activations.stream()
        .filter(one -> atoms.contains(one.atom()))
        .mapToDouble(Activation::onset)
        .sorted()
        .toArray();
  }

  /** The fit of the whole recording, as the summary of {@code run} has it. */
  Intensities fit(Signal signal, FitSettings settings) {
    Stimuli stimuli = new Stimuli(List.of());
    signal.stimuli().forEach(stimuli::add);
    return new IntensityFit(new ObservedTime(0, signal.duration(), masks), stimuli.all(), settings)
        .fit(activations, legend());
  }

  Legend legend() {
    return AtomNames.legend(dictionary).withGained(gained);
  }
}
