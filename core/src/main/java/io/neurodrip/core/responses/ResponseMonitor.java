package io.neurodrip.core.responses;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Retakes;
import io.neurodrip.core.alerts.Sight;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.epochs.PendingStimuli;
import io.neurodrip.core.epochs.SampleTape;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Learns each label's response from a take's tape and stimuli, and reports when it changes or
 * cannot be seen. It needs no dictionary.
 *
 * <p>It works in steps on a fixed grid, each once the stimuli around it are known. So its results
 * depend on the recording alone. Away from any stimulus it does nothing.
 */
@API(status = API.Status.INTERNAL)
public final class ResponseMonitor {
  /** Where the results go. */
  public interface Results {
    void trial(Trial trial);

    /** It is time to show {@link #states} again. */
    default void report() {}

    default void notice(String message) {}
  }

  /** Work starts this long before a stimulus, so that the filters have settled. */
  private static final double LEAD_SECONDS = 2;

  static final double IDLE_SECONDS = 60;
  private static final int STEPS_PER_REPORT = 20;

  private final Intake intake;
  private final SampleTape tape;
  private final List<String> drivers;
  private final Results results;
  private final ResponsePlan plan;
  private final RawSignal raw;
  private final Supplier<Labels> noLabels;
  private Labels labels;

  /** The stimuli that are yet to be judged, and those of them that came after their step. */
  private final PendingStimuli waiting = new PendingStimuli();

  private final NavigableSet<Stimulus> late = StimulusSets.empty();

  /** The next step, and the one from which there is nothing to do without another stimulus. */
  private long step;

  private long idleFrom;
  private final Retakes retakes = new Retakes();

  /** Follows the {@code drivers}, or all labels if there are none. */
  public ResponseMonitor(
      Intake intake,
      @Nullable Mains mains,
      AverageSettings epochs,
      Protocol protocol,
      List<String> drivers,
      AlertBoard board,
      Results results) {
    this.intake = intake;
    this.drivers = drivers;
    this.results = results;
    tape = intake.tape;
    plan = ResponsePlan.of(intake, epochs, protocol);
    raw = new RawSignal(tape);
    noLabels =
        () ->
            new Labels(
                plan, protocol, intake, Objects.requireNonNullElse(mains, Mains.BOTH), board);
    labels = noLabels.get();
  }

  /** Whether an alert is one of those that this reports. */
  public static boolean reports(Subject subject) {
    return subject.atom() < 0
        && !subject.isOfARhythm()
        && LabelVerdicts.KINDS.contains(subject.kind());
  }

  /**
   * Takes each stimulus once. One that comes after its step is masked, as its artifact was not
   * bridged.
   */
  public void add(Stimulus stimulus) {
    if (stimulus.onset() >= 0) {
      waiting.add(stimulus);
      if (stimulus.onset() < time(step)) {
        late.add(stimulus);
      }
    }
  }

  /** Starts every baseline again at a time. */
  public void retake(double time) {
    retake(Retakes.ALL, time);
  }

  /** The same for one label. */
  public void retake(String label, double time) {
    retakes.add(label, time);
  }

  /**
   * Moves the marker of a site's peak to the peak that is nearest to a latency. The site of a whole
   * response is empty.
   *
   * @throws BadInputException if that site has no averaged response
   */
  public void movePeak(String label, String site, double latency) {
    LabelWatch watch = labels.watches.get(label);
    if (watch == null || !watch.movePeak(site, latency)) {
      throw new BadInputException(
          "no averaged response to "
              + label
              + " has been found"
              + (site.isEmpty() ? "" : " at " + site)
              + ", so it has no peak to move");
    }
  }

  private static double time(long steps) {
    return (double) steps * SampleTape.STEP_SECONDS;
  }

  /** Takes every step for which samples and stimuli are complete. */
  public void advance(double complete) {
    advance(complete, Double.POSITIVE_INFINITY);
  }

  /** Judges the last stimuli of a recording; those whose trial it cuts short are masked. */
  public void finish(double end) {
    advance(end);
    for (double complete = end; waiting.nextOnset() < end; complete += SampleTape.STEP_SECONDS) {
      advance(complete, end);
    }
  }

  private void advance(double complete, double end) {
    for (double margin = tape.margin();
        wakes(complete - margin) && time(step + 1) + margin <= complete;
        margin = tape.margin()) {
      takeStep(Math.min(end, Seconds.rounded(time(step + 1) + margin)), end);
    }
    intake.muscles.forgetBefore(tape.sampleAt(time(step - 1) - plan.reach() - Sweep.LEAD_SECONDS));
  }

  /** Passes over idle time up to a limit, and returns whether there is work to do. */
  private boolean wakes(double limit) {
    if (step < idleFrom) {
      return true;
    }
    double quietUntil = Math.min(waiting.nextOnset(), limit) - LEAD_SECONDS;
    while (retakes.next() < quietUntil) {
      startAgain(Math.max(retakes.next(), time(idleFrom) + tape.margin()));
    }
    step = Math.max(step, SampleTape.stepAt(quietUntil));
    var unused = tape.mend(time(step), labels::isWatched);
    if (waiting.nextOnset() > limit) {
      return false;
    }
    raw.restart();
    labels.allSignals().forEach(BandSignal::pause);
    idleFrom = step + SampleTape.stepAt(IDLE_SECONDS);
    return true;
  }

  private void takeStep(double now, double end) {
    double to = time(step + 1);
    while (retakes.next() < to) {
      startAgain(now);
    }
    List<SampleTape.NewBridge> bridges = tape.mend(to, labels::isWatched);
    if (!labels.signals.isEmpty()) {
      RawSignal.Step samples = raw.step(step);
      boolean isGap = samples.missing().cardinality() == tape.width;
      if (isGap) {
        raw.restart();
      }
      labels.push(samples, isGap);
      bridges.forEach(bridge -> adopt(bridge, now));
    }
    if (!StimulusSets.between(intake.stimuli, time(step++), to).isEmpty()) {
      idleFrom = step + SampleTape.stepAt(IDLE_SECONDS);
    }
    boolean hasSweep = false;
    while (waiting.nextOnset() + plan.reach() <= to && waiting.nextOnset() < end) {
      Stimulus stimulus = waiting.remove();
      boolean isLate = late.remove(stimulus);
      if (drivers.isEmpty() || drivers.contains(stimulus.label())) {
        labels.judge(stimulus, now, isLate).ifPresent(results::trial);
        hasSweep |= labels.muscles.answer(stimulus.label());
      }
    }
    if (!labels.watches.isEmpty()
        && (hasSweep || step % STEPS_PER_REPORT == 0 || step == idleFrom)) {
      results.report();
    }
  }

  private void startAgain(double now) {
    String asked = retakes.remove();
    // The alert of all limbs has no label, and holds no more once one of them begins again.
    labels.board.clear(
        subject ->
            reports(subject)
                && (subject.label().isEmpty() || Retakes.covers(asked, subject.label())),
        now,
        Observation.NEW_BASELINE.say());
    labels.watches.keySet().stream()
        .filter(label -> Retakes.covers(asked, label))
        .forEach(label -> labels.board.report(label, now, Sight.NONE));
    if (asked.equals(Retakes.ALL)) {
      labels = noLabels.get();
    } else {
      labels.startAgain(asked);
    }
    results.report();
  }

  /** What was learned before an artifact was bridged holds that artifact. */
  private void adopt(SampleTape.NewBridge bridge, double now) {
    if (bridge.isFirst()) {
      results.notice(
          "the stimuli "
              + bridge.label()
              + " have an artifact, which is left out of the responses");
    }
    // A train to the motor cortex is too rare to have spoilt what other labels have learned.
    if (intake.muscles.labels.has(bridge.label(), now)) {
      Optional.ofNullable(labels.watches.get(bridge.label()))
          .ifPresent(watch -> watch.adopt(bridge, now));
      return;
    }
    labels.watches.values().forEach(watch -> watch.adopt(bridge, now));
    labels.allSignals().forEach(BandSignal::relearn);
  }

  /** Every label as it stands. */
  public List<LabelState> states() {
    return labels.watches.values().stream()
        .map(label -> labels.muscles.complete(label.state(time(step))))
        .toList();
  }

  /** Before format 5, it held the tape, the stimuli, and one quality for all timescales. */
  public void transfer(StateTransfer state) {
    boolean isOld = state.version() < 5;
    NavigableSet<Stimulus> known = StimulusSets.empty();
    if (isOld) {
      tape.transferSamples(state);
    }
    raw.transfer(state);
    if (isOld) {
      new SignalQuality(tape.width, true, intake.marked).transfer(state);
    }
    labels.signals.forEach(signal -> signal.transfer(state));
    if (isOld) {
      tape.transferArtifacts(state);
    }
    labels.transfer(state);
    if (isOld) {
      var unusedLateness = state.real(0);
      StimulusSets.transfer(state, known);
    }
    waiting.transferStimuli(state);
    StimulusSets.transfer(state, late);
    step = state.integer(step);
    idleFrom = state.integer(idleFrom);
    retakes.transfer(state);
    if (isOld) {
      tape.resumeAt(time(step), known);
    }
  }
}
