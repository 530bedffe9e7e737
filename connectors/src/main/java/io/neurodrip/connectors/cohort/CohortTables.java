package io.neurodrip.connectors.cohort;

import io.neurodrip.core.cohort.CommonGroup;
import io.neurodrip.core.cohort.CovariateTrend;
import io.neurodrip.core.cohort.Measure;
import io.neurodrip.core.cohort.Member;
import io.neurodrip.core.cohort.Population;
import io.neurodrip.core.cohort.Regression;
import io.neurodrip.core.cohort.TaskChange;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.Dipole;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A population's results as tables, with one observation in each row.
 *
 * @param done by id, the people whose recordings could be studied
 * @param failures by id, why the others' could not
 */
@API(status = API.Status.INTERNAL)
public record CohortTables(
    Population population,
    Roster roster,
    Map<String, PersonFolder.Done> done,
    Map<String, String> failures) {
  private static final Double NONE = Double.NaN;

  /** A table's name, its columns with spaces between them, and the method that adds its rows. */
  private record Kind(String name, String columns, BiConsumer<CohortTables, TidyTable> fill) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "groups",
              "group name people share atoms common focal task_related artifact label place x y z goodness",
              CohortTables::groups),
          new Kind(
              "tasks",
              "group label people during_change after_change rebound_change pauses rebounds p_corrected driven_people",
              CohortTables::tasks),
          new Kind(
              "trends",
              "group measure covariate people slope slope_low slope_high model centre constant linear quadratic p p_corrected significant",
              CohortTables::trends),
          new Kind("measures", "group participant_id measure value unit", CohortTables::measures),
          new Kind(
              "members",
              "group participant_id atom name spatial temporal x y z goodness",
              CohortTables::members),
          new Kind(
              "people",
              "participant_id status recordings observed folder remarks",
              CohortTables::people),
          new Kind("covariates", "participant_id covariate value", CohortTables::covariates));

  /** The tables' names, which are known before anybody is studied. */
  public static List<String> names() {
    return KINDS.stream().map(Kind::name).toList();
  }

  public List<TidyTable> all() {
    return KINDS.stream()
        .map(kind -> new TidyTable(kind.name, kind.columns, table -> kind.fill.accept(this, table)))
        .toList();
  }

  private void groups(TidyTable table) {
    Clustering clustering = population.clustering();
    for (int g = 0; g < clustering.groups().size(); g++) {
      Clustering.Group group = clustering.groups().get(g);
      if (g >= population.common().size()) {
        List<String> names = clustering.dictionary().names();
        Object name = g < names.size() ? names.get(g) : NONE;
        table.row(
            g, name, group.people(), group.share(), group.members().size(), false, NONE, false);
        continue;
      }
      CommonGroup common = population.common().get(g);
      Dipole dipole = common.dipole();
      double[] fit = numbers(dipole);
      table.row(
          g,
          common.name(),
          group.people(),
          group.share(),
          group.members().size(),
          true,
          dipole == null ? NONE : common.isFocal(),
          common.isTaskRelated(),
          common.isArtifact(),
          common.changes().isEmpty() ? NONE : common.changes().get(0).label(),
          dipole == null || !dipole.isGood() ? NONE : dipole.place(),
          fit[0],
          fit[1],
          fit[2],
          fit[3]);
    }
  }

  /** A dipole's x, y, z and goodness. */
  private static double[] numbers(@Nullable Dipole dipole) {
    return dipole == null
        ? new double[] {NONE, NONE, NONE, NONE}
        : DoubleStream.concat(Arrays.stream(dipole.position()), DoubleStream.of(dipole.goodness()))
            .toArray();
  }

  private void tasks(TidyTable table) {
    for (int g = 0; g < population.common().size(); g++) {
      for (TaskChange change : population.common().get(g).changes()) {
        table.row(
            g,
            change.label(),
            change.people(),
            change.during(),
            change.after(),
            change.rebound(),
            change.pauses(),
            change.rebounds(),
            change.p(),
            change.driven());
      }
    }
  }

  private void trends(TidyTable table) {
    for (CovariateTrend trend : population.trends()) {
      Regression fit = trend.fit();
      table.row(
          trend.group(),
          trend.measure(),
          trend.covariate(),
          fit.people(),
          fit.slope(),
          fit.interval().low(),
          fit.interval().high(),
          fit.isQuadratic() ? "quadratic" : "linear",
          fit.centre(),
          fit.curve()[0],
          fit.curve()[1],
          fit.isQuadratic() ? fit.curve()[2] : 0,
          fit.p(),
          trend.corrected(),
          trend.isFound());
    }
  }

  private void measures(TidyTable table) {
    for (int g = 0; g < population.common().size(); g++) {
      for (Measure measure : population.common().get(g).measures()) {
        for (Map.Entry<String, Double> value : measure.values().entrySet()) {
          table.row(g, value.getKey(), measure.name(), value.getValue(), measure.unit());
        }
      }
    }
  }

  private void members(TidyTable table) {
    List<Clustering.Group> groups = population.clustering().groups();
    for (int g = 0; g < groups.size(); g++) {
      Motif representative =
          g < population.common().size()
              ? population.common().get(g).representative()
              : groups.get(g).representative();
      for (Motif atom : groups.get(g).members()) {
        Member person = population.people().get(atom.person());
        Motif.Match match = representative.against(atom);
        double[] fit =
            numbers(person.dipoles().isEmpty() ? null : person.dipoles().get(atom.atom()));
        table.row(
            g,
            person.id(),
            atom.atom(),
            person.dictionary().names().get(atom.atom()),
            match.spatial(),
            match.temporal(),
            fit[0],
            fit[1],
            fit[2],
            fit[3]);
      }
    }
  }

  private void people(TidyTable table) {
    for (Participant person : roster.people()) {
      PersonFolder.Done own = done.get(person.id());
      String leftOut = population.leftOut().get(person.id());
      List<String> remarks =
          Stream.concat(
                  Stream.ofNullable(own == null ? failures.get(person.id()) : leftOut),
                  own == null ? Stream.empty() : own.notices().stream())
              .toList();
      table.row(
          person.id(),
          own == null ? "failed" : leftOut == null ? "used" : "left out",
          person.runs().size(),
          own == null ? NONE : Double.valueOf(own.seconds()),
          own == null ? NONE : new PersonFolder(Path.of(""), person.id()).name,
          remarks.isEmpty() ? NONE : String.join("; ", remarks));
    }
  }

  private void covariates(TidyTable table) {
    for (Map.Entry<String, Map<String, Double>> covariate : roster.covariates().entrySet()) {
      for (Participant person : roster.people()) {
        Double value = covariate.getValue().get(person.id());
        table.row(
            person.id(), covariate.getKey(), value == null ? NONE : BigDecimal.valueOf(value));
      }
    }
  }
}
