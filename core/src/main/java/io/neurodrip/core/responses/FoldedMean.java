package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import java.util.ArrayList;
import java.util.List;

/** The mean of some folds of trials, with its error as their scatter shows it. */
final class FoldedMean {
  final Matrix mean;

  /** Each fold's share of the mean. */
  final double[] shares;

  /** Each fold less the mean, scaled so that their products add up to those of the mean's error. */
  final List<Matrix> errors = new ArrayList<>();

  /** Takes two folds or more, and what each of them shows. */
  FoldedMean(List<TrialSums> folds, List<Matrix> shown) {
    double total = folds.stream().mapToDouble(fold -> fold.weight).sum();
    shares = folds.stream().mapToDouble(fold -> fold.weight / total).toArray();
    mean = shown.get(0).scaled(0);
    for (int f = 0; f < shares.length; f++) {
      mean.add(shares[f], shown.get(f));
    }
    for (int f = 0; f < shares.length; f++) {
      errors.add(
          shown.get(f).scaled(1).add(-1, mean).scaled(Math.sqrt(shares[f] / (shares.length - 1))));
    }
  }

  /** The variance of an entry's error. */
  double noise() {
    return errors.stream().mapToDouble(error -> error.dot(error)).sum()
        / (mean.rows * mean.columns);
  }

  /** The products of the mean's columns with each other, less what its error adds to them. */
  Matrix products() {
    Matrix products = mean.transposed().times(mean);
    errors.forEach(error -> products.add(-1, error.transposed().times(error)));
    return products;
  }
}
