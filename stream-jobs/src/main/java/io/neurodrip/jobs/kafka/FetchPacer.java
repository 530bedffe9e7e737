package io.neurodrip.jobs.kafka;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apiguardian.api.API;

/**
 * Spaces a source's fetches by the {@link Pacing}, which would otherwise follow every request of
 * every producer. A backlog is read at full speed.
 *
 * <p>It is public because Kafka makes it by reflection.
 */
@API(status = API.Status.INTERNAL)
public final class FetchPacer implements ConsumerInterceptor<byte[], byte[]> {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  /** A poll with this many records or bytes is of a backlog. */
  private static final int MANY_RECORDS = 200;

  private static final int MANY_BYTES = 1 << 19;

  /** The hashes of this second's keys. */
  private final Set<Integer> keys = new HashSet<>();

  private long counted = System.nanoTime();
  private long polled = counted;
  private int recordings;

  @Override
  public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
    long bytes = 0;
    for (ConsumerRecord<byte[], byte[]> record : records) {
      keys.add(Arrays.hashCode(record.key()));
      bytes += record.serializedValueSize();
    }
    if (System.nanoTime() - counted > SECOND) {
      recordings = keys.size();
      keys.clear();
      counted = System.nanoTime();
    }
    if (records.count() < MANY_RECORDS && bytes < MANY_BYTES) {
      LockSupport.parkNanos(
          polled
              + TimeUnit.MILLISECONDS.toNanos(Pacing.millis(recordings)) / 2
              - System.nanoTime());
    }
    polled = System.nanoTime();
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}
}
