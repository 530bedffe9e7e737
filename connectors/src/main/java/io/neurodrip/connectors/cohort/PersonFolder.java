package io.neurodrip.connectors.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.FileNames;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.Sidecars;
import io.neurodrip.connectors.tables.ActivationsTable;
import io.neurodrip.connectors.tables.MasksTable;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.LocationRecords;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.cohort.Coded;
import io.neurodrip.core.cohort.Member;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Stimulus;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * What is written of one person. {@code person.json} comes last, so a folder that has it is whole.
 */
@API(status = API.Status.INTERNAL)
public final class PersonFolder {

  /** The folder's path, relative to the cohort's results. */
  public final String name;

  private final Path folder;

  /**
   * One person's results.
   *
   * @param channels those of the dictionary, in its order
   * @param notices what was amiss in the recordings, but could be read
   */
  public record Done(Member member, List<Channel> channels, double seconds, List<String> notices) {}

  public PersonFolder(Path results, String id) {
    name = "people/" + FileNames.plain(id);
    folder = results.resolve(name);
  }

  private static String hash(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
  }

  /**
   * A hash that changes with the settings, and with the size or time of a recording or of a file
   * that goes with it.
   */
  public static String fingerprint(Participant person, String settings) {
    StringBuilder text = new StringBuilder(settings);
    for (Participant.Run run : person.runs()) {
      File file = run.file().toAbsolutePath().toFile();
      File[] beside =
          file.getParentFile().listFiles((parent, other) -> goesWith(file.getName(), other));
      text.append('\n').append(file.getName());
      List<File> parts = new ArrayList<>(beside == null ? List.of() : List.of(beside));
      Sidecars.of(file.toPath()).forEach(table -> parts.add(table.toFile()));
      Collections.sort(parts);
      Optional.ofNullable(run.events()).map(Path::toFile).ifPresent(parts::add);
      for (File part : parts) {
        text.append('\n').append(List.of(part.getName(), part.length(), part.lastModified()));
      }
    }
    return hash(text.toString());
  }

  /** Whether another file is a part of a recording, which shares its stem. */
  private static boolean goesWith(String recording, String other) {
    String stem = recording.replaceFirst("\\.[^.]*(\\.gz)?$", "");
    String whole = Pattern.quote(stem.replaceFirst("_split-\\d+.*", ""));
    return other.matches("(?s)" + whole + "(\\.|-\\d+\\.|_split-).*");
  }

  /** {@code starts} are the times at which the person's recordings begin on their one clock. */
  public void write(Done done, Coded coded, List<Double> starts, String fingerprint) {
    Member member = done.member;
    FileErrors.attempt("write", folder, () -> Files.deleteIfExists(folder.resolve("person.json")));
    DictionaryFile.write(folder.resolve("dictionary.npz"), member.dictionary());
    try (ActivationsTable table = new ActivationsTable(folder.resolve("activations.tsv"))) {
      coded.activations().forEach(table::add);
      table.commit();
    }
    MasksTable.write(folder.resolve("masks.tsv"), coded.masks());
    ObjectNode json =
        Json.object()
            .put("participant_id", member.id())
            .put("fingerprint", fingerprint)
            .put("duration", coded.duration())
            .put("observed", done.seconds)
            .put("unit", member.unit());
    starts.forEach(json.putArray("starts")::add);
    Arrays.stream(member.heights()).forEach(json.putArray("heights")::add);
    member.dipoles().stream().map(LocationRecords::of).forEach(json.putArray("dipoles")::add);
    done.channels.stream().map(SampleMessage.Start::toJson).forEach(json.putArray("channels")::add);
    done.notices.forEach(json.putArray("notices")::add);
    ArrayNode stimuli = json.putArray("stimuli");
    for (Stimulus stimulus : coded.stimuli()) {
      stimuli.addObject().put("onset", stimulus.onset()).put("label", stimulus.label());
    }
    OutputFile.write(folder.resolve("person.json"), Json.bytes(json));
  }

  /** What an earlier run left, if it is of the same input and can be read whole. */
  public Optional<Done> read(String fingerprint) {
    try {
      ObjectNode json = json();
      if (!json.path("fingerprint").asText().equals(fingerprint)) {
        return Optional.empty();
      }
      var unused = events();
      return Optional.of(
          new Done(
              new Member(
                  json.path("participant_id").asText(),
                  DictionaryFile.read(folder.resolve("dictionary.npz")),
                  Json.list(json, "dipoles").stream().map(LocationRecords::dipole).toList(),
                  LocationRecords.numbers(json, "heights"),
                  json.path("unit").asText()),
              Json.list(json, "channels").stream().map(SampleMessage.Start::channel).toList(),
              Json.number(json, "observed"),
              Json.list(json, "notices").stream().map(JsonNode::asText).toList()));
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  public Coded events() {
    ObjectNode json = json();
    return new Coded(
        ActivationsTable.read(folder.resolve("activations.tsv"), notice -> {}),
        MasksTable.read(folder.resolve("masks.tsv"), notice -> {}),
        Json.list(json, "stimuli").stream()
            .map(item -> new Stimulus(Json.number(item, "onset"), item.path("label").asText()))
            .toList(),
        Json.number(json, "duration"));
  }

  private ObjectNode json() {
    Path file = folder.resolve("person.json");
    return Json.parse(FileErrors.attempt("read", file, () -> Files.readAllBytes(file)));
  }
}
