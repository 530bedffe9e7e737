package io.neurodrip.core.experiment;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;

/** The mean power, by frequency and time, that has passed a rhythm's filter around the stimuli. */
final class TimeFrequency {
  private static final double WINDOW_SECONDS = 0.5;
  private static final double STEP_HZ = 2;
  private static final double FIRST_HZ = 4;
  private static final double LAST_HZ = 44;

  /**
   * The brain's power falls with frequency. Muscle has about as much from here up as in the band.
   */
  private static final double MUSCLE_HZ = 34;

  private static final double MUSCLE_SHARE = 0.7;

  /** The windows that a span and its frequencies have. All the filters of that span share them. */
  record Windows(
      double from, double step, int count, double rate, double[] frequencies, Matrix waves) {
    static Windows of(PowerSpan of, double rate) {
      int frames = (int) (WINDOW_SECONDS * rate);
      double step = of.seconds() > 1 ? WINDOW_SECONDS / 2 : WINDOW_SECONDS / 4;
      double[] frequencies =
          DoubleStream.iterate(
                  FIRST_HZ, hz -> hz <= Math.min(LAST_HZ, rate / 2 - 1), hz -> hz + STEP_HZ)
              .toArray();
      return new Windows(
          WINDOW_SECONDS / 2 - of.seconds(),
          step,
          1 + (int) ((of.seconds() + of.span.to() - WINDOW_SECONDS) / step),
          rate,
          frequencies,
          Matrix.of(
              2 * frequencies.length,
              frames,
              (row, t) ->
                  Math.pow(Math.sin(Math.PI * (t + 0.5) / frames), 2)
                      * Math.cos(
                          2 * Math.PI * frequencies[row / 2] * t / rate + row % 2 * Math.PI / 2)));
    }

    double time(int window) {
      return from + window * step;
    }
  }

  private final Windows windows;

  /** By window and frequency; each trial adds shares that sum to its weight. */
  private final Matrix sums;

  TimeFrequency(Windows windows) {
    this.windows = windows;
    sums = new Matrix(windows.count, windows.frequencies.length);
  }

  /** Takes the filters' outputs over a whole trial. */
  void add(Matrix outputs, double weight) {
    int frames = windows.waves.columns;
    Matrix[] powers = new Matrix[windows.count];
    Arrays.setAll(
        powers,
        w ->
            windows
                .waves
                .times(
                    outputs.rows(
                        Math.min(outputs.rows - frames, (int) (w * windows.step * windows.rate)),
                        frames))
                .rowPowers());
    Matrix trial =
        Matrix.of(
            sums.rows,
            sums.columns,
            (w, f) -> powers[w].get(2 * f, 0) + powers[w].get(2 * f + 1, 0));
    double total = trial.dot(Matrix.of(sums.rows, sums.columns, (w, f) -> 1));
    sums.add(total > 0 ? weight / total : 0, trial);
  }

  /** By window, the mean of some frequencies. */
  private double[] course(DoublePredicate hz) {
    double[] course = new double[sums.rows];
    int count = 0;
    for (int f = 0; f < sums.columns; f++) {
      if (hz.test(windows.frequencies[f])) {
        count++;
        for (int w = 0; w < course.length; w++) {
          course[w] += sums.get(w, f);
        }
      }
    }
    for (int w = 0; w < course.length; w++) {
      course[w] /= count;
    }
    return course;
  }

  /** Over the windows up to a time. */
  private double mean(double[] course, double until) {
    double sum = 0;
    int count = 0;
    for (; count < course.length && windows.time(count) <= until; count++) {
      sum += course[count];
    }
    return sum / count;
  }

  boolean looksLikeMuscle(Band band) {
    return mean(course(hz -> hz >= MUSCLE_HZ), Double.POSITIVE_INFINITY)
        > MUSCLE_SHARE * mean(course(in(band)), Double.POSITIVE_INFINITY);
  }

  private static DoublePredicate in(Band band) {
    return hz -> hz >= band.low() && hz <= band.high();
  }

  private double[] changes(DoublePredicate hz) {
    double[] course = course(hz);
    double before = mean(course, -WINDOW_SECONDS / 2);
    Arrays.setAll(course, w -> course[w] / before - 1);
    return course;
  }

  Picture picture(Band band, double[] map) {
    return new Picture.Spectrogram(
        windows.from,
        windows.step,
        windows.frequencies,
        Arrays.stream(windows.frequencies)
            .mapToObj(one -> changes(hz -> hz == one))
            .toArray(double[][]::new),
        changes(in(band)),
        map.clone());
  }

  void transfer(StateTransfer state) {
    sums.transfer(state);
  }
}
