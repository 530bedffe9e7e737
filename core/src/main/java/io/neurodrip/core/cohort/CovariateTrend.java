package io.neurodrip.core.cohort;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * How one measure of one group goes with one covariate.
 *
 * @param corrected its p, times the number of trends that were tested
 */
@API(status = API.Status.INTERNAL)
public record CovariateTrend(
    int group, String measure, String covariate, Regression fit, double corrected) {
  /** Every measure of each group against every covariate, which is given by people's ids. */
  public static List<CovariateTrend> all(
      List<List<Measure>> groups, Map<String, Map<String, Double>> covariates) {
    List<CovariateTrend> trends = new ArrayList<>();
    for (int g = 0; g < groups.size(); g++) {
      for (Measure measure : groups.get(g)) {
        double[] y = measure.values().values().stream().mapToDouble(Double::doubleValue).toArray();
        for (Map.Entry<String, Map<String, Double>> covariate : covariates.entrySet()) {
          double[] x =
              measure.values().keySet().stream()
                  .mapToDouble(id -> covariate.getValue().getOrDefault(id, Double.NaN))
                  .toArray();
          Regression fit = Regression.of(x, y).orElse(null);
          if (fit != null) {
            trends.add(new CovariateTrend(g, measure.name(), covariate.getKey(), fit, Double.NaN));
          }
        }
      }
    }
    return trends.stream().map(trend -> trend.among(trends.size())).toList();
  }

  /** This trend, with Bonferroni's correction for so many tests. */
  private CovariateTrend among(int tests) {
    return new CovariateTrend(group, measure, covariate, fit, Math.min(1, tests * fit.p()));
  }

  public boolean isFound() {
    return corrected < CohortSettings.LEVEL;
  }
}
