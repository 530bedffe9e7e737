package io.neurodrip.connectors.recordings.fif;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Frames;
import io.neurodrip.connectors.recordings.Matrix;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Stimulus;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * MNE's epochs, one after another, with a join between each two. The numbers of their metadata are
 * their stimuli's values.
 */
final class FifEpochs implements Frames {
  private static final int DATA = 302;

  /** The second is that of MNE before 0.11. */
  private static final Set<Integer> BLOCKS = Set.of(373, 122);

  private static final int METADATA_BLOCK = 3811;
  private static final int COMMENT = 206;
  private static final int FIRST_SAMPLE = 208;
  private static final int LAST_SAMPLE = 209;

  /** The values of each part of a split file. They are followed by four numbers of shape. */
  private final List<FifTags.Tag> parts = new ArrayList<>();

  private static final int SHAPE_BYTES = 16;

  private final List<JsonNode> metadata = new ArrayList<>();
  private final NavigableMap<Long, FifTags.Tag> partsByFirstEpoch = new TreeMap<>();
  private double first;
  private double last;
  private double[] gains = {};
  private long epochs;

  /** Takes any tag. */
  void add(FifTags.Tag tag) {
    if (BLOCKS.contains(tag.block())) {
      switch (tag.kind()) {
        case FIRST_SAMPLE -> first = tag.number();
        case LAST_SAMPLE -> last = tag.number();
        case DATA -> parts.add(tag);
        default -> {}
      }
    } else if (tag.block() == METADATA_BLOCK && tag.kind() == COMMENT) {
      try {
        metadata.addAll(
            Json.list(Json.parse(("{\"rows\":" + tag.text() + "}").getBytes(UTF_8)), "rows"));
      } catch (BadInputException e) {
        throw tag.file().error("has damaged metadata");
      }
    }
  }

  boolean isEmpty() {
    return parts.isEmpty();
  }

  private int length() {
    return (int) (last - first + 1);
  }

  Contents contents(Reading reading, Layout layout, double[] calibrations, FifEvents events) {
    gains = calibrations;
    for (FifTags.Tag part : parts) {
      long bytes = (long) length() * gains.length * part.encoding().size;
      if (bytes <= 0 || (part.size() - SHAPE_BYTES) % bytes != 0) {
        throw reading.error("is damaged: its epochs do not fit its " + gains.length + " channels");
      }
      partsByFirstEpoch.put(epochs, part);
      epochs += (part.size() - SHAPE_BYTES) / bytes;
    }
    if (epochs != events.count()) {
      throw reading.error(
          "is damaged: it has " + epochs + " epochs, but " + events.count() + " events");
    }
    if (first > 0 || last < 0) {
      reading.notice(
          "has epochs that do not hold their stimulus, so each stimulus lies in another epoch or before the first");
    }
    List<String> names = varyingNumbers();
    List<Stimulus> markers = new ArrayList<>();
    for (int epoch = 0; epoch < epochs; epoch++) {
      JsonNode row = metadata.size() == epochs ? metadata.get(epoch) : Json.object();
      double start = (double) epoch * length();
      markers.add(
          new Stimulus(
              (start - first) / layout.sfreq(),
              events.label(epoch),
              names.stream()
                  .filter(name -> Double.isFinite(number(row, name)))
                  .collect(
                      Collectors.toMap(
                          Limits::shortened, name -> number(row, name), (one, other) -> one))));
      reading.remarks.joins.add(start / layout.sfreq());
    }
    reading.remarks.markersFrom = "the epochs' events";
    return new Contents(layout, this, new Spans(), markers);
  }

  private List<String> varyingNumbers() {
    return metadata.stream()
        .limit(1)
        .flatMap(JsonNode::propertyStream)
        .map(Map.Entry::getKey)
        .filter(
            name ->
                metadata.stream()
                        .mapToDouble(row -> number(row, name))
                        .filter(Double::isFinite)
                        .distinct()
                        .limit(2)
                        .count()
                    == 2)
        .limit(Limits.MAX_VALUES)
        .toList();
  }

  private static double number(JsonNode row, String name) {
    return row.path(name).isNumber() ? row.path(name).doubleValue() : Double.NaN;
  }

  @Override
  public long count() {
    return epochs * length();
  }

  @Override
  public float[] read(long from, int frames) {
    float[] values = new float[frames * gains.length];
    for (long at = from; at < from + frames; ) {
      long epoch = at / length();
      Map.Entry<Long, FifTags.Tag> part = requireNonNull(partsByFirstEpoch.floorEntry(epoch));
      FifTags.Tag tag = part.getValue();
      long position =
          tag.position() + (epoch - part.getKey()) * length() * gains.length * tag.encoding().size;
      int taken = (int) (Math.min(from + frames, (epoch + 1) * length()) - at);
      float[] some =
          new Matrix(
                  tag.file(), position, tag.encoding(), ByteOrder.BIG_ENDIAN, true, length(), gains)
              .read(at % length(), taken);
      System.arraycopy(some, 0, values, (int) (at - from) * gains.length, some.length);
      at += taken;
    }
    return values;
  }
}
