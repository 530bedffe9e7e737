package io.neurodrip.monitoring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.TrainingOrder;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.Switches;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.monitoring.view.RecordingView;
import io.neurodrip.monitoring.view.TraceReader;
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
  private static final Answer UNKNOWN = Answer.error(404, "there is no such recording");

  /** An HTTP response. */
  record Answer(int status, String type, byte[] body) {
    static Answer of(int status, ObjectNode json) {
      return new Answer(status, "application/json", Json.bytes(json));
    }

    static Answer of(String type, String text) {
      return new Answer(200, type, text.getBytes(UTF_8));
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
    boolean acts =
        path.matches(
            "/api/(acknowledge|baseline|rule|switch|show|relearn|teach|peak|note|train|finish-training)");
    if (!method.matches(acts ? "POST" : "GET|HEAD")) {
      return Answer.error(405, "use " + (acts ? "POST" : "GET"));
    }
    try {
      return route(path, query);
    } catch (BadInputException e) {
      return Answer.error(400, String.valueOf(e.getMessage()));
    } catch (KafkaException e) {
      return Answer.error(503, "the broker does not answer");
    }
  }

  private Answer route(String path, UnaryOperator<String> query) throws InterruptedException {
    long now = System.currentTimeMillis();
    String id = query.apply("recording");
    return switch (path) {
      case "/health" -> Answer.of(feed.health.isUp(now) ? 200 : 503, feed.health.toJson(now));
      case "/metrics" ->
          Answer.of("text/plain; version=0.0.4; charset=utf-8", feed.meters.scrape());
      case "/api/recordings" -> {
        ObjectNode json = feed.overview().toJson(now, feed.health.isDown(now));
        yield Answer.of(
            200, json.put("simulated", simulated).set("health", feed.health.toJson(now)));
      }
      case "/api/detail" -> about(id, RecordingView::detail);
      case "/api/live" -> about(id, view -> view.live(seconds(query.apply("after"), -1)));
      case "/api/timeline" -> about(id, view -> view.timeline().toJson(view.time()));
      case "/api/trace" -> trace(id, seconds(query.apply("time"), -1));
      case "/api/annotations" -> annotations(id);
      case "/api/relearn" -> instruct(id, new Instruction.Relearn());
      case "/api/teach" ->
          instruct(
              id,
              new Instruction.Teach(
                  query.apply("name"), seconds(query.apply("onset"), Double.NaN)));
      case "/api/peak" ->
          instruct(
              id,
              new Instruction.MovePeak(
                  query.apply("label"),
                  query.apply("site"),
                  seconds(query.apply("latency"), Double.NaN)));
      case "/api/train" -> train(id, query);
      case "/api/finish-training" -> instruct(id, new Instruction.FinishTraining());
      case "/api/decoder" ->
          feed.overview()
              .of(id, RecordingView::trainedDecoder)
              .filter(record -> record.has("npz"))
              .map(Publication::archiveOf)
              .map(archive -> new Answer(200, "application/octet-stream", archive))
              .orElseGet(() -> Answer.error(404, "no decoder has been trained on this recording"));
      case "/api/note" -> instruct(id, note(query));
      case "/api/rules" -> {
        ObjectNode json = Json.object();
        Switches.defaults().forEach(json::put);
        yield Answer.of(200, json);
      }
      case "/api/rule" ->
          instruct(id, new Instruction.Rule(query.apply("rule"), query.apply("value")));
      case "/api/show" -> instruct(id, new Instruction.Show(query.apply("channel")));
      case "/api/switch" ->
          instruct(
              id,
              new Instruction.Switch(
                  query.apply("channel"), query.apply("label"), query.apply("on").equals("true")));
      case "/api/acknowledge" -> {
        feed.overview().acknowledge(id, query.apply("alert"));
        yield instruct(id, new Instruction.Acknowledge(query.apply("alert")));
      }
      case "/api/baseline" -> instruct(id, new Instruction.Retake(0, query.apply("label")));
      default -> page(path).orElseGet(() -> Answer.error(404, "there is no such page"));
    };
  }

  static double seconds(String typed, double ifNone) {
    return typed.matches("\\d{1,15}(\\.\\d{1,20})?") ? Double.parseDouble(typed) : ifNone;
  }

  private Answer trace(String id, double time) throws InterruptedException {
    if (time < 0) {
      return Answer.error(400, "time must be a number of seconds");
    }
    Optional<ObjectNode> stretch =
        feed.overview()
            .of(id, view -> view.timeline().around(time, view.time()).put("take", view.take()));
    if (stretch.isEmpty()) {
      return UNKNOWN;
    }
    if (!tracing.tryAcquire(2, TimeUnit.SECONDS)) {
      return Answer.error(503, "too many past traces are being read; try again");
    }
    try {
      long take = stretch.get().path("take").asLong();
      return Answer.of(200, TraceReader.complete(stretch.get(), feed.kafka, id, take));
    } finally {
      tracing.release();
    }
  }

  /** An export is refused while it would lack the part of the history that is still unread. */
  private Answer annotations(String id) {
    return !feed.hasReadHistory()
        ? Answer.error(503, "the history is still being read; try again")
        : feed.overview()
            .of(id, view -> view.timeline().annotations.text(view.time()))
            .map(text -> Answer.of("text/plain; charset=utf-8", text))
            .orElse(UNKNOWN);
  }

  static Instruction.Note note(UnaryOperator<String> query) {
    if (!query.apply("onset").isEmpty() && seconds(query.apply("onset"), -1) < 0) {
      throw new BadInputException("onset must be a number of seconds");
    }
    return new Instruction.Note(
        query.apply("text"),
        seconds(query.apply("onset"), Double.NaN),
        Limits.shortened(query.apply("note")),
        query.apply("struck").equals("true"));
  }

  private Answer train(String id, UnaryOperator<String> query) throws InterruptedException {
    ObjectNode order = Json.object().put("kind", query.apply("kind"));
    items(query.apply("classes")).forEach(order.putArray("classes")::add);
    var frequencies = items(query.apply("frequencies")).map(hertz -> seconds(hertz, 0));
    frequencies.forEach(order.putArray("frequencies")::add);
    return instruct(id, new Instruction.Train(TrainingOrder.from(order)));
  }

  private static Stream<String> items(String list) {
    return Arrays.stream(list.split(",", -1)).map(String::strip).filter(item -> !item.isEmpty());
  }

  static Optional<Answer> page(String path) {
    String name = path.equals("/") ? "index.html" : path.substring(1);
    return Page.file(name)
        .filter(text -> !name.startsWith("report"))
        .map(text -> Answer.of(Page.typeOf(name), text));
  }

  private Answer about(String id, Function<RecordingView, ObjectNode> read) {
    return feed.overview().of(id, read).map(json -> Answer.of(200, json)).orElse(UNKNOWN);
  }

  private Answer instruct(String id, Instruction instruction) throws InterruptedException {
    if (!(instruction instanceof Instruction.Acknowledge)
        && feed.overview().of(id, view -> view.state().equals("finished")).orElse(false)) {
      return Answer.error(
          409, "this recording has ended. Notes can still be added to its record, under Records");
    }
    Answer known = about(id, view -> Json.object().put("sent", true));
    if (known.status == 200) {
      feed.controls.send(id, instruction.encode());
    }
    return known;
  }
}
