package io.neurodrip.core.recording;

import io.neurodrip.core.BadInputException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a recording's sensors and its head lie, in metres and head coordinates: x to the right, y
 * through the nasion and z upwards, from midway between the ears.
 *
 * @param head null if nothing tells its shape
 * @param projectors spatial patterns, by channel, that may have been taken out of the signal
 */
public record Geometry(
    List<Sensor> sensors, @Nullable Sphere head, List<Map<String, Double>> projectors) {
  public static final Geometry NONE = new Geometry(List.of(), null, List.of());
  private static final int MAX_PROJECTORS = 256;

  public Geometry {
    sensors = List.copyOf(sensors);
    projectors = List.copyOf(projectors);
    if (sensors.size() > Layout.MAX_CHANNELS || projectors.size() > MAX_PROJECTORS) {
      throw new BadInputException(
          "a geometry has at most %s sensors and %s projectors"
              .formatted(Layout.MAX_CHANNELS, MAX_PROJECTORS));
    }
  }

  /**
   * One electrode or MEG sensor.
   *
   * @param coil a MEG sensor's type, as FIF files number them, or {@link #ELECTRODE}
   * @param location its position, and for a MEG sensor its own x, y and z axes after that
   * @param references by name, how much of each reference sensor has been subtracted from it
   */
  public record Sensor(
      String name, int coil, List<Double> location, Map<String, Double> references) {
    public static final int ELECTRODE = 1;

    public Sensor {
      location = List.copyOf(location);
      if (location.size() != (coil == ELECTRODE ? 3 : 12)
          || !location.stream().allMatch(Double::isFinite)) {
        throw new BadInputException(
            "the location of " + name + " must be 3 numbers for an electrode, or 12 for a coil");
      }
    }
  }

  /** The sphere that stands for a head. */
  public record Sphere(double x, double y, double z, double radius) {
    public Sphere {
      if (!isPlausible(x, y, z, radius)) {
        throw new BadInputException(
            "a head's centre is given in metres and lies within 0.15 of the origin, as 0,0,0.04 does; its radius is 0.03 to 0.15");
      }
    }

    /** Whether a head could be so. */
    public static boolean isPlausible(double x, double y, double z, double radius) {
      return x * x + y * y + z * z < 0.15 * 0.15 && radius > 0.03 && radius < 0.15;
    }
  }
}
