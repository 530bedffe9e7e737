package io.neurodrip.core.cohort;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.simd.Kernels;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns one atom from the signal that a group's members make of some of their bursts, as the
 * thesis does.
 */
final class Representative {
  /** The bursts that are wanted, from all people together. */
  static final int BURSTS = 256;

  /** λ, as a share of a typical burst. The signal has no noise from which λ could be set. */
  private static final double REG = 0.15;

  private Representative() {}

  /** {@code mean} gives the size and the polarity, and serves if there is nothing to learn from. */
  static Motif learn(Motif mean, List<Contribution> people, double sfreq) {
    List<Supplier<float[]>> signals =
        people.stream().flatMap(person -> signals(person, mean, sfreq)).toList();
    int channels = mean.u().length;
    int length = mean.v().length;
    if (signals.isEmpty()) {
      return mean;
    }
    Layout layout =
        new Layout(sfreq, IntStream.range(0, channels).mapToObj(Channel::unnamed).toList());
    double hop = DetectorSettings.DEFAULTS.hopSeconds();
    var learning = new LearningSettings(1, length / sfreq, false, List.of(), 0);
    var coding =
        new DetectorSettings(List.of(), true, null, null, REG, hop, MaskMethod.NONE, null, 0);
    Learner learner = new Learner(Map.of("", layout), learning, coding);
    Consumer<Block> teach = learner.begin(layout, List.of());
    for (int i = 0; i < BURSTS; i++) {
      float[] signal = signals.get((int) ((long) i * signals.size() / BURSTS)).get();
      teach.accept(new Block(2L * length * i, Double.NaN, channels, signal));
    }
    try {
      return Motif.of(learner.learn(false, share -> {}).dictionary().atoms(), 0);
    } catch (BadInputException nothingStandsOut) {
      return mean;
    }
  }

  /**
   * Each burst in the middle of two atom lengths, with the group's polarity. The person's median
   * one has a size of 1.
   */
  private static Stream<Supplier<float[]>> signals(Contribution person, Motif mean, double sfreq) {
    Map<Integer, Motif> atoms =
        person.atoms().stream().collect(Collectors.toMap(Motif::atom, atom -> atom));
    return person.examples().stream().map(burst -> () -> signal(burst, person, atoms, mean, sfreq));
  }

  private static float[] signal(
      Burst burst, Contribution person, Map<Integer, Motif> atoms, Motif mean, double sfreq) {
    int channels = mean.u().length;
    int length = mean.v().length;
    float[] signal = new float[2 * length * channels];
    Motif.Match match = mean.against(requireNonNull(atoms.get(burst.parts().get(0).atom())));
    int sign = match.spatialSign() * match.temporalSign();
    for (Activation part : burst.parts()) {
      Motif atom = requireNonNull(atoms.get(part.atom()));
      int delay = (int) Math.round((part.onset() - burst.onset()) * sfreq);
      int start = length + delay - atom.asAtoms().peak(0);
      double size =
          sign * part.amplitude() * person.person().heights()[part.atom()] / person.size();
      for (int t = Math.max(0, -start); t < Math.min(atom.v().length, 2 * length - start); t++) {
        float weight = (float) (size * atom.v()[t]);
        Kernels.best().addScaled(weight, atom.u(), 0, signal, (start + t) * channels, channels);
      }
    }
    return signal;
  }
}
