package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Guards, resamples and filters an unbroken run of samples, one sample at a time. */
public final class Conditioner {
  private final Conditioning conditioning;
  private final ChannelGuard guard;
  private final @Nullable Resampler resampler;
  private final Filters filters;
  private final float[] guarded;
  private final Consumer<float[]> filterAndPass;
  private long next;

  /**
   * Starts at sample {@code start} of the recording.
   *
   * @param strict whether to look for flat, clipped and stepping channels, besides missing values
   * @param faults told of bad values as they arrive, ahead of the frames that hold them
   * @param out is lent each conditioned frame, in SI units, and may change it
   */
  public Conditioner(
      Conditioning conditioning,
      long start,
      boolean strict,
      MaskTimeline faults,
      Consumer<float[]> out) {
    this(conditioning, start, strict, faults, frame -> {}, out);
  }

  /** The same, and each frame is first lent to {@code unfiltered}. */
  Conditioner(
      Conditioning conditioning,
      long start,
      boolean strict,
      MaskTimeline faults,
      Consumer<float[]> unfiltered,
      Consumer<float[]> out) {
    this.conditioning = conditioning;
    int channels = conditioning.picked().length;
    guard = new ChannelGuard(conditioning, strict, faults);
    resampler =
        conditioning.resamples()
            ? new Resampler(
                conditioning.layout().sfreq(),
                conditioning.sfreq(),
                conditioning.band().high(),
                channels,
                start,
                Kernels.best())
            : null;
    filters = conditioning.newFilters();
    guarded = new float[channels];
    filterAndPass =
        frame -> {
          unfiltered.accept(frame);
          filters.apply(frame);
          out.accept(frame);
        };
    next = start;
  }

  /** The next sample of the recording that is due. */
  public long next() {
    return next;
  }

  /** Takes one sample of all the recording's channels. */
  public void push(float[] values, int at) {
    guard.check(values, at, next++, guarded);
    if (resampler == null) {
      filterAndPass.accept(guarded);
    } else {
      resampler.push(guarded, filterAndPass);
    }
  }

  /** Hands on the frames that were waiting for later samples. */
  public void finish() {
    if (resampler != null) {
      resampler.finish(guarded, conditioning.conditionedIndex(next), filterAndPass);
    }
  }

  public void transfer(StateTransfer state) {
    next = state.integer(next);
    state.fill(guarded);
    guard.transfer(state);
    filters.transfer(state);
    if (resampler != null) {
      resampler.transfer(state);
    }
  }
}
