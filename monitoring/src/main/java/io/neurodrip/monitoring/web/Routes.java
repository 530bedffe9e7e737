package io.neurodrip.monitoring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.monitoring.view.RecordingView;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.KafkaException;

/** What the dashboard answers, whatever server carries it. */
final class Routes {
  private static final String JSON = "application/json";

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

  Routes(Feed feed, boolean simulated) {
    this.feed = feed;
    this.simulated = simulated;
  }

  /** {@code query} gives a parameter, or an empty text. */
  Answer answer(String method, String path, UnaryOperator<String> query)
      throws InterruptedException {
    boolean acts = path.equals("/api/acknowledge") || path.equals("/api/baseline");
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
      case "/api/live" ->
          about(
              id,
              view ->
                  view.live(
                      query.apply("after").matches("\\d{1,15}(\\.\\d{1,20})?")
                          ? Double.parseDouble(query.apply("after"))
                          : -1));
      case "/api/acknowledge" -> instruct(id, new Instruction.Acknowledge(query.apply("alert")));
      case "/api/baseline" -> instruct(id, new Instruction.Retake(0));
      default -> page(path).orElseGet(() -> Answer.error(404, "there is no such page"));
    };
  }

  static Optional<Answer> page(String path) {
    String name = path.equals("/") ? "index.html" : path.substring(1);
    return Page.file(name)
        .filter(text -> !name.startsWith("report"))
        .map(text -> new Answer(200, Page.typeOf(name), text.getBytes(UTF_8)));
  }

  private Answer about(String id, Function<RecordingView, ObjectNode> read) {
    return feed.overview
        .of(id, read)
        .map(json -> Answer.of(200, json))
        .orElseGet(() -> Answer.error(404, "there is no such recording"));
  }

  private Answer instruct(String id, Instruction instruction) throws InterruptedException {
    Answer known = about(id, view -> Json.object().put("sent", true));
    try {
      if (known.status == 200) {
        feed.controls.send(id, instruction.encode());
      }
      return known;
    } catch (KafkaException e) {
      return Answer.error(503, "the broker does not answer");
    }
  }
}
