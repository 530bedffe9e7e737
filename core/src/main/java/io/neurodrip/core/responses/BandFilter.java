package io.neurodrip.core.responses;

import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.conditioning.Resampler;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Takes raw samples to a timescale's rate and band, from a given sample on. */
final class BandFilter {
  private final @Nullable Resampler resampler;
  private final Filters filters;
  private final float[] sample;

  /** The index of the next frame. */
  long next;

  BandFilter(Timescale scale, double sfreq, Mains mains, int channels, long start) {
    // The resampler cuts off midway between this and half its rate, which is the band's top.
    resampler =
        scale.rate() < sfreq
            ? new Resampler(
                sfreq, scale.rate(), scale.band().high() / 2, channels, start, Kernels.best())
            : null;
    Band highPass = new Band(scale.band().low(), Double.POSITIVE_INFINITY);
    filters =
        new Filters(scale.rate(), resampler == null ? scale.band() : highPass, mains, channels);
    sample = new float[channels];
    next = Resampler.firstOutputFrom(start, sfreq, scale.rate());
  }

  /** The seconds by which the frames trail the samples, at most. */
  static double delay(Timescale scale) {
    return 10 / scale.rate();
  }

  /** Takes samples, and lends {@code out} each frame with its index. */
  void push(float[] values, ObjLongConsumer<float[]> out) {
    if (resampler == null) {
      float[] filtered = values.clone();
      filters.apply(filtered, sample.length, values.length / sample.length);
      for (int at = 0; at < values.length; at += sample.length) {
        System.arraycopy(filtered, at, sample, 0, sample.length);
        out.accept(sample, next++);
      }
      return;
    }
    Consumer<float[]> filter =
        frame -> {
          filters.apply(frame);
          out.accept(frame, next++);
        };
    for (int at = 0; at < values.length; at += sample.length) {
      System.arraycopy(values, at, sample, 0, sample.length);
      resampler.push(sample, filter);
    }
  }

  void transfer(StateTransfer state) {
    next = state.integer(next);
    filters.transfer(state);
    if (resampler != null) {
      resampler.transfer(state);
    }
  }
}
