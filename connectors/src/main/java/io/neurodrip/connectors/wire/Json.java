package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.statistics.Interval;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Reads and writes JSON objects. A field of the wrong kind is bad input, named in the error. */
public final class Json {
  /** Python's json module writes NaN where JSON has no way to. */
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static ObjectNode parse(byte[] bytes) {
    try {
      if (MAPPER.readTree(bytes) instanceof ObjectNode object) {
        return object;
      }
      throw new BadInputException(
          bytes.length == 0 ? "the record is empty" : "the record is not a JSON object");
    } catch (IOException e) {
      String cause =
          e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
      throw new BadInputException("the record is not valid JSON: " + cause, e);
    }
  }

  public static byte[] bytes(JsonNode node) {
    try {
      return MAPPER.writeValueAsBytes(node);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sets a number, or null for one that could not be estimated. */
  public static void put(ObjectNode object, String field, double value) {
    object.put(field, Double.isFinite(value) ? Double.valueOf(value) : null);
  }

  /** Sets the two ends of an interval, or null. */
  public static void put(ObjectNode object, String field, Interval interval) {
    if (Double.isFinite(interval.error())) {
      object.putArray(field).add(interval.low()).add(interval.high());
    } else {
      object.putNull(field);
    }
  }

  /** A number, or NaN if it is null or absent. */
  public static double optionalNumber(JsonNode object, String field) {
    return object.hasNonNull(field) ? number(object, field) : Double.NaN;
  }

  public static double number(JsonNode object, String field) {
    JsonNode value = object.path(field);
    if (!value.isNumber() || !Double.isFinite(value.doubleValue())) {
      throw wrong(object, field, "a finite number");
    }
    return value.doubleValue();
  }

  /** A short text. Trigger codes are often sent as numbers, so those count. */
  public static String name(JsonNode object, String field) {
    JsonNode value = object.path(field);
    if (!(value.isTextual() || value.isNumber())
        || value.asText().isEmpty()
        || value.asText().length() > Limits.MAX_NAME) {
      throw wrong(object, field, "a text of 1 to " + Limits.MAX_NAME + " characters");
    }
    return value.asText();
  }

  public static String name(JsonNode object, String field, String ifAbsent) {
    return !object.hasNonNull(field) || "".equals(object.path(field).textValue())
        ? ifAbsent
        : name(object, field);
  }

  public static List<JsonNode> list(JsonNode object, String field) {
    return object.path(field).valueStream().toList();
  }

  public static BadInputException wrong(JsonNode object, String field, String wanted) {
    String found = object.path(field).toString();
    String shown = found.length() > 40 ? found.substring(0, 40) + "..." : found;
    return new BadInputException(
        field + " must be " + wanted + ", but it is " + (object.has(field) ? shown : "missing"));
  }
}
