package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Guards, resamples and filters an unbroken run of samples. */
public final class Conditioner {
  private final Conditioning conditioning;
  private final ChannelGuard guard;
  private final @Nullable Resampler resampler;
  private final Filters filters;
  private final float[] guarded;
  private final Consumer<float[]> filterAndPass;
  private final @Nullable Consumer<float[]> unfiltered;
  private final Consumer<float[]> out;
  private final int width;
  private final float[] filtered;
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
    this(conditioning, conditioning.newFilters(), start, strict, null, faults, null, out);
  }

  /**
   * Starts at sample {@code start} with given filters, and reuses the faults that a take has {@code
   * found}. Each frame is lent to {@code unfiltered} before it is filtered.
   */
  @API(status = API.Status.INTERNAL)
  public Conditioner(
      Conditioning conditioning,
      Filters filters,
      long start,
      boolean strict,
      @Nullable FaultLog found,
      MaskTimeline faults,
      @Nullable Consumer<float[]> unfiltered,
      Consumer<float[]> out) {
    this.conditioning = conditioning;
    int channels = conditioning.picked().length;
    boolean isCovered = found != null && found.covers(conditioning.picked(), start);
    guard = new ChannelGuard(conditioning, strict, isCovered ? found : null, faults);
    double from = conditioning.layout().sfreq();
    double pass = conditioning.band().high();
    resampler =
        conditioning.resamples()
            ? new Resampler(from, conditioning.sfreq(), pass, channels, start, Kernels.best())
            : null;
    this.filters = filters;
    guarded = new float[channels];
    width = Kernels.padded(channels);
    filtered = new float[resampler == null ? guard.guarded.length : 0];
    this.unfiltered = unfiltered;
    this.out = out;
    filterAndPass =
        frame -> {
          if (unfiltered != null) {
            unfiltered.accept(frame);
          }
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
    push(values, at, 1);
  }

  /** Takes a block that starts at the sample that is due. */
  public void push(Block block) {
    push(block.values(), 0, block.samples());
  }

  private void push(float[] values, int at, int samples) {
    int channels = conditioning.layout().channels().size();
    guard.expect(values, at, samples, next);
    for (int done = 0; done < samples; ) {
      int rows = guard.check(values, at + done * channels, samples - done, next);
      next += rows;
      if (resampler == null) {
        pass(rows);
      }
      for (int row = 0; resampler != null && row < rows; row++) {
        System.arraycopy(guard.guarded, row * width, guarded, 0, guarded.length);
        resampler.push(guarded, filterAndPass);
      }
      done += rows;
    }
  }

  /** Frames that need no resampling are filtered together. */
  private void pass(int rows) {
    System.arraycopy(guard.guarded, 0, filtered, 0, rows * width);
    filters.apply(filtered, width, rows);
    for (int row = 0; row < rows; row++) {
      if (unfiltered != null) {
        System.arraycopy(guard.guarded, row * width, guarded, 0, guarded.length);
        unfiltered.accept(guarded);
      }
      System.arraycopy(filtered, row * width, guarded, 0, guarded.length);
      out.accept(guarded);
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
