package io.neurodrip.core.location;

import io.neurodrip.core.recording.Geometry;
import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apiguardian.api.API;

/**
 * The one current dipole that best explains a spatial pattern.
 *
 * @param position in metres and head coordinates
 * @param orientation of length 1, or 0 for an empty pattern
 * @param goodness the share of the pattern's whitened energy that it explains
 */
@API(status = API.Status.INTERNAL)
public record Dipole(
    double[] position, double[] orientation, double goodness, Geometry.Sphere head) {
  public static final String EYES = "eyes";
  public static final String BELOW = "below the brain";

  /** A wide patch of cortex looks like one deep source. */
  public static final String DEEP = "deep or widespread";

  /**
   * The least goodness of a good fit. With less, a pattern comes from several sources, or from none
   * in the head, and its dipole says little.
   */
  private static final double GOOD = 0.85;

  /**
   * Dipoles further apart than this, in metres, are different sources; heads and caps differ less.
   */
  private static final double APART = 0.04;

  /** The mean of some dipoles, by shares that add up to 1. Orientations are taken as axes. */
  public static Dipole mean(List<Dipole> dipoles, double[] shares) {
    Vector3D position = Vector3D.ZERO;
    Vector3D axis = Vector3D.ZERO;
    double goodness = 0;
    for (int i = 0; i < shares.length; i++) {
      Vector3D orientation = new Vector3D(dipoles.get(i).orientation);
      position = position.add(shares[i], new Vector3D(dipoles.get(i).position));
      axis = axis.add(Math.copySign(shares[i], axis.dotProduct(orientation)), orientation);
      goodness += shares[i] * dipoles.get(i).goodness;
    }
    return new Dipole(
        position.toArray(),
        (axis.getNorm() > 0 ? axis.normalize() : axis).toArray(),
        goodness,
        dipoles.get(0).head);
  }

  /** Whether both are good, and too far apart to be one source. */
  public boolean isApartFrom(Dipole other) {
    return isGood()
        && other.isGood()
        && new Vector3D(position).distance(new Vector3D(other.position)) > APART;
  }

  public boolean isGood() {
    return goodness >= GOOD;
  }

  /** Roughly where it lies, such as {@code left central}; empty unless the fit is good. */
  public String place() {
    Vector3D off =
        new Vector3D(position).subtract(Heads.centre(head)).scalarMultiply(1 / head.radius());
    double right = off.getX();
    double front = off.getY();
    double up = off.getZ();
    if (!isGood()) {
      return "";
    } else if (front > 0.3 && up < -0.1 && front - up > 0.75 && Math.abs(right) < 0.55) {
      return EYES;
    } else if (up < -0.6 && off.getNorm() > 0.8) {
      return BELOW;
    } else if (up < -0.45 || (Math.hypot(right, front) < 0.3 && up < 0.1)) {
      return DEEP;
    }
    String side = right < -0.15 ? "left " : right > 0.15 ? "right " : "";
    if (front < -0.45 && up < 0.3) {
      return side + "occipital";
    } else if (Math.abs(right) > 0.4 && up < 0.15) {
      return side + "temporal";
    }
    return side + (front > 0.25 ? "frontal" : front < -0.25 ? "parietal" : "central");
  }
}
