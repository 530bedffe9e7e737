package io.neurodrip.benchmarks;

import io.jhdf.HdfFile;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One person's real motor potentials, laid end to end with their own quiet EMG between them. */
final class MotorSweeps {
  static final List<String> PEOPLE = List.of("S1", "S2", "S3", "S4", "S6");
  static final int STRONG = 15;
  static final double SPACING_SECONDS = 15;

  private static final int WEAK = 5;
  private static final int RATE = 10_000;
  private static final double PULSE_SECONDS = 0.1;

  private MotorSweeps() {}

  /** The sweeps of the strongest intensity, and then some of the weakest, which evoke nothing. */
  static Signal of(String person) {
    double[][][] stored;
    try (HdfFile file =
        new HdfFile(ReferenceData.path("labelled/motor-potentials/" + person + ".mat"))) {
      stored = (double[][][]) file.getDatasetByPath("mep").getData();
    }
    List<double[]> sweeps =
        Stream.concat(
                sweeps(stored, stored[0][0].length - 1).limit(STRONG),
                sweeps(stored, 0).limit(WEAK))
            .toList();
    List<double[]> quiet = sweeps(stored, 0).toList();
    int spacing = (int) (SPACING_SECONDS * RATE);
    float[] values = new float[(sweeps.size() + 1) * spacing];
    for (int t = 0; t < values.length; t++) {
      // The second halves of the weakest sweeps hold no potential.
      values[t] = (float) quiet.get(t / (RATE / 2) % quiet.size())[RATE / 2 + t % (RATE / 2)];
    }
    List<Stimulus> stimuli = new ArrayList<>();
    for (int i = 0; i < sweeps.size(); i++) {
      for (int t = 0; t < RATE; t++) {
        values[(i + 1) * spacing + t] = (float) sweeps.get(i)[t];
      }
      stimuli.add(new Stimulus((i + 1) * SPACING_SECONDS + PULSE_SECONDS, "motor"));
    }
    return new Signal(
        new Layout(RATE, List.of(new Channel("FDI", ChannelType.EMG, "mV"))), values, stimuli);
  }

  /** The sweeps that were recorded at one intensity. A sweep of zeros is missing, and left out. */
  private static Stream<double[]> sweeps(double[][][] stored, int intensity) {
    return Arrays.stream(stored)
        .map(sweep -> Arrays.stream(sweep).mapToDouble(sample -> sample[intensity]).toArray())
        .filter(sweep -> Arrays.stream(sweep).anyMatch(value -> value != 0));
  }
}
