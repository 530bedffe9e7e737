package io.neurodrip.connectors.recordings.fif;

import io.neurodrip.core.location.Heads;
import io.neurodrip.core.recording.Geometry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where a FIF file puts its sensors and the head. */
final class FifGeometry {
  static final int POINTS_BLOCK = 107;
  private static final int POINT = 213;
  private static final int FRAME = 3506;
  private static final int DEVICE_FRAME = 1;
  private static final int HEAD_FRAME = 4;
  private static final int ELECTRODE_POINT = 3;
  private static final int SHAPE_POINT = 4;
  private static final int MAX_POINTS = 100_000;

  /** The head's origin lies between the ears, about this far in metres under its centre. */
  static final double CENTRE_HEIGHT = 0.04;

  /** An electrode outside these shares of the radius is misplaced, or not in head coordinates. */
  private static final double NEAREST = 0.8;

  private static final double FURTHEST = 1.5;

  final FifCompensation compensation = new FifCompensation();
  private final List<double[]> shape = new ArrayList<>();
  private final List<double[]> cap = new ArrayList<>();
  private boolean isInHeadFrame = true;

  /**
   * From the device to the head: a rotation by rows, then a translation. Unless told, the head is
   * in the helmet's middle.
   */
  private double[] toHead = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, CENTRE_HEIGHT};

  /** A transform is followed by its inverse. */
  void addTransform(FifTags.Tag transform) {
    ByteBuffer data = transform.data(56);
    List<Integer> frames = List.of(data.getInt(), data.getInt());
    if (frames.equals(List.of(DEVICE_FRAME, HEAD_FRAME))) {
      toHead = floats(data, 8, 12);
    } else if (frames.equals(List.of(HEAD_FRAME, DEVICE_FRAME)) && data.limit() >= 104) {
      toHead = floats(data, 56, 12);
    }
  }

  void addPoint(FifTags.Tag tag) {
    if (tag.kind() == FRAME) {
      isInHeadFrame = tag.number() == HEAD_FRAME;
    } else if (tag.kind() == POINT && tag.size() >= 20 && shape.size() + cap.size() < MAX_POINTS) {
      ByteBuffer data = tag.data(20);
      if (data.getInt(0) == SHAPE_POINT || data.getInt(0) == ELECTRODE_POINT) {
        (data.getInt(0) == SHAPE_POINT ? shape : cap).add(floats(data, 8, 3));
      }
    }
  }

  static double[] floats(ByteBuffer data, int at, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> data.getFloat(at + Float.BYTES * i))
        .toArray();
  }

  /** The vectors that some values hold, three by three, along the head's axes. */
  double[] turned(double[] vectors) {
    return IntStream.range(0, vectors.length)
        .mapToDouble(
            i ->
                IntStream.range(0, 3)
                    .mapToDouble(k -> toHead[3 * (i % 3) + k] * vectors[i - i % 3 + k])
                    .sum())
        .toArray();
  }

  /** A coil's position and axes in head coordinates. */
  double[] inHead(double[] location) {
    double[] moved = turned(location);
    IntStream.range(0, 3).forEach(i -> moved[i] += toHead[9 + i]);
    return moved;
  }

  /** The sphere is that of the head's shape, as in MNE, or else of the electrodes too. */
  Geometry with(List<Geometry.Sensor> sensors, List<Map<String, Double>> projectors) {
    List<double[]> electrodes =
        sensors.stream()
            .filter(FifGeometry::isElectrode)
            .map(sensor -> sensor.location().stream().mapToDouble(Double::doubleValue).toArray())
            .toList();
    Geometry.Sphere fitted =
        (isInHeadFrame
                ? Heads.fit(shape)
                    .or(() -> Heads.fit(Stream.concat(shape.stream(), cap.stream()).toList()))
                : Optional.<Geometry.Sphere>empty())
            .or(() -> Heads.fit(electrodes))
            .orElse(null);
    Geometry.Sphere head = Heads.of(new Geometry(sensors, fitted, projectors));
    List<Geometry.Sensor> placed =
        sensors.stream().filter(one -> !isElectrode(one) || isOn(head, one.location())).toList();
    return new Geometry(placed, fitted, projectors);
  }

  private static boolean isElectrode(Geometry.Sensor sensor) {
    return sensor.coil() == Geometry.Sensor.ELECTRODE;
  }

  private static boolean isOn(Geometry.Sphere head, List<Double> at) {
    double share =
        Math.hypot(Math.hypot(at.get(0) - head.x(), at.get(1) - head.y()), at.get(2) - head.z())
            / head.radius();
    return share > NEAREST && share < FURTHEST;
  }
}
