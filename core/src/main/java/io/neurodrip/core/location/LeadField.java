package io.neurodrip.core.location;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Electrodes;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * What each of some channels reads of a dipole. A channel is a weighted sum of pickups: one, a
 * bipolar pair, or a coil less its references.
 */
final class LeadField {
  /** No source lies nearer than this to the skull or to a sensor, in metres. */
  private static final double CLEARANCE = 0.005;

  /**
   * Channels that share a unit, with its usual level of noise. MNE's ad hoc covariance has the
   * same.
   */
  enum Kind {
    REFERENTIAL(0.2e-6),
    BIPOLAR(0.2e-6),
    TESLA(20e-15),
    TESLA_PER_METRE(5e-13);

    final double noise;

    Kind(double noise) {
      this.noise = noise;
    }
  }

  /** One channel, by its index among those given. */
  record Row(int channel, String name, Kind kind, int[] pickups, double[] weights) {}

  /** The channels whose sensors have a known place. */
  final List<Row> rows = new ArrayList<>();

  final Geometry.Sphere head;
  private final Geometry geometry;
  private final List<String> names;
  private final boolean hasElectrodes;
  private final Map<Pickup, Integer> pickups = new LinkedHashMap<>();

  LeadField(List<Channel> channels, IntPredicate isUsable, Geometry geometry) {
    this.geometry = geometry;
    head = Heads.of(geometry);
    names = geometry.sensors().stream().map(Geometry.Sensor::name).toList();
    hasElectrodes =
        geometry.sensors().stream().anyMatch(sensor -> sensor.coil() == Geometry.Sensor.ELECTRODE);
    BitSet misnamed = hasElectrodes ? new BitSet() : Electrodes.misnamed(channels);
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      if (isUsable.test(c)
          && !channel.bad()
          && !(channel.type() == ChannelType.EEG && misnamed.get(c))) {
        switch (channel.type()) {
          case EEG -> addElectrodes(c, channel);
          case MAG, GRAD, MEG -> addCoils(c, channel);
          default -> {}
        }
      }
    }
  }

  private void addElectrodes(int index, Channel channel) {
    String[] pair =
        ChannelChoice.undecorated(channel.name()).replaceFirst("(-.+)-\\d$", "$1").split("-", -1);
    List<Pickup> both =
        pair.length != 2
            ? List.of()
            : Arrays.stream(pair).flatMap(name -> electrode(name, null).stream()).toList();
    if (both.size() == 2) {
      add(index, channel, Kind.BIPOLAR, both, new double[] {1, -1});
    } else {
      electrode(channel.name(), channel.position())
          .ifPresent(one -> add(index, channel, Kind.REFERENTIAL, List.of(one), new double[] {1}));
    }
  }

  /** Measured and assumed places are never mixed. */
  private Optional<Pickup> electrode(String name, @Nullable ScalpPosition place) {
    return hasElectrodes
        ? sensor(name)
            .map(sensor -> Coil.vector(sensor.location(), 0).subtract(Heads.centre(head)))
            .filter(off -> off.getNorm() > 0)
            .map(off -> new Electrode(off.normalize(), off.getNorm()))
        : Optional.ofNullable(place)
            .or(() -> ScalpPosition.of(ChannelChoice.undecorated(name)))
            .map(found -> new Electrode(Heads.direction(found), head.radius()));
  }

  private Optional<Geometry.Sensor> sensor(String name) {
    int found = ChannelChoice.find(names, name);
    return found < 0 ? Optional.empty() : Optional.of(geometry.sensors().get(found));
  }

  private void addCoils(int index, Channel channel) {
    Map<String, Double> parts = new LinkedHashMap<>(Map.of(channel.name(), 1.0));
    var references = sensor(channel.name()).map(Geometry.Sensor::references).orElse(Map.of());
    new TreeMap<>(references).forEach((name, weight) -> parts.put(name, -weight));
    List<Pickup> coils = new ArrayList<>();
    for (String name : parts.keySet()) {
      sensor(name).flatMap(sensor -> Coil.of(sensor, Heads.centre(head))).ifPresent(coils::add);
    }
    if (coils.size() == parts.size()) {
      // An axial gradiometer reads a difference of fields in tesla, whatever type it is given.
      Kind kind =
          sensor(channel.name()).filter(Coil::isPlanar).isPresent()
              ? Kind.TESLA_PER_METRE
              : Kind.TESLA;
      add(index, channel, kind, coils, parts.values().stream().mapToDouble(w -> w).toArray());
    }
  }

  private void add(int index, Channel channel, Kind kind, List<Pickup> parts, double[] weights) {
    parts.forEach(part -> pickups.putIfAbsent(part, pickups.size()));
    int[] places =
        parts.stream().mapToInt(part -> Objects.requireNonNull(pickups.get(part))).toArray();
    rows.add(new Row(index, channel.name(), kind, places, weights));
  }

  /** How far from the centre a source may lie. MEG knows no skull, and sees the eyes too. */
  double reach() {
    double reach = head.radius();
    for (Pickup pickup : pickups.keySet()) {
      double skull =
          pickup instanceof Electrode ? Electrode.BRAIN * head.radius() : Double.MAX_VALUE;
      reach = Math.min(reach, Math.min(pickup.distance(), skull) - CLEARANCE);
    }
    return reach;
  }

  /**
   * For a source at a place relative to the centre: along x, y and z in turn, each row's reading
   * times its factor.
   */
  float[] at(Vector3D source, double[] factors) {
    Vector3D[] leads =
        pickups.keySet().stream().map(pickup -> pickup.lead(source)).toArray(Vector3D[]::new);
    int count = rows.size();
    float[] field = new float[3 * count];
    for (int r = 0; r < count; r++) {
      Row row = rows.get(r);
      for (int i = 0; i < row.pickups.length; i++) {
        Vector3D lead = leads[row.pickups[i]];
        double factor = factors[r] * row.weights[i];
        field[r] += (float) (factor * lead.getX());
        field[count + r] += (float) (factor * lead.getY());
        field[2 * count + r] += (float) (factor * lead.getZ());
      }
    }
    return field;
  }
}
