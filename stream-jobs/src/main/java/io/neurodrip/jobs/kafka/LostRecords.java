package io.neurodrip.jobs.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.Outgoing;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apiguardian.api.API;

/**
 * Tells of the records that a log has lost after one subtask of a source read them.
 *
 * <p>A source can only emit {@link Incoming} records, so each loss travels to the coding operator
 * as a marker: a record of the kind {@link Topic#STATUS} whose value is the notice's text. One
 * marker has no recording and is for the service's log. Each recording whose samples go on in the
 * partition gets one more.
 */
@API(status = API.Status.INTERNAL)
public final class LostRecords implements Serializable {
  private static final int MAX_RECORDINGS_TOLD = 1024;

  /** One loss, when it was found, and the recordings that have been told of it. */
  private record Loss(String topic, int partition, long millis, String text, Set<String> told) {
    Incoming marker(String recording) {
      return new Incoming(
          recording, Topic.STATUS, topic, partition, 0, millis, text.getBytes(UTF_8));
    }
  }

  private final List<Incoming> unannounced = new ArrayList<>();

  /** By partition, its latest loss, and the offset that follows the last record read. */
  private final Map<Integer, Loss> losses = new HashMap<>();

  private final Map<Integer, Long> nextOffsets = new HashMap<>();

  LostRecords() {}

  /**
   * Notes that a partition's log was cut back to {@code end}, after it was read up to an offset.
   */
  void add(String topic, int partition, long end, long read) {
    String text =
        "Kafka has lost the last %s records of %s, partition %s, as after a power cut; the job goes on from the log's end, and any samples that it never read are masked as a gap"
            .formatted(read - end, topic, partition);
    Loss loss = new Loss(topic, partition, System.currentTimeMillis(), text, new HashSet<>());
    unannounced.add(loss.marker(""));
    losses.put(partition, loss);
  }

  /** Emits the markers that have no recording, each once. */
  void announce(SourceOutput<Incoming> out) {
    unannounced.forEach(out::collect);
    unannounced.clear();
  }

  /** Looks at each record that is read, and emits the marker that its recording is due. */
  void before(Incoming record, Consumer<Incoming> out) {
    // A consumer that outlives its broker goes back by itself to where the log was cut.
    Long expected = nextOffsets.put(record.partition(), record.offset() + 1);
    if (expected != null && record.offset() < expected) {
      add(record.topic(), record.partition(), record.offset(), expected);
    }
    Loss loss = losses.get(record.partition());
    if (loss != null
        && record.kind() == Topic.SAMPLES
        && !record.recording().isEmpty()
        && loss.told().size() < MAX_RECORDINGS_TOLD
        && loss.told().add(record.recording())) {
      out.accept(loss.marker(record.recording()));
    }
  }

  /** Whether a record is a marker, and did not come from Kafka. */
  public static boolean isMarker(Incoming record) {
    return record.kind() == Topic.STATUS;
  }

  /**
   * The notice for a marker. A recording that had no take running at the cut gets none.
   *
   * @param take the number of the take that the marker's recording is running, or -1
   */
  public static Optional<Outgoing> notice(Incoming marker, long take) {
    String recording = marker.recording();
    if (!recording.isEmpty() && take < 0) {
      return Optional.empty();
    }
    String about = recording.isEmpty() ? marker.topic() : recording + "/" + take;
    String id = about + "/lost-" + marker.partition() + "-" + marker.appended() + "/0";
    Status notice = new Status.Notice(new String(marker.value(), UTF_8));
    return Optional.of(InputRecords.result(Topic.STATUS, id, recording, notice.toJson()));
  }
}
