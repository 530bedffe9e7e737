package io.neurodrip.core.cohort;

import io.neurodrip.core.statistics.Interval;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.apiguardian.api.API;

/**
 * A line through one value per person, or a parabola where the thesis would choose one.
 *
 * @param slope the line's, even where the parabola is chosen
 * @param curve the chosen model's coefficients of 1, x and perhaps x², where x is counted from
 *     {@code centre}
 * @param p that there is no trend at all, allowing for the choice between the two
 */
@API(status = API.Status.INTERNAL)
public record Regression(
    int people, double slope, Interval interval, double centre, double[] curve, double p) {
  private static final int MIN_PEOPLE = 8;

  /** The parabola is chosen if the F statistic of its quadratic term is over this. */
  private static final double CURVED = 6.635;

  /**
   * A polynomial's coefficients, and the standard error of the last, in units of the covariate's
   * deviation.
   */
  private record Fit(
      double[] coefficients, double plainError, double robustError, TDistribution t) {
    double last() {
      return coefficients[coefficients.length - 1];
    }

    /**
     * The usual error holds for even scatter, and HC3 for uneven scatter and for outliers at the
     * ends.
     */
    double error() {
      return Math.max(plainError, robustError);
    }

    double p() {
      return 2 * t.cumulativeProbability(-Math.abs(last()) / Math.max(error(), Double.MIN_NORMAL));
    }
  }

  /**
   * Leaves out people who lack either value. Empty if too few remain, or one of the two never
   * varies.
   */
  public static Optional<Regression> of(double[] covariate, double[] measure) {
    int[] known =
        IntStream.range(0, covariate.length)
            .filter(i -> Double.isFinite(covariate[i] + measure[i]))
            .toArray();
    double[] x = Arrays.stream(known).mapToDouble(i -> covariate[i]).toArray();
    double[] y = Arrays.stream(known).mapToDouble(i -> measure[i]).toArray();
    long distinct = Arrays.stream(x).distinct().count();
    if (known.length < MIN_PEOPLE || distinct < 2 || Arrays.stream(y).distinct().count() < 2) {
      return Optional.empty();
    }
    double centre = StatUtils.mean(x);
    double spread = Math.sqrt(StatUtils.variance(x));
    double[] standard = Arrays.stream(x).map(value -> (value - centre) / spread).toArray();
    Fit line = fit(standard, y, 1);
    Fit parabola = distinct > 2 ? fit(standard, y, 2) : line;
    Fit chosen = Math.pow(parabola.last() / parabola.plainError, 2) > CURVED ? parabola : line;
    double reach = line.t.inverseCumulativeProbability(0.975) * line.error();
    Interval interval =
        new Interval(line.last() - reach, line.last() + reach).map(end -> end / spread);
    double[] curve = new double[chosen.coefficients.length];
    Arrays.setAll(curve, k -> chosen.coefficients[k] / Math.pow(spread, k));
    double p = Math.min(1, 2 * Math.min(line.p(), chosen.p()));
    return Optional.of(
        new Regression(known.length, line.last() / spread, interval, centre, curve, p));
  }

  private static Fit fit(double[] x, double[] y, int degree) {
    RealMatrix design = MatrixUtils.createRealMatrix(x.length, degree + 1);
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k <= degree; k++) {
        design.setEntry(i, k, Math.pow(x[i], k));
      }
    }
    RealMatrix solver = new SingularValueDecomposition(design).getSolver().getInverse();
    double[] coefficients = solver.operate(y);
    double[] fitted = design.operate(coefficients);
    double squares = 0;
    double weights = 0;
    double robust = 0;
    for (int i = 0; i < y.length; i++) {
      double weight = solver.getEntry(degree, i);
      double leverage = design.getRowVector(i).dotProduct(solver.getColumnVector(i));
      squares += Math.pow(y[i] - fitted[i], 2);
      weights += weight * weight;
      robust += Math.pow(weight * (y[i] - fitted[i]) / Math.max(1e-9, 1 - leverage), 2);
    }
    int freedom = y.length - degree - 1;
    double plainError = Math.sqrt(squares / freedom * weights);
    return new Fit(coefficients, plainError, Math.sqrt(robust), new TDistribution(null, freedom));
  }

  public boolean isQuadratic() {
    return curve.length > 2;
  }
}
