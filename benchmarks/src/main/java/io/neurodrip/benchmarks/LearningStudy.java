package io.neurodrip.benchmarks;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.simulation.PlantedSignal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** How well and how fast dictionaries are learned. */
final class LearningStudy {
  private static final int DRAWS = 20;

  private LearningStudy() {}

  static void print(Tables tables) throws IOException {
    tables.head("planted atoms, " + DRAWS + " draws", "median recovery", "worst");
    printRecovery(
        tables,
        "least squares",
        new LearningSettings(4, 0.96, false, List.of(), 0),
        DetectorSettings.DEFAULTS.withRaw());
    // One planted atom has a mean, which a high-pass would take from it.
    printRecovery(
        tables,
        "whitened",
        new LearningSettings(null, 0.96, false, List.of(), 0, true),
        DetectorSettings.DEFAULTS.withBand(Conditioning.ALL));
    CodingCase eeg = CodingCase.load("eeg");
    DetectorSettings same =
        new DetectorSettings(
            List.of(), true, null, null, eeg.reg(), 0.04, MaskMethod.NONE, null, 0.1);
    tables.head("12 atoms on the EEG case", "gain, against the given dictionary's", "seconds");
    for (int run = 0; run < 3; run++) {
      long began = System.nanoTime();
      Dictionary learned =
          learn(
              eeg.layout(), eeg.signal(), new LearningSettings(12, 0.5, false, List.of(), 0), same);
      double seconds = (double) (System.nanoTime() - began) / 1e9;
      tables.row(
          "run %d|%.1f%%|%.2f",
          run + 1, 100 * (1 - eeg.gap(new Codebook(learned.atoms(), Kernels.best()), 32)), seconds);
    }
  }

  private static void printRecovery(
      Tables tables, String method, LearningSettings learning, DetectorSettings coding) {
    for (double dirty : new double[] {0, 0.1}) {
      double[] scores =
          LongStream.range(0, DRAWS)
              .mapToObj(seed -> PlantedSignal.draw(100 + seed, dirty))
              .mapToDouble(
                  planted ->
                      PlantedSignal.recovery(
                          planted.truth(),
                          learn(planted.layout(), planted.signal(), learning, coding).atoms()))
              .sorted()
              .toArray();
      tables.row(
          "%s, %s|%.4f|%.4f",
          method, dirty == 0 ? "clean" : "a tenth under artifacts", scores[DRAWS / 2], scores[0]);
    }
  }

  private static Dictionary learn(
      Layout layout, Block signal, LearningSettings learning, DetectorSettings coding) {
    Learner learner = new Learner(Map.of("study", layout), learning, coding);
    learner.begin(layout, List.of()).accept(signal);
    return learner.learn(false, share -> {}).dictionary();
  }
}
