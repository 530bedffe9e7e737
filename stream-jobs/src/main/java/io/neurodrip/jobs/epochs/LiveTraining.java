package io.neurodrip.jobs.epochs;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.TrainingOrder;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.Accuracy;
import io.neurodrip.core.decoding.TrainingSet;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.SlowWork;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects a take's trials, scores them now and then, and trains a decoder on those up to an onset.
 * That onset and the trials decide the decoder, and the wall clock never does, so a restart gives
 * the same one.
 */
final class LiveTraining {
  private static final ThreadPoolExecutor THREADS = SlowWork.pool("neurodrip-training");

  /** 64 MiB of trials end a training. */
  private static final long MAX_VALUES = 1 << 24;

  /** The score is taken again when the trials have grown by this factor. */
  private static final double GROWTH = 1.15;

  private static final int MAX_OTHER_LABELS = 8;
  private static final long REPORT_MILLIS = 500;

  /** The cross-validated score of the first so many trials. */
  private record Score(int trials, double auc, double accuracy) {}

  final TrainingOrder order;
  final TrainingSet trials;
  private final SampleTake take;
  private final double from;
  private final List<Score> scores = new ArrayList<>();
  private final Set<String> otherLabels = new TreeSet<>();

  /** The onset of the last stimulus that may teach; infinite until that is known. */
  private double cutoff = Double.POSITIVE_INFINITY;

  /** After a failure, it ends by itself only with more trials than this. */
  private int failedAt = -1;

  private String complaint = "";
  private @Nullable Future<TrainingSet.Outcome> scoring;
  private @Nullable Future<TrainingSet.Outcome> finishing;
  private int scored;
  private boolean hasNews = true;
  private long reported;

  /** Says why, if the order does not suit the take. */
  LiveTraining(TrainingOrder order, SampleTake take, double from) {
    this.order = order;
    this.take = take;
    this.from = from;
    trials = new TrainingSet(order.recipe(), take.layout, take.recording, take.settings.montage());
    if (order.recipe().classes().isEmpty()) {
      cutoff = from;
    }
  }

  double cutoff() {
    return cutoff;
  }

  /** No stimulus after this onset teaches. */
  void endAt(double onset) {
    cutoff = Math.min(cutoff, onset);
    hasNews = true;
  }

  /** Takes a stimulus that is not after the cutoff. */
  void add(Stimulus stimulus, float @Nullable [] trial) {
    if (finishing != null) {
      return;
    }
    complaint = "";
    trials.add(stimulus, trial);
    if (order.recipe().classes().stream().noneMatch(name -> Tags.standsFor(name, stimulus.label()))
        && otherLabels.size() < MAX_OTHER_LABELS) {
      otherLabels.add(stimulus.label());
    }
    hasNews = true;
    if (isFull()
        || (order.trials() > 0 && count() >= order.trials() && count() > failedAt && hasEnough())) {
      endAt(stimulus.onset());
    }
  }

  boolean isFull() {
    return trials.values() >= MAX_VALUES;
  }

  private int count() {
    return Arrays.stream(trials.counts()).sum();
  }

  private boolean hasEnough() {
    return Arrays.stream(trials.counts()).allMatch(count -> count >= trials.least());
  }

  private FutureTask<TrainingSet.Outcome> start() {
    FutureTask<TrainingSet.Outcome> work =
        new FutureTask<>(trials.training(share -> SlowWork.stopIfCancelled())::get);
    if (hasEnough()) {
      THREADS.execute(work);
    } else {
      // It fails at once, so that the next command never races with the failure.
      work.run();
    }
    return work;
  }

  /** Tells how it stands. Returns whether it waits for another thread, or has more to tell. */
  boolean report(WallTime time) {
    if (scoring != null && scoring.isDone()) {
      try {
        Accuracy accuracy = SlowWork.result(scoring).accuracy();
        scores.add(new Score(scored, accuracy.auc(), accuracy.balanced()));
        hasNews = true;
      } catch (BadInputException e) {
        // Some of the trials were artifacts, so a class has too few yet.
      }
      scoring = null;
    }
    if (scoring == null && Double.isInfinite(cutoff) && count() > GROWTH * scored && hasEnough()) {
      scored = count();
      scoring = start();
    }
    if (hasNews && time.now() >= reported + REPORT_MILLIS) {
      hasNews = false;
      reported = time.now();
      ObjectNode record =
          record(Double.isInfinite(cutoff) ? "collecting" : "training", trials.counts())
              .put("needed", trials.least())
              .put("target", order.trials() > 0 ? order.trials() : null)
              .put("message", complaint);
      otherLabels.forEach(record.putArray("other_labels")::add);
      ArrayNode curve = record.putArray("scores");
      scores.forEach(
          score -> put(curve.addObject().put("trials", score.trials), score.auc, score.accuracy));
      take.results.publishOnce(Topic.TRAINING, record);
    }
    return scoring != null || hasNews;
  }

  /**
   * Trains, once every trial up to the cutoff has been added, and returns the decoder's archive
   * when that is done. If it fails, the collecting goes on with no cutoff.
   */
  Optional<byte[]> finish() {
    if (finishing == null) {
      cancel();
      finishing = start();
    }
    if (!finishing.isDone()) {
      return Optional.empty();
    }
    try {
      TrainingSet.Outcome outcome = SlowWork.result(finishing);
      byte[] archive = ModelFile.encode(outcome.model());
      ObjectNode record =
          record("done", outcome.counts())
              .put("onset", Seconds.rounded(cutoff))
              .put("decoder", outcome.model().scorer().id());
      put(record, outcome.accuracy().auc(), outcome.accuracy().balanced());
      boolean fits = archive.length <= Publication.MAX_BYTES;
      record.put("npz", fits ? Base64.getEncoder().encodeToString(archive) : null);
      take.results.publish(Topic.TRAINING, record);
      return Optional.of(archive);
    } catch (BadInputException e) {
      complaint = String.valueOf(e.getMessage());
      failedAt = count();
      cutoff = Double.POSITIVE_INFINITY;
      finishing = null;
      hasNews = true;
      return Optional.empty();
    }
  }

  /** Ends it with no decoder. */
  void fail(String reason) {
    cancel();
    take.results.publish(
        Topic.TRAINING,
        record("failed", trials.counts())
            .put("message", complaint.isEmpty() ? reason : reason + ": " + complaint));
  }

  private ObjectNode record(String state, int[] counts) {
    ObjectNode record =
        Json.object()
            .put("state", state)
            .put("from", from)
            .put("kind", order.recipe().kind().toString());
    ObjectNode counted = record.putObject("trials");
    IntStream.range(0, counts.length)
        .forEach(k -> counted.put(order.recipe().classes().get(k), counts[k]));
    return record;
  }

  private static void put(ObjectNode record, double auc, double accuracy) {
    Json.put(record, "auc", auc);
    Json.put(record, "accuracy", accuracy);
  }

  void cancel() {
    Stream.of(scoring, finishing).filter(Objects::nonNull).forEach(work -> work.cancel(true));
    scoring = null;
    THREADS.purge();
  }

  void transfer(StateTransfer state) {
    trials.transfer(state);
    state.items(
        scores,
        () -> new Score(0, 0, 0),
        score ->
            new Score(
                state.integer(score.trials), state.real(score.auc), state.real(score.accuracy)));
    state.items(otherLabels, () -> "", state::text);
    cutoff = state.real(cutoff);
    failedAt = state.integer(failedAt);
    complaint = state.text(complaint);
  }
}
