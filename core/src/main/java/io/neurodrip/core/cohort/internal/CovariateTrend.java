package io.neurodrip.core.cohort.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * How one measure of one group goes with one covariate.
 *
 * @param corrected its p, times the number of trends that were tested
 */
public record CovariateTrend(
    int group, String measure, String covariate, Regression fit, double corrected) {
  /** Every measure of each group against every covariate, which is given by people's ids. */
  public static List<CovariateTrend> all(
      List<List<Measure>> groups, Map<String, Map<String, Double>> covariates) {
    List<CovariateTrend> trends = new ArrayList<>();
    for (int g = 0; g < groups.size(); g++) {
      int group = g;
      for (Measure measure : groups.get(g)) {
        covariates.forEach(
            (name, values) ->
                Regression.of(
                        measure.values().keySet().stream()
                            .mapToDouble(id -> values.getOrDefault(id, Double.NaN))
                            .toArray(),
                        measure.values().values().stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray())
                    .ifPresent(
                        fit ->
                            trends.add(
                                new CovariateTrend(group, measure.name(), name, fit, Double.NaN))));
      }
    }
    return trends.stream()
        .map(
            one ->
                new CovariateTrend(
                    one.group,
                    one.measure,
                    one.covariate,
                    one.fit,
                    Math.min(1, trends.size() * one.fit.p())))
        .toList();
  }

  public boolean isFound() {
    return corrected < CohortSettings.LEVEL;
  }
}
