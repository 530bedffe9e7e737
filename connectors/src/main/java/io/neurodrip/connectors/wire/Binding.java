package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * Reads the job's results into Java records, whose component {@code partOf} is the field {@code
 * part_of}. Records of any release can be read: unknown fields are ignored, and a field that is
 * null or absent is an empty text, list or map, NaN for a double, and −1 for an int.
 */
@API(status = API.Status.INTERNAL)
public final class Binding {
  /** The ends of a confidence interval, which a result holds as a list of two numbers. */
  public record Bounds(double low, double high) {}

  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .registerModule(
              new SimpleModule()
                  .addDeserializer(int.class, reader(value -> value.asInt(-1)))
                  .addDeserializer(double.class, reader(Binding::number))
                  .addDeserializer(Double.class, reader(Binding::number))
                  .addDeserializer(
                      Bounds.class,
                      reader(ends -> new Bounds(number(ends.path(0)), number(ends.path(1))))));

  static {
    for (Class<?> type : List.of(String.class, List.class, Map.class)) {
      MAPPER.configOverride(type).setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY));
    }
  }

  private Binding() {}

  /**
   * Reads the fields of a result that a record has components for.
   *
   * @throws IllegalArgumentException if a field is of the wrong kind
   */
  public static <T extends Record> T read(JsonNode result, Class<T> type) {
    return MAPPER.convertValue(result, type);
  }

  /** Writes a record's components as the fields of a JSON object. */
  public static ObjectNode write(Record value) {
    return MAPPER.valueToTree(value);
  }

  private static double number(JsonNode value) {
    return value.asDouble(Double.NaN);
  }

  private static <T> JsonDeserializer<T> reader(Function<JsonNode, T> read) {
    return new JsonDeserializer<>() {
      @Override
      public T deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        return read.apply(context.readTree(parser));
      }

      @Override
      public T getNullValue(DeserializationContext context) {
        return read.apply(NullNode.instance);
      }
    };
  }
}
