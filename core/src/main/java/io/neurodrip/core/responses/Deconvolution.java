package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import java.util.ArrayList;
import java.util.List;

/**
 * Splits a label's mean trial into its own response and those to the stimuli around it.
 *
 * <p>Each label's mean is the sum of all responses, each at the lags at which its stimuli came.
 * Those equations are solved together. Stimuli on a fixed beat leave part of them open, and of the
 * answers that fit, the one with the earliest responses is taken.
 */
final class Deconvolution {
  /** The penalty on a response at the end of the span; it is a tenth of that at the start. */
  private static final double RIDGE = 0.1;

  /** A label with its mean over the span. */
  record Mean(String label, Matrix span, Neighbours neighbours) {}

  /** The first label's own response. */
  final Matrix own;

  /** What each of the other labels adds to its mean. */
  final List<Matrix> others = new ArrayList<>();

  Deconvolution(List<Mean> means) {
    Mean first = means.get(0);
    int length = first.span.rows;
    int size = means.size() * length;
    if (means.size() == 1 && first.neighbours.total(first.label) == 0) {
      own = first.span;
      return;
    }
    double[][][] lags = new double[means.size()][means.size()][2 * length];
    for (int i = 0; i < means.size(); i++) {
      for (int j = 0; j < means.size(); j++) {
        for (int lag = -length; lag < length; lag++) {
          lags[i][j][length + lag] = means.get(i).neighbours.at(means.get(j).label, lag);
        }
      }
    }
    Matrix.Entries overlaps =
        (r, c) -> lags[r / length][c / length][length + r % length - c % length];
    Matrix equations = Matrix.of(size, size, overlaps);
    for (int r = 0; r < size; r++) {
      equations.add(r, r, 1 + RIDGE * Math.pow(10, (double) (r % length) / length - 1));
    }
    Matrix responses =
        equations.solve(Matrix.stacked(means.stream().map(Mean::span).toList())).orElse(first.span);
    own = responses.rows(0, length);

    for (int from = length; from < responses.rows; from += length) {
      int column = from;
      others.add(
          Matrix.of(length, length, (r, c) -> overlaps.at(r, column + c))
              .times(responses.rows(from, length)));
    }
  }
}
