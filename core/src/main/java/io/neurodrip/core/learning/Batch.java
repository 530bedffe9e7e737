package io.neurodrip.core.learning;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.masking.ErrorHistory;
import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Windows of the training signal, coded and trimmed of their outliers. */
final class Batch {
  private static final int WINDOW_LENGTHS = 32;
  private static final double MIN_RATIO = 2;

  final Codebook book;
  private final Shapes shapes;
  private final List<CodedWindow> windows;

  /** Codes about so many atom lengths of the signal, in random windows that do not overlap. */
  Batch(Problem problem, List<float[]> atoms, double reg, int lengths, SplittableRandom random) {
    shapes = problem.shapes();
    book = shapes.codebook(atoms);
    TrainingSignal signal = problem.signal();
    int size = Math.min(signal.samples(), WINDOW_LENGTHS * shapes.length());
    int count = Math.max(1, Math.min(lengths / WINDOW_LENGTHS, signal.samples() / size));
    int[] slack = random.ints(count, 0, signal.samples() - count * size + 1).sorted().toArray();
    IntFunction<CodedWindow> code =
        i -> new CodedWindow(signal, slack[i] + i * size, size, shapes, atoms, book, reg);
    windows = problem.each(count).mapToObj(code).toList();
    double limit = limit(problem.coding());
    windows.forEach(window -> window.trim(limit));
  }

  private double limit(DetectorSettings coding) {
    double[] logs =
        windows.stream().flatMapToDouble(CodedWindow::errors).map(StrictMath::log).toArray();
    if (coding.mask() == MaskMethod.NONE || logs.length == 0) {
      return Double.POSITIVE_INFINITY;
    }
    double usual = StrictMath.exp(Quantiles.median(logs));
    double level = Objects.requireNonNullElse(coding.maskLevel(), coding.mask().defaultLevel());
    double raw = StrictMath.exp(coding.mask().threshold(logs, logs.length, level));
    return Math.max(MIN_RATIO * usual, Math.min(ErrorHistory.VIOLENT * usual, raw));
  }

  /** Adds the direction in which an atom lowers the loss fastest, Σ z R, times a factor. */
  void addDescent(int atom, double factor, float[] out) {
    for (CodedWindow window : windows) {
      for (CodedWindow.Code code : window.codesOf(atom)) {
        float weight = (float) (factor * code.value());
        int from = code.position() * shapes.channels();
        Kernels.best().addScaled(weight, window.residual.frames(), from, out, 0, out.length);
      }
    }
  }

  /** The energy of all that an atom adds to the signal. */
  double energy(int atom) {
    return overPairs(atom, shift -> book.autocorrelation(atom, shift));
  }

  /** About the largest curvature of the loss in an atom. */
  double curvature(int atom) {
    return overPairs(atom, shift -> 1 - (double) shift / shapes.length());
  }

  private double overPairs(int atom, IntToDoubleFunction weight) {
    double sum = 0;
    for (CodedWindow window : windows) {
      List<CodedWindow.Code> codes = window.codesOf(atom);
      for (int i = 0; i < codes.size(); i++) {
        CodedWindow.Code code = codes.get(i);
        for (int j = i; j < codes.size(); j++) {
          int shift = codes.get(j).position() - code.position();
          if (shift >= shapes.length()) {
            break;
          }
          sum +=
              (j == i ? 1.0 : 2.0)
                  * code.value()
                  * codes.get(j).value()
                  * weight.applyAsDouble(shift);
        }
      }
    }
    return sum;
  }

  /** Per window, the positions of an atom's large occurrences; small ones are mostly background. */
  List<double[]> occurrences(int atom) {
    List<List<double[]>> found =
        windows.stream().map(window -> runs(window.codesOf(atom))).toList();
    double[] sizes =
        found.stream().flatMap(List::stream).mapToDouble(occurrence -> occurrence[1]).toArray();
    double large = sizes.length == 0 ? 0 : Quantiles.select(sizes, sizes.length, 0.8) / 2;
    found.forEach(all -> all.removeIf(occurrence -> !(occurrence[1] >= large)));
    return found.stream().map(all -> all.stream().mapToDouble(one -> one[0]).toArray()).toList();
  }

  /** The position and the sum of each run of codes within a third of a length. */
  private List<double[]> runs(List<CodedWindow.Code> codes) {
    List<double[]> runs = new ArrayList<>();
    for (CodedWindow.Code code : codes) {
      if (runs.isEmpty()
          || code.position() - runs.get(runs.size() - 1)[0] > shapes.length() / 3.0) {
        runs.add(new double[] {code.position(), 0});
      }
      runs.get(runs.size() - 1)[1] += code.value();
    }
    return runs;
  }

  /** What the atoms leave, as one signal with its outliers blanked. */
  TrainingSignal residual() {
    TrainingSignal joined =
        TrainingSignal.joined(windows.stream().map(one -> one.residual).toList());
    joined.blankBad();
    return joined;
  }

  double leftEnergy() {
    double[] energy = residual().cumulativeEnergy();
    return energy[energy.length - 1];
  }
}
