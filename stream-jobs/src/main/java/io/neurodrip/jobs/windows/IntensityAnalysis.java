package io.neurodrip.jobs.windows;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.AnswerRecords;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.ResponseRecords;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.experiment.Answer;
import io.neurodrip.core.experiment.Answers;
import io.neurodrip.core.experiment.Questions;
import io.neurodrip.core.experiment.Score;
import io.neurodrip.core.pointprocess.Coincidence;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.SlidingWindows;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.responses.ResponseFit;
import io.neurodrip.core.responses.Trial;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apiguardian.api.API;

/**
 * Fits each window's intensities, of the atoms and of each label's own response, once it is
 * complete.
 */
@API(status = API.Status.INTERNAL)
public final class IntensityAnalysis implements Analysis {
  private static final int MAX_NOTICES = 8;

  private final WindowsTake take;
  private final WindowSettings settings;
  private final SlidingWindows windows;

  /** Those that a later window can hold. */
  private final Deque<Trial> trials = new ArrayDeque<>();

  private final Deque<Score> scores = new ArrayDeque<>();
  private final NavigableSet<Stimulus> stimuli = StimulusSets.empty();

  /** They have had the stimuli up to the last window's end. */
  private final Questions questions;

  private double askedUntil = Double.NEGATIVE_INFINITY;
  private final Set<String> notices = new TreeSet<>();

  public IntensityAnalysis(WindowsTake take) {
    this.take = take;
    settings = take.settings.windows();
    windows = new SlidingWindows(settings);
    questions = new Questions(take.settings.design());
  }

  @Override
  public void begin() {
    take.eraFromNow().ifPresent(windows::add);
  }

  @Override
  public void findings(WindowInput input) {
    input.eras.forEach(windows::add);
    input.activations.forEach(windows::add);
    input.masks.forEach(windows::add);
    trials.addAll(input.trials);
    scores.addAll(input.scores);
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    if (windows.add(stimulus)) {
      stimuli.add(stimulus);

      if (stimulus.onset() + settings.support().from() < take.complete()) {
        take.results.publishOnce(Topic.METERS, Json.object().put("late_stimuli", 1));
      }
    }
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    if (progress.isFinal()) {
      windows.closeLast(take.coded, this::publish);
    } else if (progress.complete() >= windows.nextEnd()) {
      windows.close(progress.complete(), this::publish);
      double oldest = windows.nextEnd() - settings.slide() - settings.window();
      trials.removeIf(trial -> trial.stimulus().onset() < oldest);
      scores.removeIf(score -> score.onset() < oldest);
      stimuli.headSet(new Stimulus(oldest, "")).clear();
    }
    return WallTime.NEVER;
  }

  private void publish(SlidingWindows.Window closed) {
    Intensities window = closed.fit();
    List<Trial> inside =
        trials.stream()
            .filter(trial -> trial.stimulus().onset() >= window.start())
            .filter(trial -> trial.judged() <= window.end())
            .toList();
    ObjectNode record = ResponseRecords.of(window, ResponseFit.byLabel(inside, settings.drivers()));
    take.results.publish(Topic.INTENSITIES, record.setAll(answers(closed)));
    Coincidence.notices(closed.stimuli()).stream()
        .filter(
            notice ->
                take.settings.alerts().live()
                    && notices.size() < MAX_NOTICES
                    && notices.add(notice))
        .forEach(
            notice -> take.results.publishOnce(Topic.STATUS, new Status.Notice(notice).toJson()));
  }

  private ObjectNode answers(SlidingWindows.Window closed) {
    double start = closed.fit().start();
    double end = closed.fit().end();
    StimulusSets.between(stimuli, Math.min(askedUntil, end), end).forEach(questions::add);
    askedUntil = end;
    List<Answer> answers =
        Answers.of(
            scores.stream()
                .filter(score -> score.onset() >= start && score.judged() <= end)
                .toList());
    return AnswerRecords.withAtoms(
        AnswerRecords.of(questions.asked(), answers, answer -> Optional.empty(), List.of()),
        questions.ofAtoms(
            closed.activations(),
            StimulusSets.between(stimuli, start, end),
            closed.observed(),
            closed.fit().legend(),
            settings.support()));
  }

  @Override
  public void transfer(StateTransfer state) {
    windows.transfer(state);
    if (state.version() >= 3) {
      Trial.transfer(state, trials);
    }
    if (state.version() >= 7) {
      Score.transfer(state, scores);
      StimulusSets.transfer(state, stimuli);
      questions.transfer(state);
      askedUntil = state.real(askedUntil);
    }
  }
}
