package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.SlidingWindows;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** Words what coding finds in a take, for the topics and for the windows. */
final class Reporter implements Findings {
  final Take take;
  private final String recording;
  private final Outbox outbox;
  private final Numbering numbering;
  private final List<SlidingWindows.Era> eras = new ArrayList<>();
  private final List<Activation> activations = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();
  private final List<SampleClock.Anchor> anchors = new ArrayList<>();
  private String dictionary = "";

  Reporter(String recording, Take take, Outbox outbox) {
    this.recording = recording;
    this.take = take;
    this.outbox = outbox;
    numbering = new Numbering(recording, take);
  }

  /** A dictionary takes over at a sample, which lies at {@code onset}. */
  void takeover(byte[] archive, Legend legend, long sample, double onset) {
    dictionary = legend.dictionary();
    eras.add(new SlidingWindows.Era(onset, legend));
    ObjectNode record =
        Json.object().put("dictionary", dictionary).put("sample", sample).put("onset", onset);
    legend.names().forEach(record.putArray("names")::add);
    outbox.results.add(
        numbering.next(
            Topic.DICTIONARIES,
            record.put(
                "npz",
                archive.length > Publication.MAX_BYTES
                    ? null
                    : Base64.getEncoder().encodeToString(archive))));
    status(new Status.Coding(dictionary, sample, Kernels.best().description()));
  }

  @Override
  public void activation(Activation activation) {
    activations.add(activation);
    outbox.results.add(numbering.next(Topic.ACTIVATIONS, Results.of(activation, dictionary)));
  }

  @Override
  public void mask(Mask mask) {
    masks.add(mask);
    outbox.results.add(numbering.next(Topic.MASKS, Results.of(mask)));
  }

  @Override
  public void notice(String message) {
    status(new Status.Notice(message));
  }

  void anchor(SampleClock.Anchor anchor) {
    anchors.add(anchor);
  }

  /** How often progress is reported depends on the wall clock, so it has a series of its own. */
  void status(Status status) {
    outbox.results.add(
        numbering.next(
            Topic.STATUS,
            status instanceof Status.Calibrating ? "progress" : "status",
            status.toJson()));
  }

  void handOver(long appended, double progress, boolean ended) {
    outbox.handovers.add(
        new Handover(
            recording,
            take,
            appended,
            List.copyOf(eras),
            List.copyOf(activations),
            List.copyOf(masks),
            List.copyOf(anchors),
            progress,
            ended));
    List.of(eras, activations, masks, anchors).forEach(List::clear);
  }

  /** Only after a handover, when nothing is pending. */
  void transfer(StateTransfer state) {
    numbering.transfer(state);
    dictionary = state.text(dictionary);
  }
}
