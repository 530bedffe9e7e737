package io.neurodrip.core.epochs;

import io.neurodrip.core.recording.LabelSlots;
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
  private static final double MIN_PULSE_Z = 6;

  /** One trial counts for at most this many deviations, so that a single pop proves nothing. */
  private static final double CLIP = 4;

  /** A change under this share of the largest is no part of the pulse. */
  private static final double LEAST_CHANGE = 0.15;

  private static final double KEEP = 1 - 1.0 / 256;
  private static final int MIN_TAIL_SAMPLES = 8;

  /** A tail that matters shows within so many stimuli of its pulse. */
  private static final int YOUNG = 40;

  private final SampleTape tape;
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

  /** The stimuli since the first, or since the pulse was found. */
  private int age;

  private double last;

  /** A {@code blank} that the user gave is taken as the pulse. */
  StimulusArtifact(SampleTape tape, @Nullable Span blank) {
    this.tape = tape;
    given = blank != null;
    early = (int) Math.ceil(0.002 * tape.sfreq);
    quiet = (int) Math.max(8, 0.02 * tape.sfreq);
    lags = quiet + early + (int) Math.ceil(MAX_PULSE_SECONDS * tape.sfreq) + 2;
    clipped = new float[given ? 0 : lags * tape.width];
    plain = new float[clipped.length];
    steps = new double[tape.width];
    squares = new double[tape.width];
    bridge = blank == null ? null : Bridge.over(blank, tape.sfreq);
  }

  @Nullable Bridge bridge() {
    return bridge;
  }

  /** Whether it has just found a pulse, and may yet find that to have a tail. */
  boolean isYoung() {
    return bridge != null && bridge.tail == 0 && age < YOUNG;
  }

  /** How much it is worth keeping among too many labels. */
  double worth(double now) {
    return LabelSlots.worth(bridge == null ? age : age + YOUNG, now - last);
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
    long sample = tape.sampleAt(onset);
    age++;
    last = onset;
    return (!given && findsPulse(sample, settled))
        || (bridge != null
            && bridge.tail == 0
            && (!settled || age < YOUNG)
            && findsTail(bridge, sample));
  }

  private boolean findsPulse(long sample, boolean settled) {
    int channels = tape.width;
    float[] values = tape.read(sample - quiet - early - 1, lags + 1);
    // A pulse may be clipped, and is then missing here. It still ends where the signal returns.
    for (int at = channels; at < values.length; at++) {
      values[at] = Float.isNaN(values[at]) ? values[at - channels] : values[at];
    }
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
        double jump = Math.abs(clipped[at] - clipped[at - channels]) / 1.3;
        atOnset = Math.max(atOnset, Math.min(Math.abs(clipped[at]), jump));
      }
      if (atOnset > best && atOnset > 2 * largest(clipped, c, 0, quiet)) {
        best = atOnset;
        strongest = c;
      }
    }
    return best > MIN_PULSE_Z * Math.sqrt(variance)
        && (!settled
            || largest(plain, strongest, quiet, onsetEnd())
                > 2 * largest(clipped, strongest, quiet, onsetEnd()))
        && cover(strongest);
  }

  private int onsetEnd() {
    return quiet + early + (int) Math.max(2, ONSET_SECONDS * tape.sfreq + 1);
  }

  private double largest(float[] sums, int channel, int from, int to) {
    double most = 0;
    for (int lag = from; lag < to; lag++) {
      most = Math.max(most, Math.abs(sums[lag * tape.width + channel]));
    }
    return most;
  }

  private boolean cover(int channel) {
    double least = LEAST_CHANGE * largest(plain, channel, quiet, onsetEnd());
    double sure = 0.75 * MIN_PULSE_Z * Math.sqrt(variance);
    int[] changing =
        IntStream.range(quiet, lags)
            .filter(lag -> Math.abs(plain[lag * tape.width + channel]) > least)
            .filter(lag -> Math.abs(clipped[lag * tape.width + channel]) > sure)
            .map(lag -> lag - quiet - early)
            .toArray();
    if (changing.length == 0 || (bridge != null && changing[changing.length - 1] <= bridge.last)) {
      return false;
    }
    bridge = new Bridge(Math.min(0, changing[0]) - 1, changing[changing.length - 1], 0, tape.sfreq);
    age = 0;
    Arrays.fill(steps, 0);
    Arrays.fill(squares, 0);
    return true;
  }

  private boolean findsTail(Bridge over, long sample) {
    int channels = tape.width;
    float[] before = tape.read(sample + over.first - early, early);
    float[] after = tape.read(sample + over.last + 1, early);
    boolean found = false;
    for (int c = 0; c < channels; c++) {
      double step = 0;
      for (int at = c; at < before.length; at += channels) {
        step += after[at] - before[at];
      }
      if (!Double.isNaN(step)) {
        steps[c] = KEEP * steps[c] + step;
        squares[c] = KEEP * KEEP * squares[c] + step * step;
        found |= Math.abs(steps[c]) > 0.75 * MIN_PULSE_Z * Math.sqrt(squares[c]);
      }
    }
    int tail = (int) (room * tape.sfreq) - (over.last - over.first) - 3;
    if (found && tail >= MIN_TAIL_SAMPLES) {
      bridge = new Bridge(over.first, over.last, tail, tape.sfreq);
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
    last = state.version() < 5 ? 0 : state.real(last);
    if (state.flag(bridge != null)) {
      int[] saved =
          bridge == null ? new int[3] : new int[] {bridge.first, bridge.last, bridge.tail};
      state.fill(saved);
      bridge =
          state instanceof StateReader
              ? new Bridge(saved[0], saved[1], saved[2], tape.sfreq)
              : bridge;
    }
    return this;
  }
}
