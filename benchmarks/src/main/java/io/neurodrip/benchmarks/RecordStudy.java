package io.neurodrip.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.records.RecordFolder;
import io.neurodrip.monitoring.view.FiledView;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;

/** What keeping records costs, and how soon a long one opens. */
final class RecordStudy {
  private static final int RECORDINGS = 16;
  private static final int SECONDS = Integer.getInteger("seconds", 60);
  private static final int HOURS = Integer.getInteger("hours", 12);
  private static final int MOMENTS = 20;

  private RecordStudy() {}

  static void printCost(Tables tables) throws Exception {
    tables.head(
        RECORDINGS + " recordings of 64 channels at 1 kHz, " + SECONDS + " s",
        "cores",
        "processor time for a second of signal (ms)");
    Load load = new Load(64, 1000, 20, 0.5);
    for (List<String> options : List.of(List.<String>of(), List.of("--records", "records"))) {
      try (Service service = new Service(load.dictionary, options)) {
        CompletableFuture<ProcessorTime> from = service.processorTimeAfter(Delays.WARM_SECONDS);
        CompletableFuture<ProcessorTime> to =
            service.processorTimeAfter(Delays.WARM_SECONDS + SECONDS);
        var unused = Delays.ofJob(load, null, RECORDINGS, SECONDS).measure(service.kafka);
        tables.row(
            "serve %s|%.3f|%s",
            String.join(" ", options),
            to.join().coresSince(from.join()),
            to.join().perSecond(from.join(), (double) RECORDINGS * SECONDS));
      }
    }
  }

  static void printReview(Tables tables) throws Exception {
    tables.head(
        "32 channels at 256 Hz",
        "folder (MB)",
        "opens after (s)",
        "slowest of " + MOMENTS + " traces (s)",
        "most heap after a collection (MB)");
    Load load = new Load(32, 256, 8, 0.5);
    try (Service service = new Service(load.dictionary, List.of("--records", "records"))) {
      for (int seconds : List.of(600, 3600 * HOURS)) {
        review(tables, record(service, load, seconds), seconds);
      }
    }
  }

  /**
   * Sends a recording no faster than it is written, since the broker keeps little, and waits until
   * it is filed.
   */
  private static Path record(Service service, Load load, int seconds) throws InterruptedException {
    String id = "r" + seconds;
    Supplier<Optional<RecordFolder>> record =
        () ->
            RecordFolder.under(service.folder.resolve("records")).stream()
                .map(RecordFolder::open)
                .filter(one -> one.recording().equals(id))
                .findFirst();
    try (RecordingPublisher publisher =
            new RecordingPublisher(service.kafka, id, load.layout, true);
        ResultReader reader = new ResultReader(service.kafka, Set.of(Topic.TRENDS))) {
      double judged = 0;
      for (int second = 0; second < seconds; second++) {
        publisher.stimulus(Load.stimulus(second));
        publisher.progress(second + 1);
        publisher.samples(load.block(second, 256));
        while (second - judged > 2000) {
          for (ResultReader.Result trend : reader.poll(Duration.ofSeconds(1))) {
            judged = trend.json().path("time").asDouble();
          }
        }
      }
      publisher.end();
    }
    while (record
        .get()
        .map(FiledView::new)
        .filter(view -> view.heading().path("ended").asBoolean() && !view.isStale())
        .isEmpty()) {
      Thread.sleep(1000);
    }
    return record.get().orElseThrow().path();
  }

  /** The first request meets a fresh process. */
  private static void review(Tables tables, Path record, int seconds) throws IOException {
    Path log = record.resolveSibling("review.log");
    ProcessBuilder command = Service.command("review", record.toString(), "--port", "0");
    command.environment().put("NEURODRIP_JAVA_OPTS", "-Xmx128m -Xlog:gc:" + log);
    Process review = command.start();
    try {
      String api = review.inputReader(UTF_8).readLine().replaceFirst(".* at ", "") + "api/record";
      String name = "?name=" + record.getFileName();
      double opening = secondsFor(api + name);
      double slowest = 0;
      for (int time : new SplittableRandom(0).ints(MOMENTS, 0, seconds).toArray()) {
        slowest = Math.max(slowest, secondsFor(api + "/trace" + name + "&time=" + time));
      }
      tables.row(
          "%d s|%d|%.2f|%.2f|%d",
          seconds,
          FileUtils.sizeOfDirectory(record.toFile()) >> 20,
          opening,
          slowest,
          Service.mostHeap(log));
    } finally {
      review.destroyForcibly().onExit().join();
    }
  }

  private static double secondsFor(String url) throws IOException {
    long began = System.nanoTime();
    try (InputStream answer = URI.create(url).toURL().openStream()) {
      answer.transferTo(OutputStream.nullOutputStream());
    }
    return (double) (System.nanoTime() - began) / 1e9;
  }
}
