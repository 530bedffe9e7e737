package io.neurodrip.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.simd.Kernels;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The JMH benchmarks beside the Python peers, one after the other on one thread. Each side counts
 * its best of several runs.
 */
final class SpeedStudy {
  private SpeedStudy() {}

  static void print(Tables tables) throws Exception {
    ToDoubleFunction<String> millis = time(new OptionsBuilder().include("Benchmark"));
    ToDoubleFunction<String> unsolved =
        time(
            new OptionsBuilder()
                .include("CodingBenchmark")
                .param("kernels", "simd")
                .param("solves", "false"));

    Map<String, String[]> alphacsc = peer("alphacsc_coding.py");
    tables.head(
        "coding",
        "neurodrip (ms)",
        "with nothing to solve (ms)",
        "gap",
        "scalar fallback (ms)",
        "alphacsc (ms)",
        "its gap",
        "ratio");
    for (String method : List.of("halfAnAtom", "live")) {
      for (String data : List.of("eeg", "meg")) {
        CodingCase problem = CodingCase.load(data);
        int hop =
            method.equals("live")
                ? (int)
                    Math.round(
                        DetectorSettings.DEFAULTS.hopSeconds() * problem.dictionary().sfreq())
                : problem.dictionary().atoms().length() / 2;
        double time = millis.applyAsDouble(method + " " + data + " simd");
        tables.row(
            "%s, %s|%.1f|%.1f|%.3f%%|%.0f|%s",
            data,
            method.equals("live") ? "default hop, conditioned and masked" : "hop of half an atom",
            time,
            unsolved.applyAsDouble(method + " " + data + " simd"),
            100 * problem.gap(new Codebook(problem.dictionary().atoms(), Kernels.best()), hop),
            millis.applyAsDouble(method + " " + data + " scalar"),
            beside(alphacsc.get(data), time));
      }
    }
    tables.head(
        "fit",
        "with tests and intervals (ms)",
        "parameters alone (ms)",
        "negative log-likelihood",
        "authors' code (ms)",
        "its result",
        "ratio of the parameters",
        "of the whole");
    for (String data : List.of("driven", "hawkes")) {
      FitBenchmark fit = new FitBenchmark();
      fit.data = data;
      fit.load();
      double time = millis.applyAsDouble("estimate " + data);
      String[] theirs = peer(data.equals("driven") ? "dripp_fit.py" : "fadin_fit.py").get(data);
      tables.row(
          "%s|%.1f|%.1f|%.3f|%s|%s",
          data,
          millis.applyAsDouble("whole " + data),
          time,
          Arrays.stream(fit.estimate()).sum(),
          beside(theirs, time),
          theirs == null ? " " : ratio(theirs, millis.applyAsDouble("whole " + data)));
    }
  }

  /** The best milliseconds of some benchmarks, by their method, data and kernels. */
  private static ToDoubleFunction<String> time(ChainedOptionsBuilder chosen)
      throws RunnerException {
    Map<String, Double> millis = new HashMap<>();
    for (RunResult result :
        new Runner(chosen.shouldFailOnError(true).verbosity(VerboseMode.SILENT).build()).run()) {
      BenchmarkParams run = result.getParams();
      millis.put(
          Stream.concat(
                  Stream.of(run.getBenchmark().replaceFirst(".*\\.", "")),
                  Stream.of("data", "kernels")
                      .filter(run.getParamsKeys()::contains)
                      .map(run::getParam))
              .collect(Collectors.joining(" ")),
          result.getPrimaryResult().getStatistics().getMin());
    }
    return name -> Objects.requireNonNull(millis.get(name));
  }

  private static String beside(String @Nullable [] peer, double ours) {
    return peer == null ? "not installed| | " : peer[1] + "|" + peer[2] + "|" + ratio(peer, ours);
  }

  private static long ratio(String[] peer, double ours) {
    return Math.round(Double.parseDouble(peer[1]) / ours);
  }

  /**
   * By case, a script's line: the case, its milliseconds and its accuracy. Empty if the peer is not
   * on the Python path.
   */
  private static Map<String, String[]> peer(String script) throws InterruptedException {
    try {
      Process process = Peers.script(script).start();
      Map<String, String[]> lines =
          process
              .inputReader(UTF_8)
              .lines()
              .map(line -> line.split("\t", -1))
              .filter(cells -> cells.length == 3)
              .collect(Collectors.toMap(cells -> cells[0], cells -> cells));
      return process.waitFor() == 0 ? lines : Map.of();
    } catch (IOException e) {
      return Map.of();
    }
  }
}
