package io.neurodrip.core.discovery;

import io.neurodrip.core.events.Lines;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Finds the samples at which a channel is furthest out of its usual range, for some time around.
 */
final class Excursions {
  /** Each channel's median size moves by this factor at each tick, and faster at first. */
  private static final double LEAST_STEP = 0.005;

  private static final double TICK_SECONDS = 1 / 16.0;

  /** An excursion is of this many robust standard deviations. */
  private static final double MIN_DEVIATIONS = 4;

  /** The largest value of an excursion. */
  record Excursion(long sample, int channel, double deviations) {}

  private final int tick;
  private final int reach;
  private final int wait;

  /** Per channel, the size from which a value is an excursion. */
  private final float[] limits;

  private final Deque<Excursion> open = new ArrayDeque<>();
  private long ticks;

  /**
   * Excursions within {@code reach} samples are one. Each is told {@code wait} samples after it.
   */
  Excursions(int channels, double sfreq, int reach, int wait) {
    this.reach = reach;
    this.wait = wait;
    tick = (int) Math.ceil(TICK_SECONDS * sfreq);
    limits = Lines.of(channels, c -> MIN_DEVIATIONS);
  }

  /** Takes a frame, and returns the excursion that is now due, if one is. */
  @Nullable Excursion add(float[] frame, long sample, boolean isUsable) {
    if (isUsable && sample % tick == 0) {
      float step = (float) (1 + Math.max(LEAST_STEP, 1 / (5.0 + (double) ticks++)));
      float median = (float) (Quantiles.NORMAL_MAD / MIN_DEVIATIONS);
      for (int c = 0; c < limits.length; c++) {
        limits[c] *= frame[c] == 0 ? 1 : Math.abs(frame[c]) > median * limits[c] ? step : 1 / step;
      }
    }
    for (int c = 0; c < limits.length; c++) {
      if (Math.abs(frame[c]) > limits[c]) {
        offer(new Excursion(sample, c, MIN_DEVIATIONS * Math.abs(frame[c]) / limits[c]));
      }
    }
    return !open.isEmpty() && open.element().sample + wait <= sample ? open.remove() : null;
  }

  private void offer(Excursion next) {
    Excursion last = open.peekLast();
    if (last == null || next.sample - last.sample > reach) {
      open.add(next);
    } else if (next.deviations > last.deviations) {
      open.removeLast();
      open.add(next);
    }
  }

  void transfer(StateTransfer state) {
    state.fill(limits);
    ticks = state.integer(ticks);
    state.items(
        open,
        () -> new Excursion(0, 0, 0),
        one ->
            new Excursion(
                state.integer(one.sample), state.integer(one.channel), state.real(one.deviations)));
  }
}
