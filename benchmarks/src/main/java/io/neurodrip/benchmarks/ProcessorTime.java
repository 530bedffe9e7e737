package io.neurodrip.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The processor time that the parts of a service and its clients have used, by Linux's count of
 * each thread's.
 */
final class ProcessorTime {
  /**
   * Each part by the names of its threads, which Linux cuts to 15 letters. The first that fits
   * counts.
   */
  private static final List<Map.Entry<String, String>> PARTS =
      List.of(
          Map.entry("coding task", "(coding|epochs).*"),
          Map.entry("windows task", "(windows|fits).*"),
          Map.entry(
              "broker", "(data-plane|executor-|Expiration|kafka-(sched|log|\\d)|quorum|broker).*"),
          Map.entry("sources and sinks", "(Source|kafka-producer).*"),
          Map.entry("records", "neurodrip-(recor|clerk).*"),
          Map.entry("collector", "(GC |VM Thread).*"),
          Map.entry("compilers", "C[12] .*"),
          Map.entry("dashboard and the rest", ".*"));

  private static final String CLIENTS = "the study's clients";

  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final long nanos = System.nanoTime();

  /** Up to now. Without Linux's files, all of the service counts as the rest. */
  ProcessorTime(List<ProcessHandle> service) {
    PARTS.forEach(part -> seconds.put(part.getKey(), 0.0));
    service.forEach(this::count);
    seconds.put(CLIENTS, total(ProcessHandle.current()));
  }

  private void count(ProcessHandle service) {
    double rest = total(service);
    for (File thread :
        Objects.requireNonNullElse(
            new File("/proc/" + service.pid() + "/task").listFiles(), new File[0])) {
      try {
        String name = Files.readString(thread.toPath().resolve("comm")).strip();
        double used =
            Double.parseDouble(
                    Files.readString(thread.toPath().resolve("schedstat")).split(" ", -1)[0])
                / 1e9;
        seconds.merge(
            PARTS.stream()
                .filter(part -> name.matches(part.getValue()))
                .findFirst()
                .orElseThrow()
                .getKey(),
            used,
            Double::sum);
        rest -= used;
      } catch (IOException ended) {
        // Its time stays in the rest.
      }
    }
    seconds.merge(PARTS.get(PARTS.size() - 1).getKey(), rest, Double::sum);
  }

  private static double total(ProcessHandle process) {
    return process
        .info()
        .totalCpuDuration()
        .map(time -> (double) time.toMillis() / 1000)
        .orElse(Double.NaN);
  }

  /** The cores that the service has kept busy since an earlier count. */
  double coresSince(ProcessorTime earlier) {
    return seconds.keySet().stream()
            .filter(part -> !part.equals(CLIENTS))
            .mapToDouble(part -> since(earlier, part))
            .sum()
        / secondsSince(earlier);
  }

  double secondsSince(ProcessorTime earlier) {
    return (double) (nanos - earlier.nanos) / 1e9;
  }

  private double since(ProcessorTime earlier, String part) {
    return Objects.requireNonNull(seconds.get(part))
        - Objects.requireNonNull(earlier.seconds.get(part));
  }

  /** Each part's milliseconds since an earlier count, for each of so many seconds of signal. */
  String perSecond(ProcessorTime earlier, double signalSeconds) {
    return seconds.keySet().stream()
        .map(
            part ->
                String.format(
                    Locale.ROOT, "%s %.1f", part, 1000 * since(earlier, part) / signalSeconds))
        .collect(Collectors.joining(", "));
  }
}
