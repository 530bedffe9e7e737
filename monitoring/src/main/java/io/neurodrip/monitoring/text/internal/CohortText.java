package io.neurodrip.monitoring.text.internal;

import io.neurodrip.core.cohort.internal.CommonGroup;
import io.neurodrip.core.cohort.internal.CovariateTrend;
import io.neurodrip.core.cohort.internal.Population;
import io.neurodrip.core.cohort.internal.TaskChange;
import io.neurodrip.core.location.internal.Dipole;
import io.neurodrip.monitoring.text.Terminal;
import java.util.ArrayList;
import java.util.List;

/** A population's common groups and trends, in words and small tables. */
public final class CohortText {
  private CohortText() {}

  /** Of so many people who were listed. */
  public static String of(Population population, int listed) {
    return Terminal.format(
            "%d of %d people give %d groups of atoms. %d are common, and %d of those task-related.\n",
            population.people().size()
                - population.people().stream()
                    .filter(person -> population.leftOut().containsKey(person.id()))
                    .count(),
            listed,
            population.clustering().groups().size(),
            population.common().size(),
            population.common().stream().filter(CommonGroup::isTaskRelated).count())
        + groups(population)
        + trends(population);
  }

  private static String groups(Population population) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("group", "name", "people", "x, y, z (mm)", "goodness", "task")));
    for (int g = 0; g < population.common().size(); g++) {
      CommonGroup group = population.common().get(g);
      Dipole dipole = group.dipole();
      rows.add(
          List.of(
              Integer.toString(g),
              group.name(),
              Integer.toString(population.clustering().groups().get(g).people()),
              dipole != null && dipole.isGood() ? DipoleText.position(dipole) : "",
              dipole == null ? "" : Terminal.format("%.2f", dipole.goodness()),
              task(group)));
    }
    return rows.size() == 1
        ? ""
        : "\n"
            + Terminal.table(rows)
            + (population.common().stream().allMatch(group -> group.dipole() == null)
                ? "\nNo source is located, for want of sensors or of their positions; so no group is called focal.\n"
                : "");
  }

  private static String task(CommonGroup group) {
    return group.changes().stream()
        .filter(TaskChange::pauses)
        .findFirst()
        .map(
            change ->
                Terminal.format("%.0f%% less at %s", -100 * change.during(), change.label())
                    + (group.isTaskRelated()
                        ? ": task-related" + (change.rebounds() ? ", with a rebound" : "")
                        : group.isArtifact()
                            ? ", but an artifact"
                            : Double.isNaN(change.p())
                                ? ", in too few people to tell"
                                : !change.surelyPauses()
                                    ? ", which may be chance"
                                    : ", but not focal"))
        .orElse("");
  }

  private static String trends(Population population) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "group",
                    "measure",
                    "against",
                    "slope (95% interval)",
                    "model",
                    "corrected p")));
    population.trends().stream()
        .filter(CovariateTrend::isFound)
        .forEach(
            trend ->
                rows.add(
                    List.of(
                        Integer.toString(trend.group()),
                        trend.measure(),
                        trend.covariate(),
                        Terminal.format(
                            "%.3g (%.3g to %.3g)",
                            trend.fit().slope(),
                            trend.fit().interval().low(),
                            trend.fit().interval().high()),
                        trend.fit().isQuadratic() ? "quadratic" : "linear",
                        Terminal.format("%.2g", trend.corrected()))));
    return population.trends().isEmpty()
        ? "\nNo trend could be tested: that takes a numeric column, and 8 people in a group.\n"
        : Terminal.format(
                "\n%d of %d trends hold after the correction for their number.\n",
                rows.size() - 1, population.trends().size())
            + (rows.size() == 1 ? "" : "\n" + Terminal.table(rows));
  }
}
