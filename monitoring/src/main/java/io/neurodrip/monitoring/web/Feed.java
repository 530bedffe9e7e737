package io.neurodrip.monitoring.web;

import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.PacedPolls;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.monitoring.meters.Health;
import io.neurodrip.monitoring.meters.Meters;
import io.neurodrip.monitoring.view.Overview;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the topics into the views and meters, and pings the job, each on a thread of its own.
 *
 * <p>Until the whole history has been read, its alerts may be long over, so it is not shown. If it
 * is long, an overview of only the last moments stands in for it.
 */
final class Feed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Feed.class);

  /** These are heavy, and only their last moments are shown. */
  private static final Set<Topic> FLEETING =
      Set.of(Topic.PREVIEWS, Topic.ACTIVATIONS, Topic.RESPONSES, Topic.METERS, Topic.REJECTED);

  /** These hold nothing that the page shows. All other topics are read from their start. */
  private static final Set<Topic> UNREAD =
      Set.of(Topic.SAMPLES, Topic.STIMULI, Topic.CONTROL, Topic.PROVISIONAL);

  /** These give the traces, tiles and standing alerts of the overview that stands in. */
  private static final Set<Topic> URGENT =
      Set.of(Topic.STATUS, Topic.WATCH, Topic.PREVIEWS, Topic.RESPONSES, Topic.MASKS);

  private static final Duration HINDSIGHT = Duration.ofSeconds(30);

  /** A history that is read within this time needs nothing to stand in for it. */
  private static final Duration SHORT_HISTORY = Duration.ofMillis(500);

  private final Overview whole = new Overview();
  private final long began = System.currentTimeMillis();
  private final ExecutorService threads = Executors.newFixedThreadPool(4);
  private final CountDownLatch historyRead = new CountDownLatch(1);
  private volatile Overview standIn = new Overview();

  final Health health = new Health();
  final Meters meters = new Meters(whole, health, System::currentTimeMillis);
  final Controls controls;
  final KafkaAccess kafka;

  Feed(KafkaAccess kafka) {
    this.kafka = kafka;
    controls = new Controls(kafka);
    health.setReading(true);
    for (Task task : List.<Task>of(this::readLasting, this::readFleeting, this::ping)) {
      threads.execute(() -> repeat(task, threads::isShutdown));
    }
    threads.execute(() -> repeat(this::readStandIn, this::hasReadHistory));
  }

  /** What the page shows now. */
  Overview overview() {
    return hasReadHistory() ? whole : standIn;
  }

  boolean hasReadHistory() {
    return historyRead.getCount() == 0;
  }

  private interface Task {
    void run() throws InterruptedException;
  }

  /** Runs a task again a second after each time that it ends or fails, until it is done. */
  private void repeat(Task task, BooleanSupplier isDone) {
    while (!isDone.getAsBoolean() && !threads.isShutdown()) {
      try {
        try {
          task.run();
        } catch (RuntimeException e) {
          LOG.debug("the dashboard will try again", e);
        }
        Thread.sleep(isDone.getAsBoolean() ? 0 : Health.PING_PERIOD.toMillis());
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

  private void readFleeting() {
    try (ResultReader reader = new ResultReader(kafka, FLEETING)) {
      reader.skipTo(System.currentTimeMillis() - HINDSIGHT.toMillis());
      follow(reader, whole, threads::isShutdown);
    }
  }

  private void readLasting() {
    Set<Topic> lasting = EnumSet.allOf(Topic.class);
    lasting.removeIf(topic -> FLEETING.contains(topic) || UNREAD.contains(topic));
    try (ResultReader reader = new ResultReader(kafka, lasting)) {
      repeat(() -> readHistory(reader), this::hasReadHistory);
      follow(reader, whole, threads::isShutdown);
    }
  }

  private void readHistory(ResultReader reader) {
    reader.readToEnd(result -> add(result, whole));
    // What came in the meantime has been shown, and must not vanish for a moment.
    reader.readToEnd(result -> add(result, whole));
    historyRead.countDown();
    health.setReading(false);
  }

  private void readStandIn() throws InterruptedException {
    if (!historyRead.await(SHORT_HISTORY.toMillis(), TimeUnit.MILLISECONDS)) {
      try (ResultReader reader = new ResultReader(kafka, URGENT)) {
        Overview recent = new Overview(true);
        reader.skipTo(System.currentTimeMillis() - HINDSIGHT.toMillis());
        reader.rewind(Topic.STATUS);
        reader.readToEnd(result -> add(result, recent));
        standIn = recent;
        follow(reader, recent, this::hasReadHistory);
      }
    }
  }

  /** The reader knows what has been read, so it outlasts an error. */
  private void follow(ResultReader reader, Overview overview, BooleanSupplier isDone) {
    repeat(
        () -> {
          while (!isDone.getAsBoolean() && !threads.isShutdown()) {
            PacedPolls.next(reader, result -> add(result, overview));
          }
        },
        isDone);
  }

  /** A result that cannot be shown costs only itself. */
  private void add(ResultReader.Result result, Overview overview) {
    long now = System.currentTimeMillis();
    boolean fresh = result.timestamp() >= began;
    try {
      overview.add(result, fresh ? now : result.timestamp());
      health.add(result);
      if (fresh && overview.equals(whole)) {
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
