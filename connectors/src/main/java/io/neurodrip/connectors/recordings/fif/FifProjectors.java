package io.neurodrip.connectors.recordings.fif;

import io.neurodrip.core.conditioning.Projector;
import io.neurodrip.core.recording.Channel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The projection vectors of a FIF file's measurement info. */
final class FifProjectors {
  static final int ITEM_BLOCK = 314;
  private static final int VECTORS = 3415;
  private static final int NAMES = 3417;
  private static final int ACTIVE = 3560;
  private static final int FLOAT_MATRIX = 0x4000_0004;
  private static final int MAX_VECTORS = 256;

  private static final class Item {
    List<String> names = List.of();
    FifTags.@Nullable Tag vectors;
    boolean isApplied;
  }

  /** The projection items, by the position of their blocks in the file. */
  private final Map<Long, Item> items = new TreeMap<>();

  void add(FifTags.Tag tag) {
    if (items.size() > MAX_VECTORS) {
      throw tag.file().error("has more than " + MAX_VECTORS + " projectors");
    }
    Item item = items.computeIfAbsent(tag.blockPosition(), key -> new Item());
    if (tag.kind() == NAMES) {
      item.names = tag.names();
    } else if (tag.kind() == ACTIVE) {
      item.isApplied = tag.number() != 0;
    } else if (tag.kind() == VECTORS && tag.type() == FLOAT_MATRIX) {
      item.vectors = tag;
    }
  }

  /** The projector to apply to these channels; null if the stored values need none. */
  @Nullable Projector on(List<Channel> channels) {
    List<double[]> vectors = vectors(channels);
    return vectors.isEmpty() || items.values().stream().allMatch(item -> item.isApplied)
        ? null
        : new Projector(vectors);
  }

  /** Every vector, applied or not, as weights by the channels' names. */
  List<Map<String, Double>> byName(List<Channel> channels) {
    List<Map<String, Double>> all = new ArrayList<>();
    for (double[] vector : vectors(channels)) {
      Map<String, Double> weights = new TreeMap<>();
      IntStream.range(0, vector.length)
          .filter(c -> vector[c] != 0)
          .forEach(c -> weights.put(channels.get(c).name(), vector[c]));
      all.add(weights);
    }
    return all;
  }

  /** Each vector's weights by channel. As in MNE, bad channels take no part. */
  private List<double[]> vectors(List<Channel> channels) {
    Map<String, Integer> good = new HashMap<>();
    IntStream.range(0, channels.size())
        .filter(c -> !channels.get(c).bad())
        .forEach(c -> good.put(channels.get(c).name(), c));
    List<double[]> vectors = new ArrayList<>();
    for (Item item : items.values()) {
      // The values are followed by the matrix's three numbers of shape.
      ByteBuffer data = item.vectors == null ? ByteBuffer.allocate(12) : item.vectors.data(12);
      while (!item.names.isEmpty()
          && data.remaining() - 12 >= Float.BYTES * item.names.size()
          && vectors.size() < MAX_VECTORS) {
        double[] vector = new double[channels.size()];
        for (String name : item.names) {
          float weight = data.getFloat();
          Optional.ofNullable(good.get(name))
              .filter(c -> Float.isFinite(weight))
              .ifPresent(c -> vector[c] = weight);
        }
        if (Arrays.stream(vector).anyMatch(weight -> weight != 0)) {
          vectors.add(vector);
        }
      }
    }
    return vectors;
  }
}
