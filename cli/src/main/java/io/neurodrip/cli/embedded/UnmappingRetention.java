package io.neurodrip.cli.embedded;

import java.io.IOException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import kafka.server.BrokerServer;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.LogStartOffsetIncrementReason;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Deletes a broker's old segments in a way that Windows allows.
 *
 * <p>Kafka renames a segment's index files while they are mapped into memory, when it deletes or
 * compacts the segment. Windows refuses, and Kafka then halts the JVM (KAFKA-1194). So Kafka's own
 * retention and compaction are switched off, and this applies the same limits: it moves a log's
 * start past the old segments, unmaps their indexes, and only then has Kafka delete them.
 */
final class UnmappingRetention {
  private static final Logger LOG = LoggerFactory.getLogger(UnmappingRetention.class);
  private static final String NEVER = Long.toString(Duration.ofDays(100 * 365).toMillis());

  /** Kafka forgets idle groups and transactions after a week, so older records of them are dead. */
  private static final long COMPACTED_MILLIS = Duration.ofDays(7).toMillis();

  private static final long COMPACTED_BYTES = 1L << 28;

  private final long millis;
  private final long bytes;
  private final long period;

  /** Whether this is Windows, or the property {@code neurodrip.unmap} asks for it elsewhere. */
  static boolean isNeeded() {
    return System.getProperty("os.name").startsWith("Windows")
        || Boolean.getBoolean("neurodrip.unmap");
  }

  /** Takes the limits out of a broker's settings, and switches off all that renames an index. */
  UnmappingRetention(Properties broker) {
    millis = Long.parseLong(broker.getProperty("log.retention.ms", "-1"));
    bytes = Long.parseLong(broker.getProperty("log.retention.bytes", "-1"));
    period = Long.parseLong(broker.getProperty("log.retention.check.interval.ms", "60000"));
    broker.put("log.retention.ms", "-1");
    broker.put("log.retention.bytes", "-1");
    broker.put("log.retention.check.interval.ms", NEVER);
    broker.put("log.initial.task.delay.ms", NEVER);
    broker.put("log.cleaner.enable", "false");
    // The controller's own log is trimmed only behind a snapshot. With no idle records, it grows
    // by a few kilobytes at each start, and needs none.
    broker.put("metadata.max.idle.interval.ms", "0");
    broker.put("metadata.log.max.snapshot.interval.ms", "0");
    broker.put("metadata.max.retention.ms", "-1");
    broker.put("metadata.max.retention.bytes", "-1");
  }

  /**
   * Begins to trim the logs. Kafka offers no way from a server to its logs but a private method.
   */
  Chore start(KafkaRaftServer server) throws ReflectiveOperationException {
    Method accessor = KafkaRaftServer.class.getDeclaredMethod("broker");
    accessor.setAccessible(true);
    BrokerServer broker = (BrokerServer) ((scala.Option<?>) accessor.invoke(server)).get();
    return new Chore(
        "retention",
        Duration.ofMillis(period),
        () -> CollectionConverters.asJava(broker.logManager().allLogs()).forEach(this::trim));
  }

  private void trim(UnifiedLog log) {
    try {
      List<LogSegment> old =
          log.config().compact
              ? expired(log, COMPACTED_MILLIS, COMPACTED_BYTES)
              : expired(log, millis, bytes);
      if (old.isEmpty()) {
        return;
      }
      long start = log.logSegments().get(old.size()).baseOffset();
      log.maybeIncrementLogStartOffset(start, LogStartOffsetIncrementReason.SegmentDeletion);
      for (LogSegment segment : old) {
        segment.offsetIndex().closeHandler();
        segment.timeIndex().closeHandler();
      }
      log.deleteOldSegments();
    } catch (IOException | RuntimeException e) {
      LOG.warn("could not delete old records of {}: {}", log.topicPartition(), e.toString());
    }
  }

  /**
   * The oldest segments that pass a limit, or lie before the log's start. A limit under 0 is none.
   */
  private static List<LogSegment> expired(UnifiedLog log, long millis, long bytes)
      throws IOException {
    long before = millis < 0 ? Long.MIN_VALUE : System.currentTimeMillis() - millis;
    if (log.activeSegment().size() > 0 && log.activeSegment().largestTimestamp() < before) {
      log.roll();
    }
    List<LogSegment> all = log.logSegments();
    long excess = bytes < 0 ? -1 : log.size() - bytes;
    int count = 0;
    for (; count + 1 < all.size(); count++) {
      long end = all.get(count + 1).baseOffset();
      excess -= all.get(count).size();
      // A segment is flushed in the background after it is rolled, which needs its indexes.
      boolean isSettled = end <= Math.min(log.highWatermark(), log.recoveryPoint());
      if (end > log.logStartOffset()
          && !(isSettled && (excess >= 0 || all.get(count).largestTimestamp() < before))) {
        break;
      }
    }
    return all.subList(0, count);
  }
}
