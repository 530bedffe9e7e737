package io.neurodrip.connectors.cohort.internal;

import io.neurodrip.core.cohort.internal.CommonGroup;
import io.neurodrip.core.cohort.internal.CovariateTrend;
import io.neurodrip.core.cohort.internal.Member;
import io.neurodrip.core.cohort.internal.Population;
import io.neurodrip.core.cohort.internal.Regression;
import io.neurodrip.core.cohort.internal.TaskChange;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.internal.Dipole;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A population's results as tables, with one observation in each row. */
public final class CohortTables {
  public static final List<String> NAMES =
      List.of("groups", "tasks", "trends", "measures", "members", "people", "covariates");
  private static final Double NONE = Double.NaN;

  private CohortTables() {}

  /** {@code failures} are by id. */
  public static List<TidyTable> of(
      Population population,
      Roster roster,
      Map<String, PersonFolder.Done> done,
      Map<String, String> failures) {
    return List.of(
        groups(population),
        tasks(population),
        trends(population),
        measures(population),
        members(population),
        people(population, roster, done, failures),
        covariates(roster));
  }

  private static TidyTable groups(Population population) {
    TidyTable table =
        new TidyTable(
            "groups",
            "group name people share atoms common focal task_related artifact label place x y z goodness");
    Clustering clustering = population.clustering();
    for (int g = 0; g < clustering.groups().size(); g++) {
      Clustering.Group group = clustering.groups().get(g);
      if (g >= population.common().size()) {
        table.row(
            g,
            g < clustering.dictionary().names().size()
                ? clustering.dictionary().names().get(g)
                : NONE,
            group.people(),
            group.share(),
            group.members().size(),
            false,
            NONE,
            false,
            NONE,
            NONE,
            NONE,
            NONE,
            NONE,
            NONE,
            NONE);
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
    return table;
  }

  private static double[] numbers(@Nullable Dipole dipole) {
    return dipole == null
        ? new double[] {NONE, NONE, NONE, NONE}
        : DoubleStream.concat(Arrays.stream(dipole.position()), DoubleStream.of(dipole.goodness()))
            .toArray();
  }

  private static TidyTable tasks(Population population) {
    TidyTable table =
        new TidyTable(
            "tasks",
            "group label people during_change after_change rebound_change pauses rebounds p_corrected driven_people");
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
    return table;
  }

  private static TidyTable trends(Population population) {
    TidyTable table =
        new TidyTable(
            "trends",
            "group measure covariate people slope slope_low slope_high model centre constant linear quadratic p p_corrected significant");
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
    return table;
  }

  private static TidyTable measures(Population population) {
    TidyTable table = new TidyTable("measures", "group participant_id measure value unit");
    IntStream.range(0, population.common().size())
        .forEach(
            g ->
                population
                    .common()
                    .get(g)
                    .measures()
                    .forEach(
                        measure ->
                            measure
                                .values()
                                .forEach(
                                    (id, value) ->
                                        table.row(g, id, measure.name(), value, measure.unit()))));
    return table;
  }

  private static TidyTable members(Population population) {
    TidyTable table =
        new TidyTable("members", "group participant_id atom name spatial temporal x y z goodness");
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
    return table;
  }

  private static TidyTable people(
      Population population,
      Roster roster,
      Map<String, PersonFolder.Done> done,
      Map<String, String> failures) {
    TidyTable table =
        new TidyTable("people", "participant_id status recordings observed folder remarks");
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
    return table;
  }

  private static TidyTable covariates(Roster roster) {
    TidyTable table = new TidyTable("covariates", "participant_id covariate value");
    roster
        .covariates()
        .forEach(
            (name, values) ->
                roster
                    .people()
                    .forEach(
                        person ->
                            table.row(
                                person.id(),
                                name,
                                values.containsKey(person.id())
                                    ? BigDecimal.valueOf(values.get(person.id()))
                                    : NONE)));
    return table;
  }
}
