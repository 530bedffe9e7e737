package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.recording.Geometry;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** A recording's geometry and its dipoles as JSON. */
@API(status = API.Status.INTERNAL)
public final class LocationRecords {
  private LocationRecords() {}

  /** Adds a geometry to a record, unless nothing is known. */
  public static void put(ObjectNode record, Geometry geometry) {
    if (geometry.equals(Geometry.NONE)) {
      return;
    }
    ObjectNode json = record.putObject("geometry");
    ArrayNode sensors = json.putArray("sensors");
    for (Geometry.Sensor sensor : geometry.sensors()) {
      ObjectNode item = sensors.addObject().put("name", sensor.name()).put("coil", sensor.coil());
      sensor.location().forEach(item.putArray("location")::add);
      if (!sensor.references().isEmpty()) {
        sensor.references().forEach(item.putObject("references")::put);
      }
    }
    Optional.ofNullable(geometry.head()).ifPresent(head -> put(json, head));
    ArrayNode projectors = json.putArray("projectors");
    geometry.projectors().forEach(vector -> vector.forEach(projectors.addObject()::put));
  }

  private static void put(ObjectNode record, Geometry.Sphere head) {
    record.putArray("head").add(head.x()).add(head.y()).add(head.z()).add(head.radius());
  }

  /**
   * Reads a record's geometry.
   *
   * @throws io.neurodrip.core.BadInputException if a field of it is wrong
   */
  public static Geometry geometry(JsonNode record) {
    JsonNode json = record.path("geometry");
    return new Geometry(
        Json.list(json, "sensors").stream().map(LocationRecords::sensor).toList(),
        json.hasNonNull("head") ? head(json) : null,
        Json.list(json, "projectors").stream().map(LocationRecords::weights).toList());
  }

  private static Geometry.Sensor sensor(JsonNode item) {
    int coil = item.path("coil").asInt(Geometry.Sensor.ELECTRODE);
    List<Double> location = Arrays.stream(numbers(item, "location")).boxed().toList();
    return new Geometry.Sensor(
        Json.name(item, "name"), coil, location, weights(item.path("references")));
  }

  private static Geometry.Sphere head(JsonNode record) {
    double[] values = numbers(record, "head");
    if (values.length != 4) {
      throw Json.wrong(record, "head", "the x, y and z of its centre, and its radius");
    }
    return new Geometry.Sphere(values[0], values[1], values[2], values[3]);
  }

  private static Map<String, Double> weights(JsonNode byName) {
    Map<String, Double> weights = new TreeMap<>();
    byName.fieldNames().forEachRemaining(name -> weights.put(name, Json.number(byName, name)));
    return weights;
  }

  /** A list of numbers, with NaN for whatever is none. */
  public static double[] numbers(JsonNode record, String field) {
    Stream<JsonNode> values = record.path(field).valueStream();
    return values.mapToDouble(value -> value.isNumber() ? value.asDouble() : Double.NaN).toArray();
  }

  /** Writes a dipole, with its position rounded to a hundredth of a millimetre. */
  public static ObjectNode of(Dipole dipole) {
    ObjectNode record = Json.object();
    addRounded(record.putArray("position"), dipole.position());
    addRounded(record.putArray("orientation"), dipole.orientation());
    record.put("goodness", rounded(dipole.goodness()));
    record.put("place", dipole.isGood() ? dipole.place() : null);
    put(record, dipole.head());
    return record;
  }

  public static Dipole dipole(JsonNode record) {
    return new Dipole(
        numbers(record, "position"),
        numbers(record, "orientation"),
        Json.number(record, "goodness"),
        head(record));
  }

  private static void addRounded(ArrayNode list, double[] values) {
    Arrays.stream(values).map(LocationRecords::rounded).forEach(list::add);
  }

  private static double rounded(double value) {
    return Math.rint(value * 1e5) / 1e5;
  }
}
