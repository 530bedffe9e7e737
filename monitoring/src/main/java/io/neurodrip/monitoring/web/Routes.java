package io.neurodrip.monitoring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.internal.TrainingOrder;
import io.neurodrip.core.BadInputException;
import io.neurodrip.monitoring.view.RecordingView;
import io.neurodrip.monitoring.view.internal.TraceReader;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;

/** What the dashboard answers, whatever server carries it. */
final class Routes {
  private static final String JSON = "application/json";

  private static final Answer UNKNOWN = Answer.error(404, "there is no such recording");
  private static final Answer NO_BROKER = Answer.error(503, "the broker does not answer");

  /** An HTTP response. */
  record Answer(int status, String type, byte[] body) {
    static Answer of(int status, ObjectNode json) {
      return new Answer(status, JSON, Json.bytes(json));
    }

    static Answer error(int status, String message) {
      return of(status, Json.object().put("error", message));
    }
  }

  private final Feed feed;
  private final boolean simulated;

  /** Each reader of past traces has a connection to the broker. */
  private final Semaphore tracing = new Semaphore(2);

  Routes(Feed feed, boolean simulated) {
    this.feed = feed;
    this.simulated = simulated;
  }

  /** {@code query} gives a parameter, or an empty text. */
  Answer answer(String method, String path, UnaryOperator<String> query)
      throws InterruptedException {
    boolean acts = path.matches("/api/(acknowledge|baseline|relearn|note|train|finish-training)");
    if (!method.matches(acts ? "POST" : "GET|HEAD")) {
      return Answer.error(405, "use " + (acts ? "POST" : "GET"));
    }
    long now = System.currentTimeMillis();
    String id = query.apply("recording");
    return switch (path) {
      case "/health" ->
          Answer.of(
              feed.health.brokerIsUp(now) && feed.health.jobIsUp(now) ? 200 : 503,
              feed.health.toJson(now));
      case "/metrics" ->
          new Answer(
              200,
              "text/plain; version=0.0.4; charset=utf-8",
              feed.meters.scrape().getBytes(UTF_8));
      case "/api/recordings" -> {
        ObjectNode json =
            Json.object().put("simulated", simulated).set("health", feed.health.toJson(now));
        json.putArray("recordings").addAll(feed.overview.each(view -> view.summary(now)));
        yield Answer.of(200, json);
      }
      case "/api/detail" -> about(id, RecordingView::detail);
      case "/api/live" -> about(id, view -> view.live(seconds(query.apply("after"), -1)));
      case "/api/timeline" -> about(id, view -> view.timeline().toJson(end(view)));
      case "/api/trace" -> trace(id, seconds(query.apply("time"), -1));
      case "/api/annotations" -> annotations(id);
      case "/api/relearn" -> instruct(id, new Instruction.Relearn());
      case "/api/train" -> train(id, query);
      case "/api/finish-training" -> instruct(id, new Instruction.FinishTraining());
      case "/api/decoder" ->
          feed.overview
              .of(id, RecordingView::trainedDecoder)
              .filter(record -> record.has("npz"))
              .map(
                  record ->
                      new Answer(200, "application/octet-stream", Publication.archiveOf(record)))
              .orElseGet(() -> Answer.error(404, "no decoder has been trained on this recording"));
      case "/api/note" -> note(id, query.apply("text"), query.apply("onset"));
      case "/api/acknowledge" -> instruct(id, new Instruction.Acknowledge(query.apply("alert")));
      case "/api/baseline" -> instruct(id, new Instruction.Retake(0));
      default -> page(path).orElseGet(() -> Answer.error(404, "there is no such page"));
    };
  }

  private static double seconds(String typed, double ifNone) {
    return typed.matches("\\d{1,15}(\\.\\d{1,20})?") ? Double.parseDouble(typed) : ifNone;
  }

  private static double end(RecordingView view) {
    return view.summary(0).path("time").asDouble();
  }

  private Answer trace(String id, double time) throws InterruptedException {
    if (time < 0) {
      return Answer.error(400, "time must be a number of seconds");
    }
    Optional<ObjectNode> stretch =
        feed.overview.of(
            id,
            view ->
                view.timeline().around(time, end(view)).set("take", view.summary(0).get("take")));
    if (stretch.isEmpty()) {
      return UNKNOWN;
    }
    if (!tracing.tryAcquire(2, TimeUnit.SECONDS)) {
      return Answer.error(503, "too many past traces are being read; try again");
    }
    try {
      return Answer.of(
          200,
          TraceReader.complete(stretch.get(), feed.kafka, id, stretch.get().path("take").asLong()));
    } catch (KafkaException e) {
      return NO_BROKER;
    } finally {
      tracing.release();
    }
  }

  private Answer annotations(String id) {
    return feed.overview
        .of(id, view -> Json.object().put("text", view.timeline().annotations.text(end(view))))
        .map(
            json ->
                new Answer(
                    200, "text/plain; charset=utf-8", json.path("text").asText().getBytes(UTF_8)))
        .orElse(UNKNOWN);
  }

  private Answer note(String id, String text, String onset) throws InterruptedException {
    if (!onset.isEmpty() && seconds(onset, -1) < 0) {
      return Answer.error(400, "onset must be a number of seconds");
    }
    try {
      return instruct(id, new Instruction.Note(text, seconds(onset, Double.NaN)));
    } catch (BadInputException e) {
      return Answer.error(400, String.valueOf(e.getMessage()));
    }
  }

  private Answer train(String id, UnaryOperator<String> query) throws InterruptedException {
    Function<String, Stream<String>> items =
        name ->
            Arrays.stream(query.apply(name).split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty());
    ObjectNode order = Json.object().put("kind", query.apply("kind"));
    items.apply("classes").forEach(order.putArray("classes")::add);
    items
        .apply("frequencies")
        .map(hertz -> seconds(hertz, 0))
        .forEach(order.putArray("frequencies")::add);
    try {
      return instruct(id, new Instruction.Train(TrainingOrder.from(order)));
    } catch (BadInputException e) {
      return Answer.error(400, String.valueOf(e.getMessage()));
    }
  }

  static Optional<Answer> page(String path) {
    String name = path.equals("/") ? "index.html" : path.substring(1);
    return Page.file(name)
        .filter(text -> !name.startsWith("report"))
        .map(text -> new Answer(200, Page.typeOf(name), text.getBytes(UTF_8)));
  }

  private Answer about(String id, Function<RecordingView, ObjectNode> read) {
    return feed.overview.of(id, read).map(json -> Answer.of(200, json)).orElse(UNKNOWN);
  }

  private Answer instruct(String id, Instruction instruction) throws InterruptedException {
    Answer known = about(id, view -> Json.object().put("sent", true));
    try {
      if (known.status == 200) {
        feed.controls.send(id, instruction.encode());
      }
      return known;
    } catch (KafkaException e) {
      return NO_BROKER;
    }
  }
}
