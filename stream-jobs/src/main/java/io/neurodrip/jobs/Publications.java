package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.simd.Kernels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ReadOnlyBroadcastState;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;

/**
 * The newest dictionary and decoder published for each recording, and for all. Every subtask has a
 * copy.
 */
final class Publications {
  static final MapStateDescriptor<String, byte[]> DICTIONARIES =
      new MapStateDescriptor<>(
          "dictionaries", StringSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE);
  static final MapStateDescriptor<String, byte[]> DECODERS =
      new MapStateDescriptor<>(
          "decoders", StringSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE);

  private static final String FOR_ALL = "";

  /** A recording keeps the dictionary that it took, so the oldest entries can go. */
  static final int KEPT = 64;

  /** A publication that opens, as it is stored. */
  record Checked(
      String recording, MapStateDescriptor<String, byte[]> kind, String id, byte[] stored) {
    static Checked of(Incoming record, ObjectNode json) {
      requireKeyOrNone(record);
      Publication publication = Publication.from(json);
      byte[] archive = publication.archive();
      boolean decodes = DecoderFile.isOne(archive, "the " + json.path("type").asText());
      return new Checked(
          record.recording(),
          decodes ? DECODERS : DICTIONARIES,
          decodes
              ? DecoderFile.decode(archive, "the decoder").id()
              : DictionaryFile.decode(archive, "the dictionary").id(),
          new Published(record.offset(), record.appended(), publication).encode());
    }
  }

  private Publications() {}

  static boolean isOne(ObjectNode json) {
    return json.path("type").asText().matches("dictionary|decoder");
  }

  private static void requireKeyOrNone(Incoming record) {
    if (!record.recording().equals(FOR_ALL)) {
      record.requireKey();
    }
  }

  /** Stores a control record, and returns the answer to it. */
  static Outgoing accept(
      Incoming record,
      BroadcastState<String, byte[]> dictionaries,
      BroadcastState<String, byte[]> decoders)
      throws Exception {
    try {
      requireKeyOrNone(record);
      ObjectNode json = Json.parse(record.value());
      if (json.path("type").asText().equals("ping")) {
        return record.answer(
            Topic.METERS,
            Json.object()
                .put("echo", Json.name(json, "echo", ""))
                .put("kernels", Kernels.best().description()));
      }
      if (!isOne(json)) {
        throw Json.wrong(json, "type", "dictionary, decoder, acknowledge or baseline");
      }
      Checked checked = Checked.of(record, json);
      BroadcastState<String, byte[]> state =
          checked.kind.equals(DECODERS) ? decoders : dictionaries;
      state.put(record.recording(), checked.stored);
      List<String> oldestFirst =
          StreamSupport.stream(state.entries().spliterator(), false)
              .filter(entry -> !entry.getKey().equals(FOR_ALL))
              .sorted(Comparator.comparingLong(entry -> Published.offsetOf(entry.getValue())))
              .map(Map.Entry::getKey)
              .toList();
      if (oldestFirst.size() > KEPT) {
        state.remove(oldestFirst.get(0));
      }
      return record.answer(Topic.STATUS, new Status.Published(checked.id).toJson());
    } catch (BadInputException e) {
      return record.rejected(String.valueOf(e.getMessage()));
    }
  }

  /** Among those of one kind that are stored, and those that the source has yet to deliver. */
  static Published.Lookup lookup(
      String recording,
      MapStateDescriptor<String, byte[]> kind,
      ReadOnlyBroadcastState<String, byte[]> state,
      List<Checked> unread)
      throws Exception {
    List<byte[]> stored = new ArrayList<>();
    for (String key : List.of(recording, FOR_ALL)) {
      Optional.ofNullable(state.get(key)).ifPresent(stored::add);
    }
    for (Checked one : unread) {
      if (one.kind.equals(kind)
          && (one.recording.equals(recording) || one.recording.equals(FOR_ALL))) {
        stored.add(one.stored);
      }
    }
    return (seen, sent) ->
        stored.stream()
            .filter(bytes -> Published.offsetOf(bytes) > seen && Published.precedes(bytes, sent))
            .max(Comparator.comparingLong(Published::offsetOf))
            .map(Published::decode);
  }
}
