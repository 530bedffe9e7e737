package io.neurodrip.cli.options.internal;

import io.neurodrip.cli.options.Converters;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.location.internal.Heads;
import io.neurodrip.core.recording.Geometry;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the head's centre is. */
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
    if (!Geometry.Sphere.isPlausible(
        origin.x(), origin.y(), origin.z(), Heads.of(geometry).radius())) {
      throw new BadInputException(
          "--origin is in metres, and must lie within the head, as 0,0,0.04 does");
    }
    return new Geometry(
        geometry.sensors(),
        new Geometry.Sphere(origin.x(), origin.y(), origin.z(), Heads.of(geometry).radius()),
        geometry.projectors());
  }
}
