package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.core.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The {@code record.json} of a take's record.
 *
 * @param start null if the topics no longer held the take's samples
 */
@API(status = API.Status.INTERNAL)
public record RecordManifest(String recording, long take, SampleMessage.@Nullable Start start) {
  public static final String FILE = "record.json";
  public static final int VERSION = 1;

  public static RecordManifest read(Path file) {
    byte[] bytes = FileErrors.attempt("read", file, () -> Files.readAllBytes(file));
    try {
      ObjectNode json = Json.parse(bytes);
      if (Json.number(json, "format_version") > VERSION) {
        throw new BadInputException("it was written by a newer neurodrip");
      }
      return new RecordManifest(
          json.path("recording").asText(),
          json.path("take").asLong(),
          json.has("start")
                  && SampleMessage.decode(Json.bytes(json.path("start")))
                      instanceof SampleMessage.Start start
              ? start
              : null);
    } catch (BadInputException e) {
      throw new BadInputException("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  public byte[] encode() {
    ObjectNode json =
        Json.object().put("format_version", VERSION).put("recording", recording).put("take", take);
    return Json.bytes(start == null ? json : json.set("start", Json.parse(start.encode())));
  }
}
