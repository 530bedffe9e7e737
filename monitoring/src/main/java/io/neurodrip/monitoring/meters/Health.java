package io.neurodrip.monitoring.meters;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import java.time.Duration;
import java.util.Objects;
import java.util.UUID;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Whether the broker and the job answer, and the job's checkpoints succeed. A ping goes through the
 * {@code control} topic and comes back on {@code meters}, which tells the same of an embedded job
 * and of a cluster's.
 */
public final class Health {
  public static final Duration PING_PERIOD = Duration.ofSeconds(1);
  private static final long BROKER_PATIENCE = 4000;
  private static final long JOB_PATIENCE = 10_000;

  /**
   * The job's checkpoints.
   *
   * @param failed how many were given up since the job's tasks last started
   * @param age the seconds since one last succeeded
   */
  record Checkpoints(boolean failing, long failed, double age) {}

  private record Answer(String echo, String kernels, @Nullable Checkpoints checkpoints) {}

  /** Tells this monitor's pings from others'. */
  private final String sender = UUID.randomUUID().toString();

  private volatile long delivered;
  private volatile long answered;
  private volatile String kernels = "";
  private volatile String ofDisk = "";
  private volatile String ofRecords = "";
  private volatile boolean reading;
  volatile Checkpoints checkpoints = new Checkpoints(false, 0, 0);

  /** A ping for the {@code control} topic. */
  public byte[] ping(long now) {
    return Json.bytes(Json.object().put("type", "ping").put("echo", sender + " " + now));
  }

  /** Notes that the broker has taken the ping that was sent at a wall time. */
  public void delivered(long sent) {
    delivered = sent;
  }

  public void add(ResultReader.Result result) {
    if (result.json().path("echo").asText().matches(sender + " \\d{1,18}")) {
      Answer answer = Binding.read(result.json(), Answer.class);
      answered = Long.parseLong(answer.echo().substring(sender.length() + 1));
      kernels = answer.kernels();
      checkpoints = Objects.requireNonNullElse(answer.checkpoints(), checkpoints);
    }
  }

  /** Says whether the monitor is still reading the topics' history, and so may lack an alert. */
  @API(status = API.Status.INTERNAL)
  public void setReading(boolean isReading) {
    reading = isReading;
  }

  /** Takes a trouble of the service that no ping shows, such as a disk that is nearly full. */
  @API(status = API.Status.INTERNAL)
  public void warn(String trouble) {
    ofDisk = trouble;
  }

  /** Takes the reason why the records are not being kept; empty text if they are. */
  @API(status = API.Status.INTERNAL)
  public void setUnrecorded(String why) {
    ofRecords = why;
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

  /** Whether the history has been read, and the broker and the job answer. */
  @API(status = API.Status.INTERNAL)
  public boolean isUp(long now) {
    return !reading && brokerIsUp(now) && jobIsUp(now);
  }

  /** Whether the broker does not answer, or the job does not though the history has been read. */
  @API(status = API.Status.INTERNAL)
  public boolean isDown(long now) {
    return !brokerIsUp(now) || (!reading && !jobIsUp(now));
  }

  public ObjectNode toJson(long now) {
    String warning = ofDisk.isEmpty() ? ofRecords : ofDisk;
    String ifUp = checkpoints.failing() || !warning.isEmpty() ? "degraded" : "up";
    return Json.object()
        .put("status", isUp(now) ? ifUp : isDown(now) ? "down" : "starting")
        .put("broker", brokerIsUp(now) ? "up" : "down")
        .put("job", !brokerIsUp(now) ? "unknown" : jobIsUp(now) ? "up" : "down")
        .put("checkpoints", !isUp(now) ? "unknown" : checkpoints.failing() ? "failing" : "up")
        .put("kernels", kernels)
        .put("warning", warning.isEmpty() ? null : warning);
  }
}
