package io.neurodrip.monitoring.meters;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.monitoring.view.Overview;
import io.neurodrip.monitoring.view.RecordingView;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** The metrics. No label holds a user's text, so their number is fixed. */
public final class Meters {
  private static final String PREFIX = "neurodrip.";

  /** A recording whose samples are older than this has no lag to speak of. */
  private static final long LAG_MILLIS = 5000;

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  /** By the field of a {@code meters} record that each adds up. */
  private final Map<String, Counter> sums =
      Map.of(
          "samples", counter("samples", "Samples received, each of all channels"),
          "activations", counter("activations", "Activations found"),
          "coded", counter("coded.seconds", "Signal coded"),
          "masked", counter("masked.seconds", "Signal masked on all channels"),
          "late_stimuli",
              counter("late.stimuli", "Stimuli that came after their time had been judged"));

  private final Counter rejected = counter("rejected.records", "Records that could not be used");
  private final Map<String, Counter> raised = new HashMap<>();
  private final Timer delay =
      timer(
          "pipeline.delay",
          "From the broker's taking a block to its taking the traces that end with it",
          5,
          10,
          25,
          50,
          100,
          250,
          500,
          1000,
          5000);
  private final Timer solver =
      timer(
          "solver",
          "Time to condition, code and mask a block",
          0.05,
          0.1,
          0.25,
          0.5,
          1,
          2.5,
          5,
          10,
          50,
          250);
  private volatile double lag;
  private volatile long lagAt;

  public Meters(Overview overview, Health health, LongSupplier clock) {
    for (AlertKind kind : AlertKind.values()) {
      raised.put(
          kind.toString(),
          counter("alerts", "Alerts raised", "kind", kind.toString(), "class", kind.category()));
      gauge(
          "alerts.active",
          "Alerts whose cause is still there",
          () ->
              (double)
                  overview.running(RecordingView::alerts).stream()
                      .flatMap(List::stream)
                      .filter(
                          alert ->
                              alert.path("kind").asText().equals(kind.toString())
                                  && alert.path("state").asText().equals("raised"))
                      .count(),
          "kind",
          kind.toString(),
          "class",
          kind.category());
    }
    gauge(
        "recordings",
        "Recordings that are running",
        () -> overview.running(RecordingView::state).size());
    gauge(
        "masked.ratio",
        "The largest masked share of a running recording's last window",
        () ->
            overview.running(RecordingView::masked).stream()
                .filter(Double::isFinite)
                .reduce(0.0, Math::max));
    gauge(
        "lag.seconds",
        "The longest that a block has lately waited for the job",
        () -> clock.getAsLong() - lagAt < 2 * LAG_MILLIS ? lag : 0);
    gauge(
        "simd",
        "Whether the job last said that it codes with SIMD",
        () -> health.kernels().startsWith("SIMD") ? 1 : 0);
    gauge(
        "broker.up",
        "Whether the broker takes records",
        () -> health.brokerIsUp(clock.getAsLong()) ? 1 : 0);
    gauge(
        "checkpoints.failing",
        "Whether the job's checkpoints are failing",
        () -> health.checkpointsFail() ? 1 : 0);
    gauge(
        "checkpoints.failed",
        "Checkpoints that were given up since the job's tasks last started",
        () -> (double) health.failedCheckpoints());
    gauge(
        "checkpoint.age.seconds", "Time since a checkpoint last succeeded", health::checkpointAge);
    gauge("job.up", "Whether the job answers", () -> health.jobIsUp(clock.getAsLong()) ? 1 : 0);
  }

  private Counter counter(String name, String help, String... tags) {
    return Counter.builder(PREFIX + name).description(help).tags(tags).register(registry);
  }

  private void gauge(String name, String help, DoubleSupplier value, String... tags) {
    Gauge.builder(PREFIX + name, value::getAsDouble)
        .description(help)
        .tags(tags)
        .register(registry);
  }

  private Timer timer(String name, String help, double... millis) {
    return Timer.builder(PREFIX + name)
        .description(help)
        .serviceLevelObjectives(
            Arrays.stream(millis)
                .mapToObj(edge -> Duration.ofNanos((long) (edge * 1e6)))
                .toArray(Duration[]::new))
        .register(registry);
  }

  /** Takes a result that has just been made. */
  public void add(ResultReader.Result result, long now) {
    ObjectNode json = result.json();
    switch (result.topic()) {
      case METERS -> {
        sums.forEach((field, sum) -> sum.increment(Math.max(0, json.path(field).asDouble())));
        json.path("solves")
            .forEach(
                seconds -> solver.record((long) (seconds.asDouble() * 1e9), TimeUnit.NANOSECONDS));
        if (json.hasNonNull("lag")
            && (json.path("lag").asDouble() >= lag || now - lagAt > LAG_MILLIS)) {
          lag = json.path("lag").asDouble();
          lagAt = now;
        }
      }
      case PREVIEWS -> {
        if (json.path("appended").asLong() > 0) {
          delay.record(result.timestamp() - json.path("appended").asLong(), TimeUnit.MILLISECONDS);
        }
      }
      case ALERTS ->
          Optional.ofNullable(raised.get(json.path("kind").asText()))
              .filter(counter -> json.path("state").asText().equals("raised"))
              .ifPresent(Counter::increment);
      case REJECTED -> rejected.increment();
      default -> {}
    }
  }

  /** In Prometheus's text format. */
  public String scrape() {
    return registry.scrape();
  }
}
