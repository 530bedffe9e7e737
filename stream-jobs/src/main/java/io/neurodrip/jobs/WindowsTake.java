package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.connectors.wire.internal.ResponseRecords;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.SlidingWindows;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.internal.ResponseFit;
import io.neurodrip.core.responses.internal.Trial;
import io.neurodrip.core.state.StateTransfer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fits the windows of one take as they become complete. */
final class WindowsTake implements Branch, Placement.Outcome {
  private final Take take;

  private final JobSettings settings;
  private final Alerting alerting;
  private final Outbox outbox;
  private final Numbering numbering;
  private final SlidingWindows windows;
  private final Closing closing;
  private final Placement placement = new Placement(this);

  /** Those that a later window can hold, and the time up to which all have come. */
  private final Deque<Trial> trials = new ArrayDeque<>();

  private double judged;

  private long activations;
  private long masks;
  private long trends;
  private long lastHeard;

  private boolean ended;
  private boolean failed;

  WindowsTake(String recording, Take take, JobSettings settings, Outbox outbox) {
    this.take = take;

    this.settings = settings;
    this.outbox = outbox;
    numbering = new Numbering(recording, take);
    windows = new SlidingWindows(settings.windows());
    alerting =
        new Alerting(
            settings.windows(), new AlertLog("windows", settings.alerts(), numbering, outbox));
    closing = new Closing(take.promisesProgress());
  }

  void accept(Handover handover, WallTime time) {
    activations += handover.activations().size();
    masks += handover.masks().size();
    trends += handover.trends().size();
    closing.coded = handover.progress();
    lastHeard = time.now();
    ended = handover.ended();
    if (failed) {
      return;
    }
    handover.eras().forEach(windows::add);
    handover.activations().forEach(windows::add);
    handover.masks().forEach(windows::add);
    alerting.accept(handover, time);
    placement.accept(handover.anchors(), handover.input(), handover.appended());
    alerting.checkClock(placement);
    if (ended) {
      closing.waitAgain(time);
    }
  }

  void accept(Handover.Trials news) {
    judged = news.judged();
    for (Trial trial : failed ? List.<Trial>of() : news.restored()) {
      trials.add(trial);
      trial.standing().tell(alerting.log.board, trial.judged(), trial.stimulus().label());
    }
  }

  @Override
  public Take take() {
    return take;
  }

  @Override
  public void accept(StimulusMessage message, Incoming record) {
    if (message instanceof StimulusMessage.AtOnset at) {
      double onset = at.stimulus().onset();
      if (onset
          > (closing.coded > 0
              ? closing.coded + Limits.MAX_AHEAD_SECONDS
              : Limits.MAX_START_SECONDS)) {
        throw new BadInputException(
            "the onset "
                + BadInputException.plain(onset)
                + " is more than a week ahead of the samples; onsets are seconds from the first sample, and other clocks go under time");
      }
      add(at.stimulus());
    } else if (message instanceof StimulusMessage.Progress mark) {
      closing.mark(mark.onset() - windows.lead());
    } else if (message instanceof StimulusMessage.AtTime at) {
      placement.add(at, record);
      alerting.checkClock(placement);
    }
  }

  private void add(Stimulus stimulus) {
    if (windows.add(stimulus)) {
      alerting.watch.add(stimulus);
      outbox.results.add(numbering.once(Topic.PREVIEWS, Pictures.of(stimulus)));
      if (stimulus.onset() + settings.windows().support().from() < closing.complete()) {
        outbox.results.add(numbering.once(Topic.METERS, Json.object().put("late_stimuli", 1)));
      }
    }
  }

  @Override
  public void obey(Instruction instruction) {
    alerting.obey(instruction);
  }

  @Override
  public void placed(Stimulus stimulus, Incoming record) {
    try {
      add(stimulus);
    } catch (BadInputException e) {
      refused(record, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void refused(Incoming record, String reason) {
    outbox.results.add(record.rejected(reason));
  }

  @Override
  public long advance(WallTime time, Duration silence) {
    // Coding ends a silent take itself; this is for one whose coding state was lost.
    long giveUp = time.deadline(lastHeard, silence.multipliedBy(2));
    if (failed) {
      return ended || time.now() >= giveUp ? Session.NEVER : giveUp;
    }
    while (true) {
      double wanted =
          Math.min(
              Math.min(windows.nextEnd(), alerting.watch.wanted()),
              ended ? closing.coded : Double.POSITIVE_INFINITY);
      double complete =
          Math.min(
              Math.min(judged, closing.complete(wanted, time)),
              placement.horizon() - windows.lead());
      if ((ended && complete >= closing.coded) || time.now() >= giveUp) {
        finish();
        return Session.NEVER;
      }
      if (complete < wanted) {
        return Math.min(
            Math.min(giveUp, closing.deadline(time)),
            alerting.advance(take.promisesProgress() && !closing.followsMarks(), time));
      }
      windows.closeUntil(complete, this::report);
      alerting.watch.advance(complete);
      double oldest = windows.nextEnd() - settings.windows().slide() - settings.windows().window();
      trials.removeIf(trial -> trial.stimulus().onset() < oldest);
    }
  }

  @Override
  public void finish() {
    if (failed) {
      return;
    }
    placement.finish();
    alerting.checkClock(placement);
    windows.finish(closing.coded, this::report);
    alerting.finish(closing.coded);
    report(
        new Status.Finished(
            closing.coded,
            Map.of(
                "activations",
                activations,
                "masks",
                masks,
                "trends",
                trends,
                "intensities",
                numbering.count(Topic.INTENSITIES),
                "alerts",
                alerting.log.records())));
  }

  @Override
  public void fail(String reason) {
    failed = true;
    report(new Status.Failed(reason, true));
  }

  private void report(Intensities window) {
    List<Trial> inside =
        trials.stream()
            .filter(
                trial ->
                    trial.stimulus().onset() >= window.start() && trial.judged() <= window.end())
            .toList();
    outbox.results.add(
        numbering.next(
            Topic.INTENSITIES,
            ResponseRecords.of(window, ResponseFit.byLabel(inside, settings.windows().drivers()))));
  }

  private void report(Status status) {
    outbox.results.add(numbering.next(Topic.STATUS, "outcome", status.toJson()));
  }

  /** Saves a take, or restores one if given none. */
  static WindowsTake transfer(
      StateTransfer state,
      @Nullable WindowsTake saved,
      String recording,
      JobSettings current,
      Outbox outbox) {
    Take take = (saved == null ? new Take(0, "", false) : saved.take).transfer(state);
    JobSettings settings = (saved == null ? current : saved.settings).transfer(state);
    WindowsTake moved = saved != null ? saved : new WindowsTake(recording, take, settings, outbox);
    moved.transfer(state);
    return moved;
  }

  private void transfer(StateTransfer state) {
    numbering.transfer(state);
    windows.transfer(state);
    alerting.transfer(state);
    trends = state.integer(trends);
    closing.transfer(state);
    placement.transfer(state);
    activations = state.integer(activations);
    masks = state.integer(masks);
    lastHeard = state.integer(lastHeard);

    ended = state.flag(ended);
    failed = state.flag(failed);
    if (state.version() >= 3) {
      Trial.transfer(state, trials);
      judged = state.real(judged);
    } else {
      // The epochs may have ended already, so nothing is waited for until they are heard from.
      judged = Double.POSITIVE_INFINITY;
    }
  }
}
