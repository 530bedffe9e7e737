package io.neurodrip.core.location;

import io.neurodrip.core.recording.Geometry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * A MEG sensor, as a weighted sum of the field along its normal at a few points. The field is
 * Sarvas's, which depends on the sphere's centre alone.
 */
record Coil(List<Vector3D> points, List<Double> weights, Vector3D normal) implements Pickup {
  /** μ₀ / 4π. */
  private static final double MAGNETIC = 1e-7;

  /** Where the second loop of a gradiometer lies. */
  private enum Winding {
    SINGLE,
    PLANAR,
    AXIAL,
    SIDE_BY_SIDE
  }

  /**
   * A loop's width and the distance between two, in millimetres, for some of FIF's types of coil.
   */
  private record Build(Winding winding, double width, double baseline, Set<Integer> types) {}

  private static final List<Build> BUILDS =
      List.of(
          new Build(Winding.PLANAR, 27.89, 16.2, Set.of(2)),
          new Build(Winding.PLANAR, 26.39, 16.8, Set.of(3011, 3012, 3013, 3014, 3015)),
          new Build(Winding.SINGLE, 25.8, 0, Set.of(3021, 3022, 3023)),
          new Build(Winding.SINGLE, 21, 0, Set.of(3024)),
          new Build(Winding.SINGLE, 28, 0, Set.of(3025)),
          new Build(Winding.SINGLE, 23, 0, Set.of(4001)),
          new Build(Winding.SINGLE, 16, 0, Set.of(5002, 6002)),
          new Build(Winding.SINGLE, 0, 0, Set.of(2000, 8001, 8002, 8101, 8201)),
          new Build(Winding.AXIAL, 18, 50, Set.of(4002, 5001)),
          new Build(Winding.AXIAL, 15.5, 50, Set.of(6001)),
          new Build(Winding.AXIAL, 20, 50, Set.of(9001, 9101)),
          new Build(Winding.AXIAL, 34.4, 78.6, Set.of(5003)),
          new Build(Winding.SIDE_BY_SIDE, 34.4, 78.6, Set.of(5004)));

  static boolean isPlanar(Geometry.Sensor sensor) {
    return BUILDS.stream()
        .anyMatch(build -> build.winding == Winding.PLANAR && build.types.contains(sensor.coil()));
  }

  /** Empty for a type of coil that is not known. */
  static Optional<Coil> of(Geometry.Sensor sensor, Vector3D centre) {
    return BUILDS.stream()
        .filter(build -> build.types.contains(sensor.coil()))
        .findFirst()
        .map(build -> of(build, sensor.location(), centre));
  }

  private static Coil of(Build build, List<Double> location, Vector3D centre) {
    Vector3D middle = vector(location, 0).subtract(centre);
    Vector3D x = vector(location, 3);
    Vector3D normal = vector(location, 9);
    double quarter = build.width / 4000;
    double baseline = build.baseline / 1000;
    List<Vector3D> points = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    for (int corner = 0; corner < 4; corner++) {
      int side = corner % 2 == 0 ? 1 : -1;
      Vector3D across = middle.add(corner < 2 ? quarter : -quarter, vector(location, 6));
      Vector3D point = across.add(side * quarter, x);
      switch (build.winding) {
        case SINGLE -> {
          points.add(point);
          weights.add(0.25);
        }
        case PLANAR -> {
          points.add(across.add(side * baseline / 2, x));
          weights.add(side / (2 * baseline));
        }
        case AXIAL -> {
          Collections.addAll(points, point, point.add(baseline, normal));
          Collections.addAll(weights, 0.25, -0.25);
        }
        case SIDE_BY_SIDE -> {
          Collections.addAll(points, point.add(baseline / 2, x), point.add(-baseline / 2, x));
          Collections.addAll(weights, 0.25, -0.25);
        }
      }
    }
    return new Coil(points, weights, normal);
  }

  static Vector3D vector(List<Double> values, int at) {
    return new Vector3D(values.get(at), values.get(at + 1), values.get(at + 2));
  }

  @Override
  public double distance() {
    return points.stream().mapToDouble(Vector3D::getNorm).min().orElseThrow();
  }

  @Override
  public Vector3D lead(Vector3D source) {
    // With a = r − source and F = |a|(|r||a| + a·r), the field of q along n is (q × source) · (F n
    // − (∇F·n) r) / F².
    double x = 0;
    double y = 0;
    double z = 0;
    double sourceAlong = dot(source, normal);
    for (int i = 0; i < points.size(); i++) {
      Vector3D point = points.get(i);
      double r = point.getNorm();
      double a = point.distance(source);
      double ar = r * r - dot(source, point);
      double f = a * (r * a + ar);
      double shared = a + 2 * r + ar / a;
      double slope = (shared + a + a * a / r) * dot(point, normal) - shared * sourceAlong;
      double factor = MAGNETIC * weights.get(i) / (f * f);
      x += factor * (f * normal.getX() - slope * point.getX());
      y += factor * (f * normal.getY() - slope * point.getY());
      z += factor * (f * normal.getZ() - slope * point.getZ());
    }
    return source.crossProduct(new Vector3D(x, y, z));
  }

  /** The library's dot product spends many more operations on being exact to the last bit. */
  private static double dot(Vector3D one, Vector3D other) {
    return one.getX() * other.getX() + one.getY() * other.getY() + one.getZ() * other.getZ();
  }
}
