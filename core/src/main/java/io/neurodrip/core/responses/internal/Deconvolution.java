package io.neurodrip.core.responses.internal;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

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
    Matrix.Entries overlaps =
        (r, c) ->
            means
                .get(r / length)
                .neighbours
                .at(means.get(c / length).label, r % length - c % length);
    DMatrixRMaj system =
        Matrix.of(
                size,
                size,
                (r, c) ->
                    overlaps.at(r, c)
                        + (r == c
                            ? 1 + RIDGE * Math.pow(10, (double) (r % length) / length - 1)
                            : 0))
            .inDoubles();
    if ((means.size() == 1 && first.neighbours.total(first.label) == 0)
        || !CommonOps_DDRM.invert(system)) {
      own = first.span;

      return;
    }
    Matrix responses =
        Matrix.of(system)
            .times(
                Matrix.of(
                    size,
                    first.span.columns,
                    (r, c) -> means.get(r / length).span.get(r % length, c)));
    own = responses.rows(0, length);

    for (int from = length; from < size; from += length) {
      int column = from;
      others.add(
          Matrix.of(length, length, (r, c) -> overlaps.at(r, column + c))
              .times(responses.rows(from, length)));
    }
  }
}
