package io.neurodrip.core.location;

import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** An electrode or a coil, placed relative to the centre of a spherical head. */
sealed interface Pickup permits Coil, Electrode {
  /** The distance of its nearest point from the centre. */
  double distance();

  /** What it reads, in SI units, of a dipole of 1 A·m at a place, along x, y and z. */
  Vector3D lead(Vector3D source);
}
