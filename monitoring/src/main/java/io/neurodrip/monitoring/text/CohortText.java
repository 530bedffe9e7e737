package io.neurodrip.monitoring.text;

import io.neurodrip.core.cohort.CommonGroup;
import io.neurodrip.core.cohort.CovariateTrend;
import io.neurodrip.core.cohort.Population;
import io.neurodrip.core.cohort.Regression;
import io.neurodrip.core.cohort.TaskChange;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.statistics.Interval;
import java.util.Optional;
import org.apiguardian.api.API;

/** A population's common groups and trends, in words and small tables. */
@API(status = API.Status.INTERNAL)
public final class CohortText {
  private CohortText() {}

  /** Describes a population that was made from {@code listed} people, some perhaps left out. */
  public static String of(Population population, int listed) {
    long used =
        population.people().stream()
            .filter(one -> !population.leftOut().containsKey(one.id()))
            .count();
    return Terminal.format(
            "%d of %d people give %d groups of atoms. %d are common, and %d of those task-related.\n",
            used,
            listed,
            population.clustering().groups().size(),
            population.common().size(),
            population.common().stream().filter(CommonGroup::isTaskRelated).count())
        + groups(population)
        + trends(population);
  }

  private static String groups(Population population) {
    Table table = new Table("group", "name", "people", "x, y, z (mm)", "goodness", "task");
    for (int g = 0; g < population.common().size(); g++) {
      CommonGroup group = population.common().get(g);
      Dipole dipole = group.dipole();
      int people = population.clustering().groups().get(g).people();
      String position = dipole != null && dipole.isGood() ? DipoleText.position(dipole) : "";
      String goodness = dipole == null ? "" : Terminal.format("%.2f", dipole.goodness());
      Optional<TaskChange> pause = group.changes().stream().filter(TaskChange::pauses).findFirst();
      String task = pause.map(change -> task(group, change)).orElse("");
      table.add(g, group.name(), people, position, goodness, task);
    }
    String remark =
        population.common().stream().allMatch(group -> group.dipole() == null)
            ? "\nNo source is located, for want of sensors or of their positions; so no group is called focal.\n"
            : "";
    return table.size() == 0 ? "" : "\n" + table.text() + remark;
  }

  private static String task(CommonGroup group, TaskChange change) {
    String pause = Terminal.format("%.0f%% less at %s", -100 * change.during(), change.label());
    if (group.isTaskRelated()) {
      return pause + ": task-related" + (change.rebounds() ? ", with a rebound" : "");
    } else if (group.isArtifact()) {
      return pause + ", but an artifact";
    } else if (Double.isNaN(change.p())) {
      return pause + ", in too few people to tell";
    }
    return pause + (change.surelyPauses() ? ", but not focal" : ", which may be chance");
  }

  private static String trends(Population population) {
    Table table =
        new Table("group", "measure", "against", "slope (95% interval)", "model", "corrected p");
    for (CovariateTrend trend :
        population.trends().stream().filter(CovariateTrend::isFound).toList()) {
      Regression fit = trend.fit();
      Interval ends = fit.interval();
      String slope = Terminal.format("%.3g (%.3g to %.3g)", fit.slope(), ends.low(), ends.high());
      String model = fit.isQuadratic() ? "quadratic" : "linear";
      String p = Terminal.format("%.2g", trend.corrected());
      table.add(trend.group(), trend.measure(), trend.covariate(), slope, model, p);
    }
    int tested = population.trends().size();
    return tested == 0
        ? "\nNo trend could be tested: that takes a numeric column, and 8 people in a group.\n"
        : "\n%s of %s trends hold after the correction for their number.\n%s"
            .formatted(table.size(), tested, table.size() == 0 ? "" : "\n" + table.text());
  }
}
