package io.neurodrip.jobs.control;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.kafka.TopicTail;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.kafka.KafkaEnds;
import io.neurodrip.jobs.kafka.LostRecords;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apiguardian.api.API;

/** What the control topic has said. Every subtask has a copy. */
@API(status = API.Status.INTERNAL)
public final class ControlLog {
  /**
   * Every subtask has surely heard of a control record after this long, so it takes effect then.
   */
  static final long SPREAD_MILLIS = 200;

  public final ModelVersions dictionaries;
  public final ModelVersions decoders;

  /** By partition, the offset from which the topic has not come through yet. */
  private final BroadcastState<Integer, Long> positions;

  /** By recording, the instructions that were read ahead. */
  private final Map<String, List<Incoming>> prefetched = new HashMap<>();

  public ControlLog(OperatorStateStore store) throws Exception {
    dictionaries = new ModelVersions(store, "dictionaries");
    decoders = new ModelVersions(store, "decoders");
    positions =
        store.getBroadcastState(
            new MapStateDescriptor<>(
                "control positions", IntSerializer.INSTANCE, LongSerializer.INSTANCE));
  }

  /**
   * Reads ahead of the source, as far as memory allows. The sources race each other after a
   * restart, and a dictionary or baseline that lost would take effect later than it did before.
   */
  public void prefetch(KafkaAccess kafka) throws Exception {
    Map<Integer, Long> offsets = new HashMap<>();
    positions.entries().forEach(entry -> offsets.put(entry.getKey(), entry.getValue()));

    AtomicLong room = new AtomicLong(ModelVersions.MAX_BYTES);
    TopicTail.read(
        kafka,
        Topic.CONTROL,
        KafkaEnds.group(kafka),
        offsets,
        raw -> {
          Incoming record = KafkaEnds.incoming(Topic.CONTROL, raw);
          if (room.get() > 0 && Instruction.isOne(record.value())) {
            room.addAndGet(-InputRecords.size(record));
            prefetched.computeIfAbsent(record.recording(), key -> new ArrayList<>()).add(record);
          } else if (room.get() > 0 && answer(record, Json.object()).topic() == Topic.STATUS) {
            room.addAndGet(-InputRecords.size(record));
          }
        });
    positions.putAll(offsets);
  }

  /**
   * A new job reads on where the last one stopped, so it must look back for the models that were
   * published for all recordings. A model that its settings name is newer than those.
   */
  public void recallStanding(KafkaAccess kafka, JobSettings settings) throws Exception {
    if (positions.entries().iterator().hasNext()) {
      return;
    }

    TopicTail.readFromStart(
        kafka,
        Topic.CONTROL,
        raw -> {
          Incoming record = KafkaEnds.incoming(Topic.CONTROL, raw);
          try {
            ObjectNode json =
                record.recording().isEmpty() ? Json.parse(record.value()) : Json.object();
            if (json.has("npz")
                && (DecoderFile.isOne(Publication.from(json).archive(), "it")
                            ? settings.decoder()
                            : settings.dictionary())
                        .length
                    == 0) {
              var unused = answer(record, Json.object());
            }
          } catch (BadInputException e) {
            // The job that read it first has rejected it.
          }
        });
  }

  /** Hands over a recording's instructions that were read ahead, once. */
  public List<Incoming> takePrefetched(String recording) {
    return Objects.requireNonNullElse(prefetched.remove(recording), List.of());
  }

  /**
   * Takes a record from the source, and answers it. An instruction is its recording's to answer,
   * and a ping is told of the {@code checkpoints}.
   */
  public Optional<Outgoing> accept(Incoming record, ObjectNode checkpoints) throws Exception {
    if (LostRecords.isMarker(record)) {
      return LostRecords.notice(record, -1);
    }
    positions.put(record.partition(), record.offset() + 1);
    return Instruction.isOne(record.value())
        ? Optional.empty()
        : Optional.of(answer(record, checkpoints));
  }

  private Outgoing answer(Incoming record, ObjectNode checkpoints) {
    try {
      if (!record.recording().isEmpty()) {
        InputRecords.requireKey(record);
      }
      ObjectNode json = Json.parse(record.value());
      String type = json.path("type").asText();
      if (type.equals("ping")) {
        return InputRecords.answer(
            record,
            Topic.METERS,
            Json.object()
                .put("echo", Json.name(json, "echo", ""))
                .put("kernels", Kernels.best().description())
                .set("checkpoints", checkpoints));
      }
      if (!type.matches("dictionary|decoder")) {
        throw Json.wrong(
            json,
            "type",
            "dictionary, decoder, acknowledge, baseline, rule, switch, show, relearn, teach, peak, note, train, finish-training or ping");
      }
      Publication publication = Publication.from(json);
      boolean decodes = DecoderFile.isOne(publication.archive(), "the " + type);
      String id =
          decodes
              ? ModelFile.decode(publication.archive(), "the decoder").scorer().id()
              : DictionaryFile.decode(publication.archive(), "the dictionary").id();
      (decodes ? decoders : dictionaries)
          .add(
              new PublishedModel(
                  record.recording(), record.offset(), record.appended(), publication));
      return InputRecords.answer(record, Topic.STATUS, new Status.Published(id).toJson());
    } catch (BadInputException e) {
      return InputRecords.rejected(record, String.valueOf(e.getMessage()));
    }
  }
}
