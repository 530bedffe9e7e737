package io.neurodrip.core.learning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Seed;
import io.neurodrip.core.simd.Kernels;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** An atom made from the strongest part of a label's stimulus-locked average. */
record SeededAtom(float[] atom, String label, List<Double> onsets) {
  private static final int MIN_STIMULI = 5;

  static SeededAtom of(TrainingSignal signal, Shapes shapes, String label, double sfreq) {
    int length = shapes.length();
    int reach = (int) (Seed.REACH_SECONDS * sfreq);
    List<TrainingSignal.Marker> usable =
        signal.markers().stream()
            .filter(
                marker ->
                    marker.stimulus().label().equals(label)
                        && signal.isGood(marker.frame() - length / 2, reach + length))
            .toList();
    if (usable.size() < MIN_STIMULI) {
      throw new BadInputException(
          "--seed-atoms needs at least "
              + MIN_STIMULI
              + " stimuli "
              + label
              + " in clean signal, but there are "
              + usable.size());
    }
    TrainingSignal sum =
        new TrainingSignal(
            new float[(reach + length) * signal.channels()],
            signal.channels(),
            new BitSet(),
            List.of());
    usable.forEach(
        marker ->
            Kernels.best()
                .addScaled(
                    1f,
                    signal.frames(),
                    (marker.frame() - length / 2) * signal.channels(),
                    sum.frames(),
                    0,
                    sum.frames().length));
    double[] energy = sum.cumulativeEnergy();
    int best =
        IntStream.rangeClosed(0, reach)
            .boxed()
            .max(Comparator.comparingDouble(at -> energy[at + length] - energy[at]))
            .orElseThrow();
    int centred = Math.max(0, Math.min(reach, best + shapes.offCentre(sum.patch(best, length))));
    return new SeededAtom(
        shapes.project(sum.patch(centred, length)),
        label,
        usable.stream().map(marker -> marker.stimulus().onset()).sorted().toList());
  }
}
