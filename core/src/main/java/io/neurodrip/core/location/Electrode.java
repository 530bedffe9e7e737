package io.neurodrip.core.location;

import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * An electrode on four concentric shells: brain, cerebrospinal fluid, skull and scalp. Its
 * potential is a series in Legendre's polynomials.
 *
 * @param direction from the centre, of length 1
 * @param distance from the centre; as in MNE, it is taken to lie on a head of that size
 */
record Electrode(Vector3D direction, double distance) implements Pickup {
  /**
   * The shells' outer radii as shares of the head's, and their conductivities in S/m. MNE has the
   * same.
   */
  private static final double[] RADII = {0.90, 0.92, 0.97, 1};

  private static final double[] CONDUCTIVITIES = {0.33, 1, 0.004, 0.33};
  static final double BRAIN = RADII[0];

  private static final double NEGLIGIBLE = 1e-6;
  private static final double[] GAINS =
      IntStream.range(0, 100).mapToDouble(Electrode::gain).toArray();

  /**
   * How much of a source's term of degree n reaches the scalp. In each shell that term is a·rⁿ +
   * b/rⁿ⁺¹; no current leaves the head, and potential and current are continuous between shells.
   */
  private static double gain(int n) {
    double rising = n + 1;
    double falling = n;
    for (int shell = RADII.length - 2; shell >= 0; shell--) {
      double power = Math.pow(RADII[shell], n);
      double potential = rising * power + falling / power / RADII[shell];
      double slope =
          (n * rising * power - (n + 1) * falling / power / RADII[shell])
              * CONDUCTIVITIES[shell + 1]
              / CONDUCTIVITIES[shell];
      rising = ((n + 1) * potential + slope) / (2 * n + 1) / power;
      falling = (n * potential - slope) / (2 * n + 1) * power * RADII[shell];
    }
    return (2 * n + 1) / falling / CONDUCTIVITIES[0];
  }

  @Override
  public Vector3D lead(Vector3D source) {
    double eccentricity = source.getNorm();
    Vector3D outwards = eccentricity > 0 ? source.scalarMultiply(1 / eccentricity) : direction;
    double cosine = outwards.dotProduct(direction);
    double radial = 0;
    double tangential = 0;
    double before = 1;
    double legendre = cosine;
    double slope = 1;
    double power = 1;
    for (int n = 1; n < GAINS.length && power > NEGLIGIBLE; n++) {
      radial += GAINS[n] * power * n * legendre;
      tangential += GAINS[n] * power * slope;
      slope = cosine * slope + (n + 1) * legendre;
      double next = ((2 * n + 1) * cosine * legendre - n * before) / (n + 1);
      before = legendre;
      legendre = next;
      power *= eccentricity / distance;
    }
    double factor = 1 / (4 * Math.PI * distance * distance);
    return new Vector3D(
        factor * (radial - cosine * tangential), outwards, factor * tangential, direction);
  }
}
