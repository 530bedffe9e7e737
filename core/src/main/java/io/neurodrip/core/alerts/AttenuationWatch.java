package io.neurodrip.core.alerts;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Side;
import io.neurodrip.core.vitals.Spectrum;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Reports {@code attenuation}: fast activity has fallen on the left, on the right or on both sides.
 *
 * <p>A side has fallen when most of its channels have, so one bad electrode is neither. The
 * baseline follows the last minutes, as the anaesthetic changes the EEG for good, and stands still
 * from the first sign of a fall.
 */
@API(status = API.Status.INTERNAL)
public final class AttenuationWatch {
  static final String BOTH = "both";
  private static final List<Subject> SUBJECTS =
      Stream.of(Side.LEFT.label(), Side.RIGHT.label(), BOTH)
          .map(AttenuationWatch::subject)
          .toList();

  /** A side stands out when it has at most this share of the other's activity. */
  private static final double ONE_SIDED = 2.0 / 3;

  /** A side that fails to grow with the other has fallen too, by at most this factor. */
  private static final double MAX_GROWTH = 1.3;

  /** A verdict must last this long to raise an alert, and a recovery to clear it. */
  private static final double RAISING_SECONDS = 4;

  private static final double CLEARING_SECONDS = 30;

  private final AlertBoard board;
  private final List<FastActivity> channels;
  private final int[] left;
  private final int[] right;

  /** By subject, since when the evidence has been against its present state. */
  private final double[] since = {Double.NaN, Double.NaN, Double.NaN};

  private double judged;
  private double retakeAt = Double.POSITIVE_INFINITY;

  /**
   * A group's activity as a share of its baseline: that which most channels are under, and over.
   */
  private record Level(double atMost, double atLeast, int channels) {}

  public AttenuationWatch(List<Channel> measured, AlertBoard board) {
    this.board = board;
    channels =
        Stream.generate(() -> new FastActivity(board.rules.get(Limit.BASELINE_SECONDS)))
            .limit(measured.size())
            .toList();
    left = Side.LEFT.among(measured);
    right = Side.RIGHT.among(measured);
  }

  private static Subject subject(String side) {
    return new Subject(AlertKind.ATTENUATION, -1, "", side);
  }

  /** Starts a new baseline at a time. */
  public void retake(double time) {
    retakeAt = time;
  }

  /** Takes the spectra of every other second. */
  public void add(double time, List<Spectrum> spectra) {
    if (time > retakeAt) {
      retakeAt = Double.POSITIVE_INFINITY;
      channels.forEach(FastActivity::forgetAll);
      board.clear(Set.of(AlertKind.ATTENUATION), time, Observation.NEW_BASELINE.say());
    } else if (time > judged + FastActivity.STEP_SECONDS) {
      channels.forEach(FastActivity::forgetPresent);
    }
    judged = time;
    for (int c = 0; c < channels.size(); c++) {
      channels.get(c).add(spectra.get(c));
    }
    double limit = board.switches.newestRules().get(Limit.ATTENUATION_SHARE);
    double recovered = (1 + limit) / 2;
    Level onLeft = level(left);
    Level onRight = level(right);
    Level overall = overall(onLeft, onRight);
    judgeSide(0, onLeft, onRight, limit, recovered);
    judgeSide(1, onRight, onLeft, limit, recovered);
    Subject both = SUBJECTS.get(2);
    if (turns(2, overall.atMost <= limit, overall.atMost > recovered)) {
      board.report(
          (board.isActive(both) ? Observation.BOTH_BACK : Observation.BOTH_ATTENUATED)
              .of(both, time, 100 * overall.atMost));
    }
    board.review(both::equals, time);
    if (time % FastActivity.STEP_SECONDS == 0
        && SUBJECTS.stream().noneMatch(board::isActive)
        && Stream.of(onLeft, onRight, overall).noneMatch(level -> level.atMost < recovered)) {
      channels.forEach(FastActivity::extendBaseline);
    }
  }

  private void judgeSide(int index, Level own, Level other, double limit, double recovered) {
    double growth = other.channels > 1 ? Math.max(1, Math.min(MAX_GROWTH, other.atLeast)) : 1;
    double relative = own.atMost / other.atLeast;
    boolean fell =
        own.atMost <= limit * growth
            && (other.channels > 0 ? relative <= ONE_SIDED : own.channels > 1);
    Subject subject = SUBJECTS.get(index);
    if (turns(index, fell, own.atMost > recovered * growth || relative > (1 + ONE_SIDED) / 2)) {
      String beside =
          other.channels > 0
              ? AlertBoard.say(", and at %.0f%% on the other side", 100 * other.atLeast)
              : "";
      board.report(
          (fell ? Observation.SIDE_ATTENUATED : Observation.SIDE_BACK)
              .of(subject, judged, 100 * own.atMost, subject.cause(), beside));
    }
  }

  /** Whether an alert is now to be raised, or cleared. */
  private boolean turns(int index, boolean fell, boolean recovered) {
    boolean stands = board.isActive(SUBJECTS.get(index));
    if (!(stands ? recovered && !fell : fell)) {
      since[index] = Double.NaN;
    } else if (Double.isNaN(since[index])) {
      since[index] = judged;
    } else if (judged - since[index] >= (stands ? CLEARING_SECONDS : RAISING_SECONDS)) {
      since[index] = Double.NaN;
      return true;
    }
    return false;
  }

  /** Of both sides. Channels in unknown places stand for the whole head, but one alone does not. */
  private Level overall(Level onLeft, Level onRight) {
    if (left.length > 0 && right.length > 0) {
      return new Level(
          Math.max(onLeft.atMost, onRight.atMost),
          Math.min(onLeft.atLeast, onRight.atLeast),
          onLeft.channels + onRight.channels);
    }
    Level all = level(IntStream.range(0, channels.size()).toArray());
    return all.channels > 1 && left.length + right.length < channels.size()
        ? all
        : level(new int[0]);
  }

  private Level level(int[] members) {
    List<FastActivity> told =
        Arrays.stream(members)
            .mapToObj(channels::get)
            .filter(one -> !Double.isNaN(one.share()))
            .toList();
    double[] shares = told.stream().mapToDouble(FastActivity::share).sorted().toArray();
    return told.isEmpty() || (told.size() == 1 && !told.get(0).keepsSlowWaves())
        ? new Level(Double.NaN, Double.NaN, 0)
        : new Level(shares[shares.length / 2], shares[(shares.length - 1) / 2], shares.length);
  }

  /** Whether a fall would be seen now. */
  public boolean isWatching() {
    Level onLeft = level(left);
    Level onRight = level(right);
    return board.switches.newestRules().isOn(AlertKind.ATTENUATION)
        && (!Double.isNaN(overall(onLeft, onRight).atMost)
            || Math.max(onLeft.channels, onRight.channels) > 1);
  }

  public void transfer(StateTransfer state) {
    channels.forEach(channel -> channel.transfer(state));
    state.fill(since);
    judged = state.real(judged);
    retakeAt = state.real(retakeAt);
  }
}
