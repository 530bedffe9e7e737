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
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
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
  private static final int KEPT = 64;

  private Publications() {}

  /** Stores a control record, and returns the answer to it. */
  static Outgoing accept(
      Incoming record,
      BroadcastState<String, byte[]> dictionaries,
      BroadcastState<String, byte[]> decoders)
      throws Exception {
    try {
      if (!record.recording().equals(FOR_ALL)) {
        record.requireKey();
      }
      ObjectNode json = Json.parse(record.value());
      if (json.path("type").asText().equals("ping")) {
        return record.answer(
            Topic.METERS,
            Json.object()
                .put("echo", Json.name(json, "echo", ""))
                .put("kernels", Kernels.best().description()));
      }
      if (!json.path("type").asText().matches("dictionary|decoder")) {
        throw Json.wrong(json, "type", "dictionary, decoder, acknowledge or baseline");
      }
      Publication publication = Publication.from(json);
      boolean decodes =
          DecoderFile.isOne(publication.archive(), "the " + json.path("type").asText());
      String id =
          decodes
              ? DecoderFile.decode(publication.archive(), "the decoder").id()
              : DictionaryFile.decode(publication.archive(), "the dictionary").id();
      BroadcastState<String, byte[]> state = decodes ? decoders : dictionaries;
      state.put(
          record.recording(),
          new Published(record.offset(), record.appended(), publication).encode());
      List<String> oldestFirst =
          StreamSupport.stream(state.entries().spliterator(), false)
              .filter(entry -> !entry.getKey().equals(FOR_ALL))
              .sorted(Comparator.comparingLong(entry -> Published.offsetOf(entry.getValue())))
              .map(Map.Entry::getKey)
              .toList();
      if (oldestFirst.size() > KEPT) {
        state.remove(oldestFirst.get(0));
      }
      return record.answer(Topic.STATUS, new Status.Published(id).toJson());
    } catch (BadInputException e) {
      return record.rejected(String.valueOf(e.getMessage()));
    }
  }

  static Published.Lookup lookup(String recording, ReadOnlyBroadcastState<String, byte[]> state)
      throws Exception {
    List<byte[]> stored =
        Stream.of(state.get(recording), state.get(FOR_ALL)).filter(Objects::nonNull).toList();
    return (seen, sent) ->
        stored.stream()
            .filter(bytes -> Published.offsetOf(bytes) > seen && Published.precedes(bytes, sent))
            .max(Comparator.comparingLong(Published::offsetOf))
            .map(Published::decode);
  }
}
