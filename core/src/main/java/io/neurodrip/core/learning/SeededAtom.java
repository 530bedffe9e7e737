package io.neurodrip.core.learning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Seed;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.statistics.Ranks;
import java.util.BitSet;
import java.util.List;

/** An atom made from the strongest part of a label's stimulus-locked average. */
record SeededAtom(float[] atom, String label, List<Double> onsets) {
  private static final int MIN_STIMULI = 5;

  /** One for each label that the settings name. */
  static List<SeededAtom> all(Problem problem, LearningSettings learning, double sfreq) {
    return learning.seeded().stream()
        .map(label -> of(problem.signal(), problem.shapes(), label, sfreq))
        .toList();
  }

  private static SeededAtom of(TrainingSignal signal, Shapes shapes, String label, double sfreq) {
    int length = shapes.length();
    int reach = (int) (Seed.REACH_SECONDS * sfreq);
    List<TrainingSignal.Marker> usable =
        signal.markers().stream()
            .filter(marker -> marker.stimulus().label().equals(label))
            .filter(marker -> signal.isGood(marker.frame() - length / 2, reach + length))
            .toList();
    if (usable.size() < MIN_STIMULI) {
      throw new BadInputException(
          "--seed-atoms needs at least %s stimuli %s in clean signal, but there are %s"
              .formatted(MIN_STIMULI, label, usable.size()));
    }
    float[] frames = new float[(reach + length) * signal.channels()];
    for (TrainingSignal.Marker marker : usable) {
      int from = (marker.frame() - length / 2) * signal.channels();
      Kernels.best().addScaled(1f, signal.frames(), from, frames, 0, frames.length);
    }
    TrainingSignal sum = new TrainingSignal(frames, signal.channels(), new BitSet());
    double[] energy = sum.cumulativeEnergy();
    int best = Ranks.largest(0, reach + 1, at -> energy[at + length] - energy[at]);
    int centred = Math.max(0, Math.min(reach, best + shapes.offCentre(sum.patch(best, length))));
    return new SeededAtom(
        shapes.project(sum.patch(centred, length)),
        label,
        usable.stream().map(marker -> marker.stimulus().onset()).sorted().toList());
  }
}
