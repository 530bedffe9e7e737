package io.neurodrip.connectors.lsl;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Decides which stream is the bridge's device after it has vanished. Another person's signal must
 * never continue a recording, so a doubtful stream is left alone.
 */
final class Rejoining {
  /** In one round alone, a device may answer before and after its restart. */
  private static final int ROUNDS_TOGETHER = 2;

  private final Predicate<Outlet> hasOurChannels;

  /** By source id, in how many rounds a stream of our name has answered beside ours. */
  private final Map<String, Integer> together = new HashMap<>();

  private Outlet device;

  Rejoining(Outlet device, Predicate<Outlet> hasOurChannels) {
    this.device = device;
    this.hasOurChannels = hasOurChannels;
  }

  /** Takes a round's streams, and returns the device if it is among them. */
  Optional<Outlet> among(List<Outlet> found) {
    List<Outlet> named = found.stream().filter(device::isNamedLike).toList();
    Optional<Outlet> same =
        named.stream().filter(outlet -> outlet.uid().equals(device.uid())).findFirst();
    if (same.isPresent()) {
      named.stream()
          .filter(outlet -> !outlet.uid().equals(device.uid()))
          .forEach(twin -> together.merge(twin.sourceId(), 1, Integer::sum));
      return same;
    }
    List<Outlet> candidates = named.stream().filter(this::hasOurId).toList();
    if (candidates.isEmpty()) {
      candidates = named.stream().filter(this::hasOnlyANewId).toList();
    }
    return candidates.size() == 1 ? Optional.of(candidates.get(0)) : Optional.empty();
  }

  private boolean hasOurId(Outlet outlet) {
    return !outlet.sourceId().isEmpty() && outlet.sourceId().equals(device.sourceId());
  }

  /** Some programs make up a source id at each start. */
  private boolean hasOnlyANewId(Outlet outlet) {
    String host = device.info().field("hostname");
    return !outlet.sourceId().isEmpty()
        && together.getOrDefault(outlet.sourceId(), 0) < ROUNDS_TOGETHER
        && (host.isEmpty()
            ? outlet.host().equals(device.host())
            : host.equals(outlet.info().field("hostname")))
        && hasOurChannels.test(outlet);
  }

  /** The stream that was joined last. */
  Outlet device() {
    return device;
  }

  void joined(Outlet outlet) {
    device = outlet;
  }
}
