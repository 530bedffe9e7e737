package io.neurodrip.connectors.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.kafka.Repeats;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * Results in a file that only grows, a line each. A crash may tear a line, and what follows it may
 * repeat earlier ones. Reading passes over both, so writing needs no care.
 */
@API(status = API.Status.INTERNAL)
public record Journal(Path file) {
  long size() {
    return file.toFile().length();
  }

  /** The line of a record whose value is JSON. */
  static byte[] line(Topic topic, long timestamp, byte[] value) {
    byte[] head =
        "{\"topic\":\"%s\",\"timestamp\":%s,\"record\":"
            .formatted(topic.label(), timestamp)
            .getBytes(UTF_8);
    byte[] line =
        ByteBuffer.allocate(head.length + value.length + 2)
            .put(head)
            .put(value)
            .put((byte) '}')
            .put((byte) '\n')
            .array();
    for (int i = head.length; i < line.length - 1; i++) {
      line[i] = line[i] == '\n' || line[i] == '\r' ? (byte) ' ' : line[i];
    }
    return line;
  }

  public void append(ResultReader.Result result) {
    append(line(result.topic(), result.timestamp(), Json.bytes(result.json())), true);
  }

  /**
   * If they are to {@code last}, the lines are on the disk when this returns, with all before them.
   */
  void append(byte[] lines, boolean last) {
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.seek(Math.max(0, out.length() - 1));
      if (out.length() > 0 && out.read() != '\n') {
        out.write('\n');
      }
      out.write(lines);
      if (last) {
        out.getFD().sync();
      }
    } catch (IOException e) {
      throw FileErrors.cannot("write", file, e);
    }
  }

  /** Hands on each result once, in order. */
  public void read(Consumer<ResultReader.Result> each) {
    if (!Files.exists(file)) {
      return;
    }
    Map<String, Topic> topics =
        Arrays.stream(Topic.values()).collect(Collectors.toMap(Topic::label, topic -> topic));
    Repeats repeats = new Repeats();
    // Each byte is one letter here, so that a line which is torn within a letter costs only itself.
    try (BufferedReader lines = Files.newBufferedReader(file, ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        JsonNode json = parse(line);
        Topic topic = topics.get(json.path("topic").asText());
        if (topic != null
            && json.path("record") instanceof ObjectNode record
            && repeats.isNew(record.path("id").asText())) {
          each.accept(new ResultReader.Result(topic, record, json.path("timestamp").asLong()));
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  private static JsonNode parse(String line) {
    try {
      return Json.parse(line.getBytes(ISO_8859_1));
    } catch (BadInputException e) {
      return Json.object();
    }
  }
}
