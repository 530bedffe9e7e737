package io.neurodrip.monitoring.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.records.RecordFolder;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.NoteRecord;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.BadInputException;
import io.neurodrip.monitoring.view.FiledView;
import io.neurodrip.monitoring.view.Overview;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * What the dashboard answers about the records of takes. A record is named by its folder, which
 * must be on the shelf.
 */
final class RecordRoutes {
  private final Shelf shelf;

  /** Those that the topics tell of. */
  private final Supplier<List<Overview.Take>> takes;

  RecordRoutes(Shelf shelf, Supplier<List<Overview.Take>> takes) {
    this.shelf = shelf;
    this.takes = takes;
  }

  /** Empty for a path that is not about records. */
  Optional<Routes.Answer> answer(String method, String path, UnaryOperator<String> query) {
    if (!path.matches("/api/(records|record|record/trace|record/note|export)")) {
      return Optional.empty();
    }
    boolean acts = path.matches(".*/(note|export)");
    if (!method.matches(acts ? "POST" : "GET|HEAD")) {
      return Optional.of(Routes.Answer.error(405, "use " + (acts ? "POST" : "GET")));
    }
    try {
      return Optional.of(
          Routes.Answer.of(
              200,
              switch (path) {
                case "/api/records" -> list();
                case "/api/export" -> export(query.apply("recording"), query.apply("take"));
                case "/api/record" -> open(query.apply("name"), query.apply("wait").isEmpty());
                case "/api/record/trace" ->
                    new FiledView(require(query.apply("name")))
                        .trace(Routes.seconds(query.apply("time"), 0));
                default -> note(require(query.apply("name")), Routes.note(query));
              }));
    } catch (BadInputException e) {
      return Optional.of(Routes.Answer.error(400, String.valueOf(e.getMessage())));
    }
  }

  private Optional<RecordFolder> find(String name) {
    return RecordFolder.under(shelf.folder()).stream()
        .filter(folder -> RecordFolder.nameOf(folder).equals(name))
        .findFirst()
        .map(RecordFolder::open);
  }

  private RecordFolder require(String name) {
    return find(name).orElseThrow(() -> new BadInputException("there is no such record"));
  }

  /** The newest first. A take that only the topics hold has no name. */
  private ObjectNode list() {
    Map<String, ObjectNode> all = new HashMap<>();
    takes
        .get()
        .forEach(
            one -> all.put(RecordFolder.name(one.recording(), one.take()), Binding.write(one)));
    for (Path folder : RecordFolder.under(shelf.folder())) {
      try {
        all.put(
            RecordFolder.nameOf(folder),
            new FiledView(RecordFolder.open(folder))
                .heading()
                .put("name", RecordFolder.nameOf(folder))
                .without("setup"));
      } catch (BadInputException e) {
        all.put(
            RecordFolder.nameOf(folder),
            Json.object()
                .put("recording", RecordFolder.nameOf(folder))
                .put("trouble", e.getMessage()));
      }
    }
    ObjectNode json =
        Json.object().put("folder", shelf.folder().toAbsolutePath().normalize().toString());
    all.values().stream()
        .sorted(Comparator.comparingLong(one -> -one.path("take").asLong()))
        .forEach(json.putArray("records")::add);
    return json;
  }

  private ObjectNode export(String recording, String take) {
    Overview.Take known =
        takes.get().stream()
            .filter(
                one -> one.recording().equals(recording) && Long.toString(one.take()).equals(take))
            .findFirst()
            .orElseThrow(() -> new BadInputException("the topics tell of no such take"));
    shelf.export(recording, known.take());
    String name = RecordFolder.name(recording, known.take());
    return Json.object()
        .put("name", name)
        .put("folder", shelf.folder().toAbsolutePath().normalize().resolve(name).toString());
  }

  /**
   * The data as it was last {@code filed}, with the size that is {@code due}. The first asking has
   * it filed again if those differ.
   */
  private ObjectNode open(String name, boolean isFirst) {
    ObjectNode json = Json.object().put("filed", -1).put("due", 0);
    find(name)
        .ifPresent(
            folder -> {
              FiledView view = new FiledView(folder);
              long filed = view.heading().path("filed").asLong();
              json.put("filed", filed)
                  .put("due", folder.size())
                  .set("data", filed < 0 ? null : view.data());
              if (isFirst && view.isStale()) {
                shelf.file(folder);
              }
            });
    return json.put("trouble", shelf.failure(name));
  }

  private synchronized ObjectNode note(RecordFolder folder, Instruction.Note note) {
    if (Double.isNaN(note.onset())) {
      throw new BadInputException("a note that is added afterwards needs its onset");
    }
    String id = UUID.randomUUID().toString();
    ObjectNode record =
        Binding.write(
            new NoteRecord(
                note.key().isEmpty() ? id : note.key(),
                note.onset(),
                note.text(),
                false,
                note.struck()));
    folder
        .laterNotes()
        .append(
            new ResultReader.Result(
                Topic.NOTES,
                Results.identified(id + "/0", folder.recording(), record),
                System.currentTimeMillis()));
    shelf.file(folder);
    return Json.object().put("saved", true);
  }
}
