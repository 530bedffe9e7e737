package io.neurodrip.benchmarks;

import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.statistics.Quantiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A real operation with a response planted in it, from two minutes after the patient is asleep
 * until 80% of the recording. The stimuli go on to its end.
 *
 * @param stop when the response ends
 */
record PlantedOperation(Signal signal, double stop) {
  static final String LABEL = "tone";
  static final List<Integer> CASES = List.of(1, 2, 5, 8, 12, 14, 20, 21, 23);

  /** What becomes of the response before it stops. */
  enum Course {
    STEADY,

    /** It is absent in each second of cautery or of the monitor's self-test. */
    ABSENT_IN_FAULTS,

    /** It fades to nothing over the last 30 minutes. */
    FADING
  }

  static final double FADE_SECONDS = 1800;

  static PlantedOperation of(int number, Course course, long seed) {
    Signal real = Signal.real("operations/case" + number + ".edf");
    SplittableRandom random = new SplittableRandom(seed * 100 + number);
    double sfreq = real.layout().sfreq();
    double microvolt = 1e-6 / Unit.parse(real.layout().channels().get(0).unit()).factor();
    double stop = 0.8 * real.duration();
    float[] values = real.values().clone();
    List<Stimulus> stimuli = new ArrayList<>();
    double[] roughness = roughness(real);
    double usual = Quantiles.median(roughness.clone());
    for (double onset = asleep(number) + 120;
        onset < real.duration() - 2;
        onset += random.nextDouble(1.1, 1.25)) {
      stimuli.add(new Stimulus(onset, LABEL));
      double rough = roughness[(int) (onset + 0.15)] / usual;
      double size =
          (1 + 0.2 * random.nextGaussian())
              * switch (course) {
                case STEADY -> 1;
                case ABSENT_IN_FAULTS -> rough > 16 || rough < 1.0 / 50 ? 0 : 1;
                case FADING -> Math.min(1, (stop - onset) / FADE_SECONDS);
              };
      double start = onset + 0.005 * random.nextGaussian();
      for (int t = (int) (onset * sfreq); onset < stop && t < (onset + 0.5) * sfreq; t++) {
        double time = t / sfreq - start;
        values[t] +=
            (float)
                (size
                    * microvolt
                    * (7 * bell((time - 0.19) / 0.03) - 10 * bell((time - 0.11) / 0.018)));
      }
    }
    return new PlantedOperation(new Signal(real.layout(), values, stimuli), stop);
  }

  static double bell(double x) {
    return Math.exp(-x * x / 2);
  }

  /** The mean squared change between samples, in each second. */
  private static double[] roughness(Signal signal) {
    double[] sums = new double[(int) signal.duration() + 1];
    for (int t = 1; t < signal.samples(); t++) {
      sums[(int) (t / signal.layout().sfreq())] +=
          Math.pow(signal.values()[t] - signal.values()[t - 1], 2);
    }
    return sums;
  }

  /** When the bedside monitor's index first falls under 60. */
  private static double asleep(int number) {
    return index(number).stream().filter(row -> row[1] < 60).findFirst().orElseThrow()[0];
  }

  /** The bedside monitor's index, as rows of a time and a value. */
  static List<double[]> index(int number) {
    try (Stream<String> lines =
        Files.lines(ReferenceData.path("recordings/operations/case" + number + "-bis.tsv"))) {
      return lines
          .skip(1)
          .map(line -> line.split("\t", -1))
          .filter(cells -> cells[1].matches("[1-9]\\d*"))
          .map(cells -> new double[] {Double.parseDouble(cells[0]), Double.parseDouble(cells[1])})
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
