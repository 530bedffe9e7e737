package io.neurodrip.monitoring.meters;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.monitoring.view.Overview;
import io.neurodrip.monitoring.view.RecordingView;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;

/** The metrics. No label holds a user's text, so their number is fixed. */
public final class Meters {
  private static final String PREFIX = "neurodrip.";

  /** The lag that is reported is the longest of about this much time. */
  private static final long LAG_MILLIS = 5000;

  private static final double[] DELAY_BUCKETS_MILLIS = {5, 10, 25, 50, 100, 250, 500, 1000, 5000};
  private static final double[] SOLVER_BUCKETS_MILLIS = {
    0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 50, 250
  };

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  /** A record of the topic {@code meters}. Each kind of them has only some of these fields. */
  private record Reading(
      long samples,
      long activations,
      double coded,
      double masked,
      long lateStimuli,
      double lag,
      List<Double> solves) {}

  /** What each counter adds up. */
  private final Map<Counter, ToDoubleFunction<Reading>> sums =
      Map.of(
          counter("samples", "Samples received, each of all channels"), Reading::samples,
          counter("activations", "Activations found"), Reading::activations,
          counter("coded.seconds", "Signal coded"), Reading::coded,
          counter("masked.seconds", "Signal masked on all channels"), Reading::masked,
          counter("late.stimuli", "Stimuli that came after their time had been judged"),
              Reading::lateStimuli);

  private final Counter rejected = counter("rejected.records", "Records that could not be used");
  private final Map<String, Counter> raised = new HashMap<>();
  private final Timer delay =
      timer(
          "pipeline.delay",
          "From the broker's taking a block to its taking the traces that end with it",
          DELAY_BUCKETS_MILLIS);
  private final Timer solver =
      timer("solver", "Time to condition, code and mask a block", SOLVER_BUCKETS_MILLIS);
  private volatile double lag;
  private volatile long lagAt;

  public Meters(Overview overview, Health health, LongSupplier clock) {
    for (AlertKind kind : AlertKind.values()) {
      String name = kind.toString();
      String[] tags = {"kind", name, "class", kind.category()};
      raised.put(name, counter("alerts", "Alerts raised", tags));
      gauge(
          "alerts.active", "Alerts whose cause is still there", () -> active(overview, name), tags);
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
    gauge("job.up", "Whether the job answers", () -> health.jobIsUp(clock.getAsLong()) ? 1 : 0);
    gauge(
        "checkpoints.failing",
        "Whether the job's checkpoints are failing",
        () -> health.checkpoints.failing() ? 1 : 0);
    gauge(
        "checkpoints.failed",
        "Checkpoints that were given up since the job's tasks last started",
        () -> (double) health.checkpoints.failed());
    gauge(
        "checkpoint.age.seconds",
        "Time since a checkpoint last succeeded",
        () -> health.checkpoints.age());
  }

  private static double active(Overview overview, String kind) {
    return (double)
        overview.running(RecordingView::standing).stream()
            .flatMap(List::stream)
            .filter(alert -> alert.active() && alert.kind().equals(kind))
            .count();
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
        Reading reading = Binding.read(json, Reading.class);
        // A counter ignores an amount that is negative, or NaN for a field that is absent.
        sums.forEach((sum, field) -> sum.increment(field.applyAsDouble(reading)));
        reading
            .solves()
            .forEach(seconds -> solver.record(Duration.ofNanos((long) (seconds * 1e9))));
        if (reading.lag() >= (now - lagAt > LAG_MILLIS ? 0 : lag)) {
          lag = reading.lag();
          lagAt = now;
        }
      }
      case PREVIEWS -> {
        if (json.path("appended").asLong() > 0) {
          delay.record(result.timestamp() - json.path("appended").asLong(), TimeUnit.MILLISECONDS);
        }
      }
      case ALERTS -> {
        AlertRecord alert = Binding.read(json, AlertRecord.class);
        if (alert.active() && raised.containsKey(alert.kind())) {
          raised.get(alert.kind()).increment();
        }
      }
      case REJECTED -> rejected.increment();
      default -> {}
    }
  }

  /** In Prometheus's text format. */
  public String scrape() {
    return registry.scrape();
  }
}
