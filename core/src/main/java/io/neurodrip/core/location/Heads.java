package io.neurodrip.core.location;

import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apiguardian.api.API;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The sphere that stands for a head, and where electrodes lie on it. */
@API(status = API.Status.INTERNAL)
public final class Heads {
  /**
   * The head that is assumed under a MEG helmet, where no points were digitised. MNE assumes the
   * same.
   */
  private static final Geometry.Sphere UNDER_HELMET = new Geometry.Sphere(0, 0, 0.04, 0.09);

  /** The adult's head that is assumed under a cap. The cap is tipped forwards by {@link #PITCH}. */
  private static final Geometry.Sphere UNDER_CAP = new Geometry.Sphere(0, 0.015, 0.044, 0.096);

  private static final double PITCH = Math.toRadians(8);

  /** The angle from the top of the head to the ring through Fpz, T7 and Oz. */
  private static final double RING_ANGLE = Math.toRadians(92);

  private static final int MIN_POINTS = 4;
  private static final int STEPS = 30;

  private Heads() {}

  /** The sphere that a geometry states, or else the usual one for its kind of sensors. */
  public static Geometry.Sphere of(Geometry geometry) {
    boolean hasCoils =
        geometry.sensors().stream().anyMatch(sensor -> sensor.coil() != Geometry.Sensor.ELECTRODE);
    return Objects.requireNonNullElse(geometry.head(), hasCoils ? UNDER_HELMET : UNDER_CAP);
  }

  /**
   * The sphere nearest to some points, by Gauss and Newton; empty if that is no head's. Points on
   * the nose and face are left out.
   */
  public static Optional<Geometry.Sphere> fit(List<double[]> all) {
    List<Vector3D> points =
        all.stream()
            .map(Vector3D::new)
            .filter(point -> !(point.getY() > 1e-6 && point.getZ() < -1e-6))
            .toList();
    if (points.size() < MIN_POINTS) {
      return Optional.empty();
    }
    Vector3D centre = centre(UNDER_HELMET);
    double radius = UNDER_HELMET.radius();
    DMatrixRMaj slopes = new DMatrixRMaj(points.size(), 4);
    DMatrixRMaj distances = new DMatrixRMaj(points.size(), 1);
    DMatrixRMaj solved = new DMatrixRMaj(4, 1);
    for (int step = 0; step < STEPS; step++) {
      for (int i = 0; i < points.size(); i++) {
        Vector3D off = points.get(i).subtract(centre);
        distances.set(i, off.getNorm());
        System.arraycopy(off.scalarMultiply(1 / off.getNorm()).toArray(), 0, slopes.data, 4 * i, 3);
        slopes.set(i, 3, 1);
      }
      if (!CommonOps_DDRM.solve(slopes, distances, solved)) {
        return Optional.empty();
      }
      centre = centre.add(new Vector3D(solved.get(0), solved.get(1), solved.get(2)));
      radius = solved.get(3);
    }
    return Geometry.Sphere.isPlausible(centre.getX(), centre.getY(), centre.getZ(), radius)
        ? Optional.of(new Geometry.Sphere(centre.getX(), centre.getY(), centre.getZ(), radius))
        : Optional.empty();
  }

  static Vector3D centre(Geometry.Sphere head) {
    return new Vector3D(head.x(), head.y(), head.z());
  }

  /** The direction from the head's centre to a place on the flat map of the scalp. */
  static Vector3D direction(ScalpPosition place) {
    double polar = Math.hypot(place.x(), place.y()) / ScalpPosition.RING * RING_ANGLE;
    Vector3D level = new Vector3D(Math.atan2(place.y(), place.x()), Math.PI / 2 - polar);
    return new Vector3D(
        level.getX(),
        level.getY() * Math.cos(PITCH) + level.getZ() * Math.sin(PITCH),
        level.getZ() * Math.cos(PITCH) - level.getY() * Math.sin(PITCH));
  }
}
