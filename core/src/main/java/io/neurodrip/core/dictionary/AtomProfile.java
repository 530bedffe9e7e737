package io.neurodrip.core.dictionary;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * How the occurrences of one atom are told from the background, and how far they stood out where
 * the atom was learned. Sizes are amplitudes of the flattened atom, scaled to a norm of 1.
 *
 * @param filter a weight per channel, which passes the atom's pattern and as little as it can of
 *     the background in the atom's band
 * @param taps what the filtered signal is correlated with: the flattened waveform, weakened where
 *     the background has a rhythm
 * @param frequency of a rhythm, in Hz, whose bursts count whatever their phase; 0 for a transient
 * @param level the standard deviation of the size that the background alone gives
 */
@API(status = API.Status.INTERNAL)
public record AtomProfile(
    float[] filter, float[] taps, double frequency, double level, Usual usual) {
  /**
   * An atom that stands out less than this many times as often as by chance is only background. The
   * best of many candidates in noise reaches about half of it.
   */
  private static final double MIN_EXCESS = 10;

  /**
   * An atom's usual occurrence.
   *
   * @param fit the share of the filtered signal's energy that it explains
   * @param excess how many times more often the atom was that large than by chance
   * @param channel the channel on which the atom is largest
   * @param examples a few occurrences on that channel, of one length, band-passed and scaled as the
   *     dictionary says
   */
  public record Usual(double size, double fit, double excess, int channel, float[][] examples) {
    public static final double MAX_EXCESS = 1e6;

    /** With only a size known, and not taken for background. */
    public static Usual ofSize(double size) {
      return new Usual(size, 0, MAX_EXCESS, 0, new float[0][]);
    }

    Usual transfer(StateTransfer state) {
      List<float[]> moved = new ArrayList<>(List.of(examples));
      state.items(moved, () -> new float[0], state::floats);
      return new Usual(
          state.real(size),
          state.real(fit),
          state.real(excess),
          state.integer(channel),
          moved.toArray(float[][]::new));
    }
  }

  /** Of an atom whose background and occurrences are not known yet. */
  public static AtomProfile untried(float[] filter, float[] taps, double frequency) {
    return new AtomProfile(filter, taps, frequency, 1, Usual.ofSize(0));
  }

  /** By how many of the background's standard deviations a usual occurrence stands out. */
  public double standsOut() {
    return usual.size / level;
  }

  public boolean isBackground() {
    return usual.excess < MIN_EXCESS;
  }

  public boolean isRhythm() {
    return frequency > 0;
  }

  public AtomProfile withFilters(float[] overChannels, float[] overTime) {
    return new AtomProfile(overChannels, overTime, frequency, level, usual);
  }

  public AtomProfile withLevel(double other) {
    return new AtomProfile(filter, taps, frequency, other, usual);
  }

  public AtomProfile with(Usual other) {
    return new AtomProfile(filter, taps, frequency, level, other);
  }

  /** The same, never taken for background. */
  public AtomProfile vouchedFor() {
    return with(new Usual(usual.size, usual.fit, Usual.MAX_EXCESS, usual.channel, usual.examples));
  }

  /** Saves this profile, or returns the restored one. */
  public AtomProfile transfer(StateTransfer state) {
    return new AtomProfile(
        state.floats(filter),
        state.floats(taps),
        state.real(frequency),
        state.real(level),
        usual.transfer(state));
  }

  /** The same as seen on some channels. It has no examples if their channel is not among them. */
  AtomProfile onChannels(int[] channels) {
    float[] kept = new float[channels.length];
    int place = -1;
    for (int c = 0; c < channels.length; c++) {
      kept[c] = filter[channels[c]];
      place = channels[c] == usual.channel ? c : place;
    }
    return withFilters(kept, taps)
        .with(
            new Usual(
                usual.size,
                usual.fit,
                usual.excess,
                Math.max(0, place),
                place < 0 ? new float[0][] : usual.examples));
  }
}
