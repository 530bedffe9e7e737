package io.neurodrip.jobs.epochs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.connectors.wire.DecoderRecords;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.TrainingOrder;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.Scorer;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.samples.SampleTake;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** A decoder that has been fitted to a take, or is being trained on it, from a sample on. */
final class Decoding {
  /** The sample at which it takes over, or did. */
  final long from;

  final TrialCutter cutter;

  /** Until there is a decoder. */
  @Nullable LiveTraining training;

  private final SampleTake take;
  private byte[] archive = {};
  private @Nullable InForce inForce;

  /** The number of a continuous decoder's next window. */
  private long window;

  private record InForce(DecoderModel model, String id, Scorer.Run run) {}

  /**
   * Fits a decoder to a take.
   *
   * @throws BadInputException if it cannot be used on this recording
   */
  Decoding(SampleTake take, long from, byte[] archive) {
    this.take = take;
    this.from = from;
    cutter =
        ModelFile.decode(archive, "the decoder")
            .newCutter(
                take.recording, take.layout, take.settings.montage(), take.intake.faults.log);
    adopt(archive, take.time(from));
  }

  /**
   * The same for a training. Its cutter goes on to serve its decoder, so no trial falls between the
   * two.
   */
  Decoding(SampleTake take, long from, TrainingOrder order) {
    this.take = take;
    this.from = from;
    training = new LiveTraining(order, take, take.time(from));
    cutter =
        new TrialCutter(take.recording, take.layout, training.trials.shape, take.intake.faults.log);
  }

  /** A continuous decoder's first window begins after a time. */
  DecoderModel adopt(byte[] trained, double after) {
    DecoderModel model = ModelFile.decode(trained, "the decoder");
    archive = trained;
    training = null;
    inForce =
        new InForce(
            model,
            model.scorer().id(),
            model.newRun(cutter, notice -> take.results.notice("decoder-remarks", notice)));
    skipWindowsTo(after);
    return model;
  }

  String id() {
    return Objects.requireNonNull(inForce).id;
  }

  DecoderModel model() {
    return Objects.requireNonNull(inForce).model;
  }

  boolean isContinuous() {
    return inForce != null && inForce.model.rules().isContinuous();
  }

  /** Whether a stimulus's trial lies wholly after its beginning. */
  boolean covers(double onset) {
    return from == 0 || cutter.startOf(onset) * take.layout.sfreq() >= (double) from;
  }

  /** Decides a stimulus, and publishes that. */
  DecoderModel.Verdict decide(Stimulus stimulus) {
    InForce decoder = Objects.requireNonNull(inForce);
    DecoderModel.Verdict verdict =
        decoder.model.decide(decoder.run, stimulus, cutter.cut(stimulus.onset()));
    take.results.publish(
        Topic.DECISIONS, DecoderRecords.of(verdict, decoder.model.scorer().classes(), decoder.id));
    return verdict;
  }

  /**
   * Decides a continuous decoder's windows that are complete, unless a later decoder {@code takes}
   * them.
   */
  void decideWindows(DoublePredicate takes) {
    while (isContinuous()
        && cutter.isComplete(model().window(window).onset())
        && !takes.test(model().window(window).onset())) {
      decide(model().window(window++));
    }
  }

  void skipWindowsTo(double time) {
    window = isContinuous() ? Math.max(window, model().firstWindow(time)) : 0;
  }

  /** No stimulus before this onset will be asked for. */
  void forgetBefore(double onset) {
    double next = isContinuous() ? model().window(window).onset() : onset;
    cutter.forgetBefore(Math.min(onset, training != null ? training.cutoff() : next));
  }

  /** Saves one, or restores one if {@code saved} is null. */
  static Decoding transfer(StateTransfer state, SampleTake take, @Nullable Decoding saved) {
    byte[] archive = state.bytes(saved == null ? new byte[0] : saved.archive);
    long from = state.integer(saved == null ? 0 : saved.from);
    Decoding decoding;
    if (archive.length > 0) {
      decoding = saved != null ? saved : new Decoding(take, from, archive);
    } else {
      LiveTraining live = saved == null ? null : saved.training;
      byte[] order = state.bytes(live == null ? new byte[0] : live.order.encode());
      decoding =
          saved != null ? saved : new Decoding(take, from, TrainingOrder.from(Json.parse(order)));
    }
    decoding.cutter.transfer(state);
    if (state.version() >= 4) {
      decoding.window = state.integer(decoding.window);
      Optional.ofNullable(decoding.inForce).ifPresent(decoder -> decoder.run.transfer(state));
      Optional.ofNullable(decoding.training).ifPresent(training -> training.transfer(state));
    }
    return decoding;
  }
}
