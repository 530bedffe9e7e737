package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.simd.Kernels;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.jspecify.annotations.Nullable;

/** The dictionaries and decoders on the {@code control} topic. Every subtask has a copy. */
final class Publications {
  static final MapStateDescriptor<String, byte[]> DICTIONARIES = Shelf.descriptor("dictionaries");
  static final MapStateDescriptor<String, byte[]> DECODERS = Shelf.descriptor("decoders");

  /** A publication that opens, as it is stored. */
  record Checked(String recording, boolean decodes, String id, byte[] stored) {
    static Checked of(Incoming record, ObjectNode json) {
      requireKeyOrNone(record);
      Publication publication = Publication.from(json);
      byte[] archive = publication.archive();
      boolean decodes = DecoderFile.isOne(archive, "the " + json.path("type").asText());
      return new Checked(
          record.recording(),
          decodes,
          decodes
              ? DecoderFile.decode(archive, "the decoder").id()
              : DictionaryFile.decode(archive, "the dictionary").id(),
          new Published(record.offset(), record.appended(), publication).encode());
    }
  }

  final Shelf dictionaries;
  final Shelf decoders;

  /** By partition, the offset from which the topic has not come through yet. */
  private final BroadcastState<Integer, Long> positions;

  /** With a broker, it looks ahead to those that are {@link Unread}. */
  Publications(OperatorStateStore store, @Nullable KafkaAccess kafka) throws Exception {
    dictionaries = new Shelf(store, DICTIONARIES);
    decoders = new Shelf(store, DECODERS);
    positions =
        store.getBroadcastState(
            new MapStateDescriptor<>(
                "control positions", IntSerializer.INSTANCE, LongSerializer.INSTANCE));
    if (kafka != null) {
      Unread.of(kafka, positions).forEach(one -> shelfOf(one).expect(one.recording, one.stored));
    }
  }

  private Shelf shelfOf(Checked one) {
    return one.decodes ? decoders : dictionaries;
  }

  static boolean isOne(ObjectNode json) {
    return json.path("type").asText().matches("dictionary|decoder");
  }

  private static void requireKeyOrNone(Incoming record) {
    if (!record.recording().equals(Shelf.FOR_ALL)) {
      record.requireKey();
    }
  }

  /** Stores a control record, and returns the answer to it. */
  Outgoing accept(Incoming record) throws Exception {
    positions.put(record.partition(), record.offset() + 1);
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
      shelfOf(checked).put(checked.recording, checked.stored);
      return record.answer(Topic.STATUS, new Status.Published(checked.id).toJson());
    } catch (BadInputException e) {
      return record.rejected(String.valueOf(e.getMessage()));
    }
  }
}
