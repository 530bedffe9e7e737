package io.neurodrip.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs the studies that are named, or all, and prints their tables. Those of the service are left
 * to {@link ServiceStudy}, in a Java of their own.
 */
public final class Studies {
  interface Study {
    void print(Tables tables) throws Exception;
  }

  private Studies() {}

  public static void main(String[] names) throws Exception {
    Map<String, Study> studies = new LinkedHashMap<>();
    studies.put("speed", SpeedStudy::print);
    studies.put("scaling", ScalingStudy::print);
    studies.put("delay", PipelineStudy::printDelay);
    studies.put("learning", LearningStudy::print);
    studies.put("dictionaries", DictionaryStudy::print);
    studies.put("statistics", StatisticsStudy::print);
    studies.put("optimum", OptimumStudy::print);
    studies.put(
        "responses",
        tables -> {
          ResponseStudy.print(tables);
          EpochStudy.printEvoked(tables);
        });
    studies.put("operations", OperationStudy::print);
    studies.put("spine", SpineStudy::print);
    studies.put("spine-quiet", SpineStudy::printQuiet);
    studies.put("motor", SpineStudy::printMotor);
    studies.put("experiments", ExperimentStudy::print);
    studies.put("experiment-levels", ExperimentLevels::print);
    studies.put("suppression", SuppressionStudy::print);
    studies.put("alerts", AlertStudy::print);
    studies.put("false-alerts", AlertStudy::printFalse);
    studies.put("decoding", EpochStudy::printDecoding);
    studies.put("evoked", EpochStudy::printEvoked);
    studies.put("provisional", ProvisionalStudy::print);
    studies.put("records", RecordStudy::printCost);
    studies.put("review", RecordStudy::printReview);
    studies.put("dipoles", CohortStudy::printDipoles);
    studies.put("cohorts", CohortStudy::printCohorts);
    studies.put("cohort-growth", CohortStudy::printGrowth);
    System.out.println("\n" + Tables.machine());
    for (String name : names.length == 0 ? studies.keySet() : List.of(names)) {
      if (!ServiceStudy.ALL.containsKey(name)) {
        requireNonNull(
                studies.get(name),
                "the studies are " + studies.keySet() + " and " + ServiceStudy.ALL.keySet())
            .print(new Tables());
      }
    }
  }
}
