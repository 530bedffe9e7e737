package io.neurodrip.cli.options;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.location.Heads;
import io.neurodrip.core.recording.Geometry;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the head's centre is. */
@API(status = API.Status.INTERNAL)
public final class OriginOption {
  @Option(
      names = "--origin",
      paramLabel = "X,Y,Z",
      description =
          "Centre of the head, in metres and head coordinates. Default: fitted to the head's points.")
  Converters.@Nullable Point origin;

  /** A recording's geometry with that centre. */
  public Geometry applyTo(Geometry geometry) {
    if (origin == null) {
      return geometry;
    }
    double radius = Heads.of(geometry).radius();
    if (!Geometry.Sphere.isPlausible(origin.x(), origin.y(), origin.z(), radius)) {
      throw new BadInputException(
          "--origin is in metres, and must lie within the head, as 0,0,0.04 does");
    }
    Geometry.Sphere head = new Geometry.Sphere(origin.x(), origin.y(), origin.z(), radius);
    return new Geometry(geometry.sensors(), head, geometry.projectors());
  }
}
