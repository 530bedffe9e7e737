package io.neurodrip.core.recording;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Where an electrode lies on a head seen from above, nose up.
 *
 * @param x to the right; the circle through nasion, ears and inion has radius 1
 * @param y to the front
 */
public record ScalpPosition(double x, double y) {
  private static final Pattern NAME =
      Pattern.compile("(n|fp|af|f|fc|ft|c|t|cp|tp|p|po|o|i)(z|10|[1-9])");
  private static final Map<String, String> OLD_NAMES =
      Map.of(
          "t3", "t7", "t4", "t8", "t5", "p7", "t6", "p8", "a1", "t9", "a2", "t10", "m1", "tp9",
          "m2", "tp10");

  /** The rows from nasion to inion, a tenth of that way apart. */
  private static final List<String> ROWS =
      List.of("n", "fp", "af", "f", "fc", "c", "cp", "p", "po", "o", "i");

  /** The radius of the ring through Fpz, T7 and Oz. */
  @API(status = API.Status.INTERNAL)
  public static final double RING = 0.8;

  /** The place of a 10-20 or 10-10 name, given in lower case with nothing around it. */
  public static Optional<ScalpPosition> of(String name) {
    Matcher parts = NAME.matcher(OLD_NAMES.getOrDefault(name, name));
    if (!parts.matches()) {
      return Optional.empty();
    }
    int row = ROWS.indexOf(parts.group(1).replace('t', 'c'));
    double midline = 1 - row / 5.0;
    if (parts.group(2).equals("z")) {
      return Optional.of(new ScalpPosition(0, midline));
    }
    int number = Integer.parseInt(parts.group(2));
    int column = (number + 1) / 2;
    double side = number % 2 == 0 ? 1 : -1;
    double azimuth = Math.PI * Math.max(1, Math.min(9, row)) / 10;
    boolean outer = column == 5 || row == 0 || row == 10;
    double radius = outer ? 1 : RING;
    double share = outer || row == 1 || row == 9 ? 1 : column / 4.0;
    return Optional.of(
        new ScalpPosition(
            side * share * radius * Math.sin(azimuth),
            (1 - share) * midline + share * radius * Math.cos(azimuth)));
  }

  /**
   * The place at two angles in radians; null if they are none.
   *
   * @param polar from the top of the head, so that the ring through Fpz is at a right angle
   * @param azimuth from the right ear towards the nose
   */
  public static @Nullable ScalpPosition ofAngles(double polar, double azimuth) {
    double radius = RING * polar / (Math.PI / 2);
    return Double.isFinite(radius + azimuth)
        ? new ScalpPosition(radius * Math.cos(azimuth), radius * Math.sin(azimuth))
        : null;
  }

  /** The place that lies this way from the centre of the head. */
  public static @Nullable ScalpPosition ofDirection(double right, double front, double up) {
    return ofAngles(Math.atan2(Math.hypot(right, front), up), Math.atan2(front, right));
  }

  public double distanceTo(ScalpPosition other) {
    return Math.hypot(x - other.x, y - other.y);
  }
}
