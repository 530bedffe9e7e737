package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Preview;
import io.neurodrip.core.vitals.Trend;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Words what coding finds in a take, for the topics and for the windows. */
final class Reporter implements Findings {
  final Take take;
  private final String recording;
  private final Outbox outbox;
  private final Numbering numbering;
  private final List<Era> eras = new ArrayList<>();
  private final List<Activation> activations = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();
  private final List<SampleClock.Anchor> anchors = new ArrayList<>();
  private final List<Trend> trends = new ArrayList<>();
  final Meter meter = new Meter();
  private final boolean wantsProvisional;
  private String dictionary = "";
  private @Nullable List<Object> handed;

  /** As in {@link Handover}. The windows keep it, so it is not stored here. */
  long nextStart;

  Reporter(String recording, Take take, boolean wantsProvisional, Outbox outbox) {
    this.wantsProvisional = wantsProvisional;
    this.recording = recording;
    this.take = take;
    this.outbox = outbox;
    numbering = new Numbering(recording, take);
  }

  /** A dictionary takes over at its sample, which lies at {@code onset}. */
  void takeover(Coder coder, double onset) {
    dictionary = coder.legend.dictionary();
    Atoms atoms = coder.plan.atoms();
    eras.add(
        new Era(
            onset,
            coder.legend,
            coder.plan.conditioning().channels().stream().map(Channel::name).toList(),
            IntStream.range(0, atoms.count()).mapToObj(atoms::shares).toArray(double[][]::new)));
    ObjectNode record =
        Json.object()
            .put("dictionary", dictionary)
            .put("sample", coder.from)
            .put("onset", onset)
            .setAll(Pictures.of(coder.plan));
    coder.legend.names().forEach(record.putArray("names")::add);
    outbox.results.add(
        numbering.next(
            Topic.DICTIONARIES,
            record.put(
                "npz",
                coder.archive.length > Publication.MAX_BYTES
                    ? null
                    : Base64.getEncoder().encodeToString(coder.archive))));
    status(new Status.Coding(dictionary, coder.from, Kernels.best().description()));
  }

  @Override
  public void activation(Activation activation) {
    activations.add(activation);
    meter.activations++;
    outbox.results.add(numbering.next(Topic.ACTIVATIONS, Results.of(activation, dictionary)));
  }

  @Override
  public boolean wantsProvisional() {
    return wantsProvisional;
  }

  @Override
  public void provisional(Activation activation) {
    outbox.results.add(numbering.next(Topic.PROVISIONAL, Results.of(activation, dictionary)));
  }

  @Override
  public void mask(Mask mask) {
    masks.add(mask);
    meter.masked +=
        mask.coversAllChannels() && !mask.reason().equals(MaskReason.GAP.label())
            ? mask.duration()
            : 0;
    outbox.results.add(numbering.next(Topic.MASKS, Results.of(mask)));
  }

  @Override
  public void notice(String message) {
    status(new Status.Notice(message));
  }

  void trend(Trend trend) {
    trends.add(trend);
    outbox.results.add(numbering.next(Topic.TRENDS, Pictures.of(trend)));
  }

  void preview(Preview preview, long appended) {
    outbox.results.add(numbering.next(Topic.PREVIEWS, Pictures.of(preview, appended)));
  }

  void publishMeter(long appended, boolean last, WallTime time) {
    meter
        .record(appended, last, time)
        .ifPresent(record -> outbox.results.add(numbering.once(Topic.METERS, record)));
  }

  void anchor(SampleClock.Anchor anchor) {
    anchors.add(anchor);
  }

  /** How often progress is reported depends on the wall clock, so it has a series of its own. */
  void status(Status status) {
    outbox.results.add(
        status instanceof Status.Calibrating
            ? numbering.once(Topic.STATUS, status.toJson())
            : numbering.next(Topic.STATUS, status.toJson()));
  }

  /**
   * Of a record as it comes. The coding may trail that by any time, so these have their own series.
   */
  void remark(Status status) {
    outbox.results.add(numbering.next(Topic.STATUS, "remarks", status.toJson()));
  }

  void handOver(long appended, Handover.Input input, double progress, boolean ended) {
    List<Object> standing = List.of(appended, input, progress, ended, nextStart);
    // A stimulus or a timer brings no news.
    if (standing.equals(handed)
        && Stream.of(eras, activations, masks, trends, anchors).allMatch(List::isEmpty)) {
      return;
    }
    handed = standing;
    outbox.handovers.add(
        new Handover(
            recording,
            take,
            appended,
            input,
            List.copyOf(eras),
            List.copyOf(activations),
            List.copyOf(masks),
            List.copyOf(trends),
            List.copyOf(anchors),
            progress,
            ended,
            nextStart));
    List.of(eras, activations, masks, trends, anchors).forEach(List::clear);
  }

  /** Only after a handover, when nothing is pending. */
  void transfer(StateTransfer state) {
    numbering.transfer(state);
    dictionary = state.text(dictionary);
  }
}
