package io.neurodrip.jobs.kafka;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.LogEnds;
import io.neurodrip.jobs.Incoming;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.runtime.metrics.scope.ScopeFormat;
import org.apache.kafka.common.TopicPartition;

/**
 * Flink's Kafka source, with the same saved state, which goes on from a log's end if its saved
 * offset lies past that.
 *
 * <p>A power cut can take records from a log that a checkpoint has already counted as read. Kafka's
 * consumer has one rule for any offset that is out of range. It has to be "from the earliest", for
 * the records that retention has deleted, and here that would read the whole topic again.
 */
record ResumingSource(KafkaSource<Incoming> source, KafkaAccess kafka, LostRecords lost)
    implements Source<Incoming, KafkaPartitionSplit, KafkaSourceEnumState> {
  @Override
  public SourceReader<Incoming, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    String attempt =
        context.metricGroup().getAllVariables().get(ScopeFormat.SCOPE_TASK_ATTEMPT_NUM);
    return new Reader(source.createReader(context), kafka, lost, "0".equals(attempt));
  }

  @Override
  public Boundedness getBoundedness() {
    return source.getBoundedness();
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return source.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state)
      throws IOException {
    return source.restoreEnumerator(context, state);
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return source.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return source.getEnumeratorCheckpointSerializer();
  }

  /**
   * Reads one subtask's partitions.
   *
   * @param isFirstAttempt whether Flink has not restarted the subtask. If it has, the offsets may
   *     be of a checkpoint that is newer than the broker's start.
   */
  @SuppressWarnings("try") // Flink's close may throw any exception.
  private record Reader(
      SourceReader<Incoming, KafkaPartitionSplit> reader,
      KafkaAccess kafka,
      LostRecords lost,
      boolean isFirstAttempt)
      implements SourceReader<Incoming, KafkaPartitionSplit> {
    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
      Set<TopicPartition> begun =
          splits.stream()
              .filter(split -> split.getStartingOffset() > 0)
              .map(KafkaPartitionSplit::getTopicPartition)
              .collect(Collectors.toSet());
      if (begun.isEmpty()) {
        reader.addSplits(splits);
        return;
      }
      Map<TopicPartition, Long> ends =
          isFirstAttempt ? LogEnds.atBrokerStart(kafka, begun) : LogEnds.now(kafka, begun);
      reader.addSplits(splits.stream().map(split -> within(ends, split)).toList());
    }

    private KafkaPartitionSplit within(Map<TopicPartition, Long> ends, KafkaPartitionSplit split) {
      long end = ends.getOrDefault(split.getTopicPartition(), Long.MAX_VALUE);
      if (split.getStartingOffset() <= end) {
        return split;
      }
      lost.add(split.getTopic(), split.getPartition(), end, split.getStartingOffset());
      return new KafkaPartitionSplit(split.getTopicPartition(), end);
    }

    @Override
    public InputStatus pollNext(ReaderOutput<Incoming> output) throws Exception {
      lost.announce(output);
      return reader.pollNext(output);
    }

    @Override
    public void start() {
      reader.start();
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return reader.isAvailable();
    }

    @Override
    public List<KafkaPartitionSplit> snapshotState(long checkpoint) {
      return reader.snapshotState(checkpoint);
    }

    @Override
    public void notifyCheckpointComplete(long checkpoint) throws Exception {
      reader.notifyCheckpointComplete(checkpoint);
    }

    @Override
    public void notifyNoMoreSplits() {
      reader.notifyNoMoreSplits();
    }

    @Override
    public void close() throws Exception {
      reader.close();
    }
  }
}
