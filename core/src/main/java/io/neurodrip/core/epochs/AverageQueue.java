package io.neurodrip.core.epochs;

import io.neurodrip.core.alerts.Retakes;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Hands an {@link Averager} the mended samples of a take, and its stimuli and new baselines in
 * order of time.
 */
@API(status = API.Status.INTERNAL)
public final class AverageQueue {
  private static final double[] NOTHING_TO_BRIDGE = {};

  private final Averager averager;
  private final Intake intake;

  /** The take's, unless that lacks one of the averages' channels. */
  private final SampleTape tape;

  private final PendingStimuli pending = new PendingStimuli();
  private final Retakes retakes = new Retakes();

  /** The sample after the last that the averager has had. */
  private long copied;

  /** {@code blank} is that of the averager's settings. */
  public AverageQueue(Averager averager, @Nullable Span blank, Intake intake) {
    this.averager = averager;
    this.intake = intake;

    boolean shares =
        Arrays.stream(averager.picked)
            .allMatch(c -> Arrays.stream(intake.tape.picked).anyMatch(held -> held == c));
    tape =
        shares
            ? intake.tape
            : new SampleTape(intake.layout, averager.picked, blank, intake.stimuli);
  }

  private boolean hasOwnTape() {
    return tape != intake.tape;
  }

  /** Takes a block that the intake has had. */
  public void push(Block block) {
    if (hasOwnTape()) {
      tape.push(intake.screened(block));
    }
  }

  /** Takes any stimulus, since its artifact may have to be bridged. */
  public void add(Stimulus stimulus, boolean isAveraged) {
    if (hasOwnTape()) {
      tape.add(stimulus);
    }
    if (isAveraged) {
      pending.add(stimulus);
    }
  }

  public void retake(String label, double time) {
    retakes.add(label, time);
  }

  /** Samples and stimuli are {@code complete} up to a time, which is infinite after the last. */
  public void advance(double complete, double received) {
    boolean isFinal = Double.isInfinite(complete);
    if (hasOwnTape()) {
      tape.advance(Math.min(complete, received));
    }
    if (isFinal) {
      var unused = tape.mend(received, label -> true);
    }
    double until = isFinal ? received : tape.mended() - averager.reach();
    while (Math.min(pending.nextOnset(), retakes.next()) <= until) {
      if (retakes.next() <= pending.nextOnset()) {
        double time = retakes.next();
        averager.retake(retakes.remove(), time);
      } else {
        average(pending.remove());
      }
    }
    copy(until - PendingStimuli.LATE_SECONDS, tape.mended());
    pending.forget(until, averager::forgetBefore);
    if (isFinal) {
      averager.finish();
    }
  }

  private void average(Stimulus stimulus) {
    double onset = stimulus.onset();
    copy(onset, onset + averager.reach());
    averager.add(
        stimulus,
        NOTHING_TO_BRIDGE,
        intake.marked.between(onset - Math.max(0, averager.lead()), onset + averager.reach()));
    pending.forget(onset, averager::forgetBefore);
  }

  /** Hands on the samples up to a time, but none that no epoch from an onset on could hold. */
  private void copy(double onset, double to) {
    long from = Math.max(copied, tape.sampleAt(onset - averager.lead()));
    if (from < tape.sampleAt(to)) {
      copied = tape.sampleAt(to);
      averager.copy(tape, from, (int) (copied - from));
    }
  }

  /** Before format 5, the averager had every sample as it came. */
  public void transfer(StateTransfer state) {
    averager.transfer(state);
    pending.transfer(state);
    if (state.version() >= 3) {
      retakes.transfer(state);
    }
    copied = state.version() >= 5 ? state.integer(copied) : averager.held();
    if (state.version() >= 5 && hasOwnTape()) {
      tape.transfer(state);
    }
  }
}
