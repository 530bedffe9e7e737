package io.neurodrip.core.experiment;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Retakes;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.epochs.PendingStimuli;
import io.neurodrip.core.epochs.SampleTape;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Scores each trial of a take for every question, and keeps the answers over the whole recording.
 * It reads the take's tape in order of onset, so its results depend on the recording alone.
 */
@API(status = API.Status.INTERNAL)
public final class ExperimentMonitor {
  /** Enough for the rhythms, with the mains' third harmonic folded above them. */
  private static final double LEAST_RATE = 200;

  /** The tape is mended up to a time once the recording is complete this far beyond it. */
  private static final double MENDING_SECONDS = 1.5;

  /** In the covariances of all labels' rhythms together; 32 MiB. */
  private static final long MAX_VALUES = 1 << 23;

  private static final int COVARIANCES_PER_LABEL = 8;
  private static final int MAX_LABELS = 16;

  /** A question's filters. */
  private record Effects(EvokedEffect evoked, List<RhythmContrast> rhythms) {}

  private final Intake intake;
  private final AlertBoard board;
  private final Consumer<Score> out;
  private final CoarseTape tape;
  private final EpochFrames frames;
  private final List<PowerSpan> spans;
  private final long maxLabels;

  /** The seconds that a trial needs before its stimulus, and after it. */
  private final double lead;

  private final double reach;

  private final PendingStimuli pending = new PendingStimuli();
  private final Questions questions;
  private final Answers answers = new Answers();
  private final Map<Question, Effects> effects = new TreeMap<>(Question.ORDER);
  private final Map<String, LabelRhythms> rhythms = new TreeMap<>();
  private double firstOnset = Double.POSITIVE_INFINITY;
  private final Retakes retakes = new Retakes();

  /** {@code out} is given each score. */
  public ExperimentMonitor(
      Intake intake, Design design, Span epoch, AlertBoard board, Consumer<Score> out) {
    this.intake = intake;
    this.board = board;
    this.out = out;
    questions = new Questions(design);
    tape =
        new CoarseTape(
            intake,
            Math.max(
                LEAST_RATE,
                EpochFrames.FINENESS * EpochFrames.FRAMES / (epoch.to() - epoch.from())));
    frames = new EpochFrames(tape, epoch);
    spans =
        PowerSpan.all(tape).stream()
            .filter(span -> intake.hasBrain && !span.bands.isEmpty())
            .toList();
    maxLabels =
        Math.min(
            MAX_LABELS, MAX_VALUES / COVARIANCES_PER_LABEL / intake.tape.width / intake.tape.width);
    lead = Math.max(PowerSpan.LONGEST_BEFORE, -epoch.from());
    reach = Math.max(PowerSpan.LATEST_END, epoch.to()) + 3 / tape.rate;
  }

  /** Whether the recording has few enough channels for their covariances to be kept. */
  public boolean fits() {
    return maxLabels > 0;
  }

  /** Takes each stimulus once. */
  public void add(Stimulus stimulus) {
    if (fits()) {
      pending.add(stimulus);
      firstOnset = Math.min(firstOnset, stimulus.onset());
    }
  }

  /**
   * Starts the baseline of a label's watched rhythm, or of every one, again at a time. The answers
   * go on.
   */
  public void retake(String label, double time) {
    retakes.add(label, time);
  }

  /** Judges the trials that the tape has mended. */
  public void advance() {
    double mended = intake.tape.mended();
    judgeUntil(mended - reach);
    if (firstOnset < mended) {
      take(Math.min(pending.nextOnset(), mended - reach), mended);
    }
  }

  /** Judges the last trials of a recording, as far as it holds them. */
  public void finish(double end) {
    var unused = intake.tape.mend(end, label -> true);
    judgeUntil(end);
  }

  /**
   * Takes the samples that trials from an onset on need, up to a time. Of those before the first
   * stimulus, the take's own tape holds only the last.
   */
  private void take(double onset, double to) {
    tape.take(Math.max(onset - lead, firstOnset - SampleTape.KEPT_SECONDS), to);
  }

  private void judgeUntil(double onset) {
    while (Math.min(pending.nextOnset(), retakes.next()) <= onset) {
      if (retakes.next() <= pending.nextOnset()) {
        double time = retakes.next() + reach;
        String asked = retakes.remove();
        board.clear(
            subject -> subject.isOfARhythm() && Retakes.covers(asked, subject.label()),
            time,
            Observation.NEW_BASELINE.say());
        rhythms.keySet().stream()
            .filter(label -> Retakes.covers(asked, label))
            .map(rhythms::get)
            .forEach(LabelRhythms::startAgain);
      } else {
        judge(pending.remove());
      }
    }
  }

  private void judge(Stimulus stimulus) {
    double onset = stimulus.onset();
    double judged = Seconds.rounded(onset + reach + MENDING_SECONDS);
    take(onset, onset + reach);
    questions.add(stimulus);
    List<Question> followed = questions.followed();
    effects.keySet().retainAll(followed);
    Optional<CoarseTape.Stretch> trial = followed.isEmpty() ? Optional.empty() : frames.cut(onset);
    for (Question question : followed) {
      double number = question.number(stimulus);
      if (!Double.isNaN(number)) {
        Effects own = effects.computeIfAbsent(question, this::make);
        trial.ifPresent(one -> count(own.evoked.add(one, number, onset, judged)));
        own.rhythms.forEach(span -> span.add(number == 0 ? 1 : 0, onset, judged, this::count));
      }
    }
    if (LabelSlots.admit(rhythms, stimulus.label(), maxLabels, other -> other.worth(onset))) {
      rhythms
          .computeIfAbsent(stimulus.label(), this::rhythmsOf)
          .add(onset, Math.min(onset + reach, intake.tape.mended()), judged, answers, this::count);
    }
    answers.retain(
        one ->
            one.isOwnRhythm()
                ? rhythms.containsKey(one.labels().get(0))
                : effects.containsKey(one.in(null)));
  }

  private Effects make(Question question) {
    return new Effects(
        new EvokedEffect(question, frames, tape.channels),
        IntStream.range(0, question.isContrast() ? spans.size() : 0)
            .mapToObj(s -> new RhythmContrast(question, spans.get(s), s, tape.channels))
            .toList());
  }

  private LabelRhythms rhythmsOf(String label) {
    return new LabelRhythms(label, spans, tape.channels, board);
  }

  private void count(Score score) {
    answers.add(score);
    out.accept(score);
  }

  /** The contrasts and slopes that are asked for now, whether or not they have had a trial. */
  public List<Question> asked() {
    return questions.asked();
  }

  /** Over all trials so far. */
  public List<Answer> answers() {
    return answers.all();
  }

  /** That of one of its answers. A rhythm has one only if it is found or watched. */
  public Optional<Picture> picture(Answer answer) {
    Question question = answer.question();
    return question.band() == null
        ? requireNonNull(effects.get(question)).evoked.picture()
        : question.isOwnRhythm() && (answer.isFound() || answer.place().watched())
            ? Optional.of(requireNonNull(rhythms.get(question.labels().get(0))).picture(answer))
            : Optional.empty();
  }

  public void transfer(StateTransfer state) {
    tape.transfer(state);
    pending.transferStimuli(state);
    questions.transfer(state);
    answers.transfer(state);
    List<Question> followed = new ArrayList<>(effects.keySet());
    state.items(followed, () -> Question.BLANK, question -> question.transfer(state));
    for (Question question : followed) {
      Effects own = effects.computeIfAbsent(question, this::make);
      own.evoked.transfer(state);
      own.rhythms.forEach(span -> span.transfer(state));
    }
    for (String label : state.texts(List.copyOf(rhythms.keySet()))) {
      rhythms.computeIfAbsent(label, this::rhythmsOf).transfer(state);
    }
    firstOnset = state.real(firstOnset);
    retakes.transfer(state);
  }
}
