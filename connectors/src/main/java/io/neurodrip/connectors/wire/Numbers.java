package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.conditioning.Electrodes;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/** Writes the lists of values and of channels that several kinds of record have. */
@API(status = API.Status.INTERNAL)
public final class Numbers {
  private static final int DIGITS = 5;

  private Numbers() {}

  /** A wave to five digits of its largest value, with null for a missing one. */
  public static void addRounded(ArrayNode list, double[] wave) {
    double largest = Arrays.stream(wave).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    double scale = largest > 0 ? Math.pow(10, DIGITS - Math.ceil(Math.log10(largest))) : 1;
    for (double value : wave) {
      Float rounded = (float) (Math.rint(value * scale) / scale);
      list.add(Double.isFinite(value) ? rounded : null);
    }
  }

  /** Channels with their places on the head, where those are known. */
  public static void addPlaces(ArrayNode list, List<Channel> channels) {
    BitSet misnamed = Electrodes.misnamed(channels);
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      ObjectNode item =
          list.addObject().put("name", channel.name()).put("type", channel.type().label());
      if (channel.bad()) {
        item.put("bad", true);
      }
      (misnamed.get(c) ? Optional.<ScalpPosition>empty() : Electrodes.place(channel))
          .ifPresent(place -> item.put("x", (float) place.x()).put("y", (float) place.y()));
    }
  }
}
