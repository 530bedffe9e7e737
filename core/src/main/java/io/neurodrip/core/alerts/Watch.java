package io.neurodrip.core.alerts;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.MotorLabels;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Trend;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Reports what follows from the coder's findings: changes in the atoms' responses and rates, and
 * too many masks. Made by its public constructor, it also watches the leads, the stimuli and the
 * trends, which the job does where those arise.
 *
 * <p>It moves in whole seconds, a little behind what is complete, so that every mask of a second is
 * known before that second is judged. So its decisions depend on the recording alone.
 */
public final class Watch {
  /**
   * A mask of single channels is reported up to a second late, and blinds half a second before it.
   */
  private static final int LAG_SECONDS = 2;

  /** After this long in one mask, nothing changes until it ends. */
  private static final double STEADY_SECONDS = 200;

  /** An alert that {@link #explain} names is taken to stand for this long. */
  private static final double EXPLAINED_SECONDS = 4;

  /** An atom is gained within this long of the occurrence that completes its evidence. */
  private static final double TRAIN_SECONDS = 2;

  private final Support support;
  private final AlertBoard board;
  private final Stimuli stimuli;
  private final MaskWatch signal;
  private final MotorLabels motor;
  private final SuppressionWatch suppression;
  private final MarkedSpans marked = new MarkedSpans();
  private final Deque<Era> eras = new ArrayDeque<>();
  private final Deque<Activation> activations = new ArrayDeque<>();
  private final List<Mask> masks = new ArrayList<>();
  private Era era = Era.NONE;
  private Physiology physiology;
  private final Retakes retakes = new Retakes();
  private long seconds;

  /** Null where another part of the job watches the input. */
  private @Nullable InputWatch input;

  /** Watches the {@code drivers}, or all labels if there are none. */
  public Watch(Support support, List<String> drivers, AlertBoard board) {
    this(support, drivers, new MotorLabels(), board);
  }

  /** The same for a take that may have motor potentials. */
  @API(status = API.Status.INTERNAL)
  public Watch(Support support, List<String> drivers, MotorLabels motor, AlertBoard board) {
    this.motor = motor;
    this.support = support;
    this.board = board;
    stimuli = new Stimuli(drivers);
    signal = new MaskWatch(board);
    suppression = new SuppressionWatch(board);
    input = new InputWatch(drivers, marked, motor, board);
    physiology = new Physiology(Legend.UNKNOWN, 0, support, board);
  }

  /** Stops watching the leads and the stimuli, and returns what has watched them so far. */
  @API(status = API.Status.INTERNAL)
  public InputWatch giveUpInput() {
    InputWatch given = requireNonNull(input);
    input = null;
    given.skipTo((double) seconds);
    return given;
  }

  /** Takes eras in order, each before its activations. */
  public void add(Era next) {
    eras.add(next);
  }

  /** Takes activations in order. */
  public void add(Activation activation) {
    activations.add(activation);
  }

  public void add(Mask mask) {
    masks.add(mask);
    var unused = input != null && mask.reason().equals(MarkedSpans.REASON) && marked.add(mask);
  }

  /** One that comes after its time was judged is left out of the decisions. */
  public void add(Stimulus stimulus) {
    if (stimuli.add(stimulus) && input != null) {
      input.add(stimulus);
    }
  }

  /** Takes trends in order. */
  public void add(Trend trend) {
    suppression.add(trend);
  }

  /**
   * Says that the alert of a key stood at a time. Masks and changes of rate then are part of it.
   */
  public void explain(String key, double time) {
    Arrays.stream(AlertKind.values())
        .map(Subject::of)
        .filter(subject -> subject.key().equals(key))
        .forEach(subject -> board.remember(subject, time, time + EXPLAINED_SECONDS));
  }

  /** The masked share of the last 20 s that have been judged. */
  public double masked() {
    return signal.masked((double) seconds);
  }

  /** The wall clock has told of the gap that follows a time, so it needs no second alert. */
  public void expectGap(double time) {
    board.remember(Subject.of(AlertKind.NO_SIGNAL), time, time);
  }

  /** Starts a new baseline at a time, or at once if that has passed. */
  public void retake(double time) {
    retake(Retakes.ALL, time);
  }

  /** The same for the responses to one label. */
  @API(status = API.Status.INTERNAL)
  public void retake(String label, double time) {
    retakes.add(label, time);
  }

  /** Begins at a time, with nothing known of what came before. */
  public void skipTo(double time) {
    seconds = (long) time;
  }

  /** How far the input must be complete for the next step. */
  public double wanted() {
    return (double) (seconds + 1 + LAG_SECONDS);
  }

  /** Takes every step for which the input is complete. */
  public void advance(double complete) {
    while (wanted() <= complete) {
      double now = (double) ++seconds;
      List<Mask> begun =
          masks.stream()
              .filter(mask -> mask.onset() < now + 0.5)
              .sorted(Comparator.comparingDouble(Mask::onset))
              .toList();
      masks.removeIf(mask -> mask.onset() < now + 0.5);

      renew(now);
      while (!activations.isEmpty() && activations.element().onset() < now) {
        physiology.add(activations.remove());
      }
      if (input != null) {
        watchInput(input, begun, now);
      }
      signal.advance(begun, now);
      physiology.add(begun, era.shares(), era.channels());
      physiology.advance(now - 1, now, stimuli);
      board.review(Watch::isOfAnAtom, now);
      board.history.advance(now);
      stimuli.forgetBefore(physiology.keptFrom(now) - Math.abs(support.to()));
      double steady = Math.min(complete - LAG_SECONDS, signal.steadyUntil(now, STEADY_SECONDS));
      seconds = Math.max(seconds, (long) steady - 1);
    }
  }

  private void watchInput(InputWatch watch, List<Mask> begun, double now) {
    for (Map.Entry<String, double[]> label : stimuli.between(now - 1, now).entrySet()) {
      for (double onset : label.getValue()) {
        watch.stimulator.add(new Stimulus(onset, label.getKey()), onset);
      }
    }
    watch.judge(begun, now);
    watch.stimulator.advance(now);
    marked.forgetBefore(now - STEADY_SECONDS);
  }

  private static boolean isOfAnAtom(Subject subject) {
    return subject.atom() >= 0;
  }

  /** Takes the last steps of a recording that has ended. */
  public void finish(double end) {
    advance(end + LAG_SECONDS);
    board.finish(end);
  }

  private void renew(double now) {
    boolean changes = false;
    while (!eras.isEmpty() && eras.element().from() < now) {
      Legend before = era.legend();
      era = eras.remove();
      changes |= !era.legend().hasGrownFrom(before);
      if (!changes) {
        physiology.follow(era.legend());
      }
      if (!changes && !followsATrain(era.from())) {
        NewWaveforms.announce(era, now, board);
      }
    }
    NewWaveforms.review(era.legend(), now, board);
    boolean retakesAll = false;
    while (retakes.next() < now) {
      String label = retakes.remove();
      retakesAll |= label.equals(Retakes.ALL);
      board.clear(
          subject -> isOfAnAtom(subject) && !label.isEmpty() && subject.label().equals(label),
          now,
          Observation.NEW_BASELINE.say());
      physiology.forget(label);
    }
    if (changes || retakesAll) {
      Observation why = changes ? Observation.NEW_DICTIONARY : Observation.NEW_BASELINE;
      board.clear(Watch::isOfAnAtom, now, why.say());
      Physiology before = physiology;
      physiology = new Physiology(era.legend(), changes ? era.from() : now - 1, support, board);
      physiology.inheritBlindness(before);
    }
  }

  /**
   * Whether an atom that was gained at a time is likely the artifact of a stimulus to the motor
   * cortex.
   */
  private boolean followsATrain(double gained) {
    return stimuli.between(gained - TRAIN_SECONDS, gained + TRAIN_SECONDS).entrySet().stream()
        .anyMatch(label -> label.getValue().length > 0 && motor.has(label.getKey(), gained));
  }

  /**
   * What is being watched.
   *
   * @param since when the baseline began
   * @param progress by label, the share of its baseline's stimuli that have come
   * @param blind the atoms that masks or bad channels hide at the moment
   */
  public record State(
      double time,
      String dictionary,
      double since,
      Map<String, Double> progress,
      List<Baseline> baselines,
      List<Integer> blind) {}

  public State state() {
    return new State(
        (double) seconds,
        era.legend().dictionary(),
        physiology.start,
        physiology.progress(),
        physiology.baselines(),
        physiology.blind((double) seconds));
  }

  public void transfer(StateTransfer state) {
    stimuli.transfer(state);
    signal.transfer(state);
    if (input != null) {
      input.transfer(state);
      if (state.version() < 5) {
        input.recent.masks.addAll(signal.recent.masks);
      }
    }
    state.items(eras, () -> Era.NONE, next -> next.transfer(state));
    Activation.transfer(state, activations);
    Mask.transfer(state, masks);
    era = era.transfer(state);
    double start = state.real(physiology.start);
    physiology =
        state instanceof StateReader
            ? new Physiology(era.legend(), start, support, board)
            : physiology;
    physiology.transfer(state);
    retakes.transfer(state);
    seconds = state.integer(seconds);
    if (state.version() >= 3) {
      suppression.transfer(state);
    }
    if (state.version() >= 5) {
      marked.transfer(state);
    }
  }
}
