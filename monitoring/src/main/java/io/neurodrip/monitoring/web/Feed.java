package io.neurodrip.monitoring.web;

import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.kafka.internal.PacedPolls;
import io.neurodrip.monitoring.meters.Health;
import io.neurodrip.monitoring.meters.Meters;
import io.neurodrip.monitoring.view.Overview;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the topics into the views and meters, and pings the job, each on a thread of its own. */
final class Feed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Feed.class);

  /** These are heavy, and only their last moments are shown. */
  private static final Set<Topic> FLEETING =
      Set.of(Topic.PREVIEWS, Topic.ACTIVATIONS, Topic.METERS, Topic.REJECTED);

  private static final Set<Topic> LASTING =
      Set.of(
          Topic.STATUS,
          Topic.DICTIONARIES,
          Topic.INTENSITIES,
          Topic.ALERTS,
          Topic.WATCH,
          Topic.TRENDS,
          Topic.MASKS,
          Topic.NOTES,
          Topic.AVERAGES,
          Topic.DECISIONS,
          Topic.SELECTIONS,
          Topic.TRAINING);
  private static final Duration HINDSIGHT = Duration.ofSeconds(30);

  final Overview overview = new Overview();
  final Health health = new Health();
  final Meters meters = new Meters(overview, health, System::currentTimeMillis);
  final Controls controls;
  final KafkaAccess kafka;
  private final long began = System.currentTimeMillis();
  private final ExecutorService threads = Executors.newFixedThreadPool(3);

  Feed(KafkaAccess kafka) {
    this.kafka = kafka;
    controls = new Controls(kafka);
    threads.execute(() -> repeat(() -> read(kafka, FLEETING)));
    threads.execute(() -> repeat(() -> read(kafka, LASTING)));
    threads.execute(() -> repeat(this::ping));
  }

  private interface Task {
    void run() throws InterruptedException;
  }

  private void repeat(Task task) {
    while (!threads.isShutdown()) {
      try {
        try {
          task.run();
        } catch (RuntimeException e) {
          LOG.debug("the dashboard will try again", e);
        }
        Thread.sleep(Health.PING_PERIOD.toMillis());
      } catch (InterruptedException e) {
        return;
      }
    }
  }

  private void ping() throws InterruptedException {
    long now = System.currentTimeMillis();
    controls.send(null, health.ping(now));
    health.delivered(now);
  }

  private void read(KafkaAccess kafka, Set<Topic> topics) {
    try (ResultReader reader = new ResultReader(kafka, topics)) {
      if (topics.equals(FLEETING)) {
        reader.skipTo(System.currentTimeMillis() - HINDSIGHT.toMillis());
      }
      // The reader knows what has been read, so it outlasts an error.
      repeat(
          () -> {
            while (!threads.isShutdown()) {
              PacedPolls.next(reader, this::add);
            }
          });
    }
  }

  /** A result that cannot be shown costs only itself. */
  private void add(ResultReader.Result result) {
    long now = System.currentTimeMillis();
    boolean fresh = result.timestamp() >= began;
    try {
      overview.add(result, fresh ? now : result.timestamp());
      health.add(result);
      if (fresh) {
        meters.add(result, now);
      }
    } catch (RuntimeException e) {
      LOG.warn(
          "the dashboard cannot show a record of {}: {}", result.topic().label(), e.toString());
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    controls.close();
  }
}
