package io.neurodrip.core.events;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.Consumer;

/** Follows one template's size and its background over time, and reports each rise as one peak. */
final class Track {
  /** A rhythm's power passes two low-passes of this time constant. */
  static final double SMOOTHING_SECONDS = 0.1;

  /** A longer rise is cut, as results wait for its end. */
  private static final double LONGEST_SECONDS = 4;

  /** A burst lasts until its size is under this share of the threshold. */
  private static final double HYSTERESIS = 0.8;

  /** A transient that is far above its background must have this share of its usual size. */
  private static final double MIN_SIZE_SHARE = 0.45;

  /** With less of its usual fit, the template has only caught a part of something else. */
  private static final double MIN_FIT_SHARE = 0.35;

  private static final double MIN_BURST_FIT_SHARE = 0.6;

  /** The background's median moves this often, by a factor that shrinks to the least one. */
  private static final double TICK_SECONDS = 1 / 16.0;

  private static final double FIRST_STEP = 1 / 60.0;
  private static final double LEAST_STEP = 0.0007;

  /**
   * The level of a real rhythm wanders, so a burst must be this many times what steady noise gives.
   */
  static final double BURST_MARGIN = 1.25;

  private final int atom;
  private final AtomProfile profile;
  private final boolean isRhythm;
  private final double deviations;
  private final double median;
  private final double least;
  private final double smoothing;
  private final int lag;
  private final int longest;
  private final int tick;
  private final double[] power = new double[2];
  private double level;
  private double threshold;
  private long ticks;
  private Peak open = Peak.NONE;

  Track(int atom, Template template, Scanner.Limits limits, double sfreq) {
    this.atom = atom;
    profile = template.profile();
    isRhythm = profile.isRhythm();
    FalseRate rate = new FalseRate(template, sfreq);
    deviations = rate.threshold(limits.falseRate()) * (isRhythm ? BURST_MARGIN : 1);
    median = rate.median();
    least = limits.leastSize();
    smoothing = 1 - Math.exp(-1 / (SMOOTHING_SECONDS * sfreq));
    lag = isRhythm ? (int) (1.5 * SMOOTHING_SECONDS * sfreq) : 0;
    longest = (int) (LONGEST_SECONDS * sfreq);
    tick = (int) Math.ceil(TICK_SECONDS * sfreq);
    setLevel(profile.level());
  }

  private void setLevel(double next) {
    level = next;
    double usual = isRhythm ? 0 : Math.min(profile.usual().size(), profile.standsOut() * level);
    threshold = Math.max(least, Math.max(deviations * level, MIN_SIZE_SHARE * usual));
  }

  double level() {
    return level;
  }

  /** Takes a scanner's newest rows, the first of which has the template's middle at a sample. */
  void add(Scanner scanner, int rows, long first, boolean isUsable) {
    for (int row = 0, phase = Math.floorMod(first, tick);
        row < rows;
        row++, phase = phase + 1 == tick ? 0 : phase + 1) {
      double size = scanner.inPhase(row, atom);
      if (isRhythm) {
        double other = scanner.quadrature(row, atom);
        power[0] += smoothing * (size * size + other * other + Float.MIN_NORMAL - power[0]);
        power[1] += smoothing * (power[0] - power[1]);
        size = Math.sqrt(power[1]);
      }
      if (phase == 0 && isUsable && Math.abs(size) > 1e-6 * level) {
        double step = 1 + Math.max(LEAST_STEP, 1 / (1 / FIRST_STEP + (double) ticks++));
        setLevel(Math.abs(size) > median * level ? level * step : level / step);
      }
      long at = first + row - lag;
      if (open.size() > 0 && (size < HYSTERESIS * threshold || at - open.from() >= longest)) {
        close(at, scanner.out);
      } else if (size > threshold && size > open.size()) {
        long from = open.size() > 0 ? open.from() : at;
        open =
            new Peak(
                atom,
                at,
                from,
                at,
                size,
                level,
                threshold,
                size * size / scanner.energy(row, atom));
      }
    }
  }

  /** Reports the peak of a rise that is under way, as ending at a sample. */
  void close(long at, Consumer<Peak> out) {
    if (open.size() > 0
        && open.fit() >= (isRhythm ? MIN_BURST_FIT_SHARE : MIN_FIT_SHARE) * profile.usual().fit()) {

      out.accept(
          new Peak(
              atom,
              open.at(),
              isRhythm ? open.from() : open.at(),
              isRhythm ? Math.max(open.at(), at) : open.at(),
              open.size(),
              open.level(),
              open.threshold(),
              open.fit()));
    }
    open = Peak.NONE;
  }

  /** No later peak begins before this sample, if the next row has its middle at another. */
  long earliest(long next) {
    return open.size() > 0 ? open.from() : next - lag;
  }

  void transfer(StateTransfer state) {
    state.fill(power);
    setLevel(state.real(level));
    ticks = state.integer(ticks);
    open = open.transfer(state);
  }
}
