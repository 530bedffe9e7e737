package io.neurodrip.core.responses.internal;

import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the artifact of one label's stimulator, and the bridge that takes it out.
 *
 * <p>No nerve answers within a few milliseconds. So a change from sample to sample that recurs at
 * the stimulus itself, and not just before it, is an artifact. Its pulse lasts while such changes
 * do. If the signal has not returned to its level by then, it has a tail.
 */
final class StimulusArtifact {
  /** The longest pulse that is found unasked, and the longest tail. */
  static final double MAX_PULSE_SECONDS = 0.035;

  static final double MAX_TAIL_SECONDS = 0.75;

  private static final double ONSET_SECONDS = 0.004;

  /** In standard errors. */
  private static final double SURE = 6;

  /** One trial counts for at most this many deviations, so that a single pop proves nothing. */
  private static final double CLIP = 4;

  /** A change under this share of the largest is no part of the pulse. */
  private static final double LEAST_CHANGE = 0.15;

  private static final double KEEP = 1 - 1.0 / 256;
  private static final int MIN_TAIL_SAMPLES = 8;

  /** A tail that matters shows within so many stimuli of its pulse. */
  private static final int YOUNG = 50;

  private final RawSignal raw;
  private final boolean given;

  /** The lags before the stimulus that may hold artifact, and those before them that show noise. */
  private final int early;

  private final int quiet;
  private final int lags;

  /** By lag and channel, fading sums of the change in deviations: clipped, and as it is. */
  private final float[] clipped;

  private final float[] plain;
  private double variance;

  /** By channel, fading sums of the step across the gap, and of its square. */
  private final double[] steps;

  private final double[] squares;

  /** The shortest recent time from one of these stimuli to the next of any label. */
  private double room = MAX_TAIL_SECONDS;

  private @Nullable Bridge bridge;

  /** The stimuli since the pulse was found. */
  private int age;

  /** A {@code blank} that the user gave is taken as the pulse. */
  StimulusArtifact(RawSignal raw, @Nullable Span blank) {
    this.raw = raw;
    given = blank != null;
    early = (int) Math.ceil(0.002 * raw.sfreq);
    quiet = (int) Math.max(8, 0.02 * raw.sfreq);
    lags = quiet + early + (int) Math.ceil(MAX_PULSE_SECONDS * raw.sfreq) + 2;
    clipped = new float[given ? 0 : lags * raw.channels];
    plain = new float[clipped.length];
    steps = new double[raw.channels];
    squares = new double[raw.channels];
    if (blank != null) {
      bridge =
          new Bridge(
              (int) Math.floor(blank.from() * raw.sfreq) - 1,
              (int) Math.ceil(blank.to() * raw.sfreq),
              0,
              raw.sfreq);
    }
  }

  @Nullable Bridge bridge() {
    return bridge;
  }

  /** Takes the time from one of these stimuli to the next of any label. */
  void isFollowedAfter(double seconds) {
    room =
        Math.min(
            Math.min(MAX_TAIL_SECONDS, 1.05 * room), seconds > MAX_PULSE_SECONDS ? seconds : room);
  }

  /**
   * Looks at one stimulus, and returns whether the bridge has changed.
   *
   * @param settled whether a baseline rests on the bridge as it is, so that only a large and new
   *     artifact is reason to change it
   */
  boolean add(double onset, boolean settled) {
    long sample = raw.sampleAt(onset);
    age++;
    return (!given && findsPulse(sample, settled))
        || (bridge != null
            && bridge.tail == 0
            && (!settled || age < YOUNG)
            && findsTail(bridge, sample));
  }

  private boolean findsPulse(long sample, boolean settled) {
    int channels = raw.channels;
    float[] values = raw.read(sample - quiet - early - 1, lags + 1);
    variance = KEEP * KEEP * variance + 1;
    double best = 0;
    int strongest = 0;
    for (int c = 0; c < channels; c++) {
      double noise = 0;
      for (int at = c; at < quiet * channels; at += channels) {
        double change = values[at + channels] - values[at];
        noise += change * change / quiet;
      }
      double unit = noise > 0 ? 1 / Math.sqrt(noise) : 0;
      for (int at = c; at < clipped.length; at += channels) {
        double change = (values[at + channels] - values[at]) * unit;
        change = Double.isNaN(change) ? 0 : change;
        clipped[at] = (float) (KEEP * clipped[at] + Math.max(-CLIP, Math.min(CLIP, change)));
        plain[at] = (float) (KEEP * plain[at] + change);
      }
      // The flank of an earlier response rises smoothly, and an artifact all at once.
      double atOnset = 0;
      for (int at = quiet * channels + c; at < onsetEnd() * channels; at += channels) {
        atOnset =
            Math.max(
                atOnset,
                Math.min(
                    Math.abs(clipped[at]), Math.abs(clipped[at] - clipped[at - channels]) / 1.3));
      }
      if (atOnset > best && atOnset > 2 * largest(clipped, c, 0, quiet)) {
        best = atOnset;
        strongest = c;
      }
    }
    return best > SURE * Math.sqrt(variance)
        && (!settled
            || largest(plain, strongest, quiet, onsetEnd())
                > 2 * largest(clipped, strongest, quiet, onsetEnd()))
        && cover(strongest);
  }

  private int onsetEnd() {
    return quiet + early + (int) Math.max(2, ONSET_SECONDS * raw.sfreq + 1);
  }

  private double largest(float[] sums, int channel, int from, int to) {
    double most = 0;
    for (int lag = from; lag < to; lag++) {
      most = Math.max(most, Math.abs(sums[lag * raw.channels + channel]));
    }
    return most;
  }

  private boolean cover(int channel) {
    double least = LEAST_CHANGE * largest(plain, channel, quiet, onsetEnd());
    int[] changing =
        IntStream.range(quiet, lags)
            .filter(
                lag ->
                    Math.abs(plain[lag * raw.channels + channel]) > least
                        && Math.abs(clipped[lag * raw.channels + channel])
                            > 0.75 * SURE * Math.sqrt(variance))
            .map(lag -> lag - quiet - early)
            .toArray();
    if (changing.length == 0 || (bridge != null && changing[changing.length - 1] <= bridge.last)) {
      return false;
    }
    bridge = new Bridge(Math.min(0, changing[0]) - 1, changing[changing.length - 1], 0, raw.sfreq);
    age = 0;
    Arrays.fill(steps, 0);
    Arrays.fill(squares, 0);
    return true;
  }

  private boolean findsTail(Bridge over, long sample) {
    int channels = raw.channels;
    float[] before = raw.read(sample + over.first - early, early);
    float[] after = raw.read(sample + over.last + 1, early);
    boolean found = false;
    for (int c = 0; c < channels; c++) {
      double step = 0;
      for (int at = c; at < before.length; at += channels) {
        step += after[at] - before[at];
      }
      if (!Double.isNaN(step)) {
        steps[c] = KEEP * steps[c] + step;
        squares[c] = KEEP * KEEP * squares[c] + step * step;
        found |= Math.abs(steps[c]) > 0.75 * SURE * Math.sqrt(squares[c]);
      }
    }
    int tail = (int) (room * raw.sfreq) - (over.last - over.first) - 3;
    if (found && tail >= MIN_TAIL_SAMPLES) {
      bridge = new Bridge(over.first, over.last, tail, raw.sfreq);
      return true;
    }
    return false;
  }

  StimulusArtifact transfer(StateTransfer state) {
    state.fill(clipped);
    state.fill(plain);
    variance = state.real(variance);
    state.fill(steps);
    state.fill(squares);
    room = state.real(room);
    age = state.integer(age);
    if (state.flag(bridge != null)) {
      int[] saved =
          bridge == null ? new int[3] : new int[] {bridge.first, bridge.last, bridge.tail};
      state.fill(saved);
      bridge =
          state instanceof StateReader
              ? new Bridge(saved[0], saved[1], saved[2], raw.sfreq)
              : bridge;
    }
    return this;
  }
}
