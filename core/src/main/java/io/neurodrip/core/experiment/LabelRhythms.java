package io.neurodrip.core.experiment;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Seeks the rhythm whose power one label changes most, in each band and span, and watches the
 * surest.
 */
final class LabelRhythms {
  /** A rhythm is chosen for watching once its p is under this. */
  private static final double WATCHED_BELOW_P = 0.005;

  private static final int NONE = -1;

  private final String label;
  private final List<PowerSpan> spans;
  private final List<Channel> channels;
  private final AlertBoard board;

  /**
   * By the index of a span, one for each of its bands. A span that the stimuli leave no room for
   * has none.
   */
  private final Map<Integer, List<BandChange>> changes = new TreeMap<>();

  /** For each span, where its last trial ended. */
  private final double[] usedUntil;

  private int stimuli;
  private double first;
  private double last = Double.NEGATIVE_INFINITY;
  private RhythmLossWatch watch;

  /**
   * The index of the rhythm that the watch follows, among all directions of its span; and that
   * span.
   */
  private int watched = NONE;

  private int watchedSpan = NONE;

  LabelRhythms(String label, List<PowerSpan> spans, List<Channel> channels, AlertBoard board) {
    this.label = label;
    this.spans = spans;
    this.channels = channels;
    this.board = board;
    usedUntil = new double[spans.size()];
    watch = new RhythmLossWatch(label, board);
  }

  /** How much it is worth keeping among too many labels. One that is watched is never dropped. */
  double worth(double now) {
    return watched != NONE ? Double.POSITIVE_INFINITY : LabelSlots.worth(stimuli, now - last);
  }

  /**
   * Takes a stimulus whose spans are on the tape by {@code now}, and adds its scores to the
   * answers.
   */
  void add(double onset, double now, double judged, Answers answers, Consumer<Score> out) {
    for (int s = 0; s < spans.size(); s++) {
      PowerSpan span = spans.get(s);
      // Trials share no signal, and the span after the stimulus before must have ended.
      if (stimuli > 0 && onset - last > span.span.to() && onset - span.seconds() >= usedUntil[s]) {
        usedUntil[s] = onset + span.span.to();
        judge(s, onset, now, judged, out);
      }
    }
    first = stimuli++ == 0 ? onset : first;
    last = onset;
    if (watch.hasFailed()) {
      startAgain();
    }
    if (watched == NONE && !changes.isEmpty()) {
      answers.ofBands(List.of(label)).stream()
          .filter(one -> one.p() < WATCHED_BELOW_P && one.place().looksLike().isEmpty())
          .min(Comparator.comparingDouble(Answer::p))
          .ifPresent(this::follow);
    }
  }

  private void judge(int s, double onset, double now, double judged, Consumer<Score> out) {
    PowerSpan span = spans.get(s);
    List<BandChange> bands = changes.computeIfAbsent(s, this::make);
    directions(s).forEach(one -> one.value = Double.NaN);
    span.whole(onset)
        .ifPresent(
            whole -> {
              Matrix before = span.before(whole.frames());
              Matrix during = span.during(whole.frames());
              for (int b = 0; b < bands.size(); b++) {
                bands
                    .get(b)
                    .add(
                        new BandChange.Trial(
                            onset,
                            judged,
                            span.covariance(before, b),
                            span.covariance(during, b),
                            whole),
                        watch.sees(),
                        out);
              }
            });
    if (s == watchedSpan) {
      watch.add(directions(s).get(watched), onset, now, 3600 * stimuli / (onset - first));
    }
  }

  private List<BandChange> make(int s) {
    return spans.get(s).bands.stream()
        .map(band -> new BandChange(label, band, spans.get(s), 2 * s, channels))
        .toList();
  }

  private List<BandChange.Direction> directions(int s) {
    return changes.getOrDefault(s, List.of()).stream()
        .flatMap(band -> band.directions.stream())
        .toList();
  }

  private BandChange.Direction of(Answer answer) {
    return directions(answer.variant() / 2).stream()
        .filter(one -> one.variant == answer.variant() && one.question().equals(answer.question()))
        .findFirst()
        .orElseThrow();
  }

  private void follow(Answer answer) {
    watchedSpan = answer.variant() / 2;
    watched = directions(watchedSpan).indexOf(of(answer));
    of(answer).standsStill = true;
  }

  /** Drops the watch's baseline, and lets its filter learn again. */
  void startAgain() {
    directions(watchedSpan).forEach(one -> one.standsStill = false);
    watch = new RhythmLossWatch(label, board);
    watched = NONE;
    watchedSpan = NONE;
  }

  Picture picture(Answer answer) {
    return of(answer).picture();
  }

  LabelRhythms transfer(StateTransfer state) {
    for (int s = 0; s < spans.size(); s++) {
      if (state.flag(changes.containsKey(s))) {
        changes.computeIfAbsent(s, this::make).forEach(band -> band.transfer(state));
      }
    }
    state.fill(usedUntil);
    stimuli = state.integer(stimuli);
    first = state.real(first);
    last = state.real(last);
    watch.transfer(state);
    watched = state.integer(watched);
    watchedSpan = state.integer(watchedSpan);
    return this;
  }
}
