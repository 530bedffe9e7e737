package io.neurodrip.connectors.wire.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.location.internal.Dipole;
import io.neurodrip.core.recording.Geometry;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A recording's geometry and its dipoles as JSON. */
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

  /** That of a record, or what is wrong with it. */
  public static Geometry geometry(JsonNode record) {
    JsonNode json = record.path("geometry");
    return new Geometry(
        Json.list(json, "sensors").stream()
            .map(
                item ->
                    new Geometry.Sensor(
                        Json.name(item, "name"),
                        item.path("coil").asInt(Geometry.Sensor.ELECTRODE),
                        Arrays.stream(numbers(item, "location")).boxed().toList(),
                        weights(item.path("references"))))
            .toList(),
        json.hasNonNull("head") ? head(json) : null,
        Json.list(json, "projectors").stream().map(LocationRecords::weights).toList());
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
    return record
        .path(field)
        .valueStream()
        .mapToDouble(value -> value.isNumber() ? value.asDouble() : Double.NaN)
        .toArray();
  }

  /** To a hundredth of a millimetre. */
  public static ObjectNode of(Dipole dipole) {
    ObjectNode record = Json.object();
    Arrays.stream(dipole.position())
        .map(LocationRecords::rounded)
        .forEach(record.putArray("position")::add);
    Arrays.stream(dipole.orientation())
        .map(LocationRecords::rounded)
        .forEach(record.putArray("orientation")::add);
    record
        .put("goodness", rounded(dipole.goodness()))
        .put("place", dipole.isGood() ? dipole.place() : null);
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

  private static double rounded(double value) {
    return Math.rint(value * 1e5) / 1e5;
  }
}
