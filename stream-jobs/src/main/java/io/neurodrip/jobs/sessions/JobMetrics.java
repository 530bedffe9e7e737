package io.neurodrip.jobs.sessions;

import io.neurodrip.connectors.kafka.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;
import org.apiguardian.api.API;

/** Flink's metrics of one subtask, in its group {@code neurodrip}. */
@API(status = API.Status.INTERNAL)
public final class JobMetrics {
  private final MetricGroup group;
  private final Map<String, Counter> counters = new HashMap<>();

  JobMetrics(MetricGroup operator) {
    group = operator.addGroup("neurodrip");
    List.of(Topic.REJECTED, Topic.MASKS).forEach(topic -> add(topic.label(), 0));
  }

  public void add(String counter, long amount) {
    counters.computeIfAbsent(counter, group::counter).inc(amount);
  }

  /** Each topic's records are counted under its name. */
  void published(Topic topic) {
    add(topic.label(), 1);
  }

  public void gauge(String name, Gauge<Long> value) {
    group.gauge(name, value);
  }
}
