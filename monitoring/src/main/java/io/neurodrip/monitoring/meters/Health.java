package io.neurodrip.monitoring.meters;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.wire.Json;
import java.time.Duration;
import java.util.UUID;

/**
 * Whether the broker and the job answer, and the job's checkpoints succeed. A ping goes through the
 * {@code control} topic and comes back on {@code meters}, which tells the same of an embedded job
 * and of a cluster's.
 */
public final class Health {
  public static final Duration PING_PERIOD = Duration.ofSeconds(1);
  private static final long BROKER_PATIENCE = 4000;
  private static final long JOB_PATIENCE = 10_000;

  /** Tells this monitor's pings from others'. */
  private final String sender = UUID.randomUUID().toString();

  private volatile long delivered;
  private volatile long answered;
  private volatile String kernels = "";
  private volatile JsonNode checkpoints = Json.object();

  /** A ping for the {@code control} topic. */
  public byte[] ping(long now) {
    return Json.bytes(Json.object().put("type", "ping").put("echo", sender + " " + now));
  }

  /** The broker has taken the ping of a time. */
  public void delivered(long sent) {
    delivered = sent;
  }

  public void add(ResultReader.Result result) {
    String echo = result.json().path("echo").asText();
    if (echo.matches(sender + " \\d{1,18}")) {
      answered = Long.parseLong(echo.substring(sender.length() + 1));
      kernels = result.json().path("kernels").asText();
      checkpoints = result.json().path("checkpoints");
    }
  }

  /** Whether the job has SIMD, and if not, why not. */
  public String kernels() {
    return kernels;
  }

  public boolean brokerIsUp(long now) {
    return now - delivered < BROKER_PATIENCE;
  }

  public boolean jobIsUp(long now) {
    return now - answered < JOB_PATIENCE;
  }

  boolean checkpointsFail() {
    return checkpoints.path("failing").asBoolean();
  }

  /** Since the job's tasks last started. */
  long failedCheckpoints() {
    return checkpoints.path("failed").asLong();
  }

  /** The seconds since the last that succeeded. */
  double checkpointAge() {
    return checkpoints.path("age").asDouble();
  }

  public ObjectNode toJson(long now) {
    boolean isUp = brokerIsUp(now) && jobIsUp(now);
    return Json.object()
        .put("status", !isUp ? "down" : checkpointsFail() ? "degraded" : "up")
        .put("broker", brokerIsUp(now) ? "up" : "down")
        .put("job", !brokerIsUp(now) ? "unknown" : jobIsUp(now) ? "up" : "down")
        .put("checkpoints", !isUp ? "unknown" : checkpointsFail() ? "failing" : "up")
        .put("kernels", kernels);
  }
}
