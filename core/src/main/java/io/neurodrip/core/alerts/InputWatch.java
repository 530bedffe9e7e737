package io.neurodrip.core.alerts;

import io.neurodrip.core.conditioning.FaultLog;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.MotorLabels;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import org.apiguardian.api.API;

/**
 * Reports what is wrong with a take's input: gaps, dead leads, faulty channels, and stimuli that
 * have stopped. It needs no dictionary, so it runs during calibration too.
 */
@API(status = API.Status.INTERNAL)
public final class InputWatch {
  private static final Subject GAP = new Subject(AlertKind.NO_SIGNAL, -1, "", "gap");
  private static final Subject MOST_CHANNELS = Subject.of(AlertKind.BAD_CHANNEL);

  /** Dead leads are back once under this share of the time is dead. */
  private static final double ALIVE_SHARE = 0.2;

  /**
   * After this long in one fault, nothing changes until it ends, so a gap of hours is passed over.
   */
  private static final double STEADY_SECONDS = 200;

  private static final int SKIPPED_SECONDS = 3600;

  private record Step(double from, double to) {}

  final StimulusWatch stimulator;
  final RecentMasks recent = new RecentMasks();
  private final AlertBoard board;
  private final MarkedSpans marked;
  private final BadChannelWatch channels;

  /** The whole seconds that it has judged. */
  private long seconds;

  /**
   * The steps in which the leads have been judged, and the stimuli not yet. It is empty whenever
   * state is saved.
   */
  private final Deque<Step> unjudged = new ArrayDeque<>();

  /** Watches the {@code drivers}, or all labels if there are none. */
  public InputWatch(List<String> drivers, MarkedSpans marked, MotorLabels motor, AlertBoard board) {
    this.board = board;
    this.marked = marked;
    stimulator = new StimulusWatch(board, drivers, motor);
    channels = new BadChannelWatch(board, false);
  }

  /** Begins at a time, with nothing known of what came before. */
  public void skipTo(double time) {
    seconds = (long) time;
  }

  /** Takes each stimulus as it comes, since one whose second has been judged must count too. */
  public void add(Stimulus stimulus) {
    if (stimulus.onset() < (double) seconds) {
      stimulator.add(stimulus, (double) seconds);
    }
  }

  /**
   * Judges the leads in each whole second up to a time for which the faults and the stimuli are
   * complete.
   */
  public void judgeLeads(FaultLog faults, double complete) {
    while ((double) (seconds + 1) <= complete) {
      double from = (double) seconds;
      double steady = Math.floor(Math.min(complete, faults.steadyUntil(from, STEADY_SECONDS)));
      boolean skips = steady > from + SKIPPED_SECONDS && !faults.masks(from, from + 1).isEmpty();
      double now = skips ? steady : from + 1;
      judge(faults.masks(from, now), now);
      unjudged.add(new Step(from, now));
    }
  }

  /**
   * Judges the stimuli in the same seconds, once the responses have told which labels may pause.
   */
  public void judgeStimuli(NavigableSet<Stimulus> stimuli) {
    while (!unjudged.isEmpty()) {
      Step step = unjudged.remove();
      StimulusSets.between(stimuli, step.from(), step.to())
          .forEach(one -> stimulator.add(one, one.onset()));
      stimulator.advance(step.to());
    }
  }

  /** Takes the masks of the faults that have begun since the last call. */
  void judge(List<Mask> begun, double now) {
    skipTo(now);
    double gapSeconds = board.switches.rulesAt(now).get(Limit.SIGNAL_SECONDS);
    double deadSeconds = board.switches.rulesAt(now).get(Limit.CHANNEL_SECONDS);
    recent.advance(begun, now, Math.max(gapSeconds, channels.span(now)));
    if (recent.share(now, gapSeconds, this::isNewGap) > 0.99) {
      board.report(Observation.GAP.of(GAP, now, gapSeconds));
    } else if (recent.share(now, 2, mask -> RecentMasks.isOf(mask, MaskReason.GAP)) == 0) {
      board.report(Observation.SAMPLES_BACK.of(GAP, now));
    }
    double dead = recent.share(now, deadSeconds, InputWatch::isDead);
    if (dead >= MaskWatch.UNBROKEN_SHARE) {
      board.report(Observation.LEADS_DEAD.of(MOST_CHANNELS, now, deadSeconds));
    } else if (dead < ALIVE_SHARE) {
      board.report(Observation.LEADS_BACK.of(MOST_CHANNELS, now));
    }
    channels.advance(recent, now);
  }

  private static boolean isDead(Mask mask) {
    return RecentMasks.isOf(mask, MaskReason.FLAT) || RecentMasks.isOf(mask, MaskReason.SATURATED);
  }

  /** The samples of a span that a file marks as bad are sent as missing, though they came. */
  private boolean isNewGap(Mask mask) {
    return RecentMasks.isOf(mask, MaskReason.GAP)
        && !RecentMasks.isAnnounced(mask, board)
        && !marked.overlap(mask.onset(), mask.end());
  }

  /** Saves or restores it. Formats before 5 hold the stimuli's part alone. */
  public void transfer(StateTransfer state) {
    stimulator.transfer(state);
    if (state.version() >= 5) {
      Mask.transfer(state, recent.masks);
      channels.transfer(state);
      seconds = state.integer(seconds);
    }
  }
}
