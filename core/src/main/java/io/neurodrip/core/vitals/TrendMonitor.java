package io.neurodrip.core.vitals;

import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.conditioning.FaultLog;
import io.neurodrip.core.conditioning.Runs;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Turns blocks, which must come in order, into previews, spectra and trends of a few channels. It
 * needs no dictionary, and knows nothing of the coder's outliers.
 */
@API(status = API.Status.INTERNAL)
public final class TrendMonitor implements Runs.Sink {
  /** Wider than the band that is measured, so that its filter takes nothing from it. */
  private static final Band FILTER = new Band(0.5, 45);

  private static final double RATE = 128;
  private static final double AFTERMATH_SECONDS = 0.5;
  private static final double PREVIEW_SECONDS = 0.25;

  /** Takes what the monitor finds. */
  public interface Results {
    default void preview(Preview preview) {}

    /** At each whole second, the spectra of the last 2 s of the {@link #measured} channels. */
    default void spectra(Spectra spectra) {}

    /** At each even second, after its spectra. */
    default void trends(Trends trends) {}
  }

  private final double sfreq;
  private final List<Channel> channels;
  private final int[] measured;
  private final Results results;
  private final Runs runs;
  private final float[] preview;
  private final float[] filtered;
  private final float[] unfiltered;
  private final boolean[] faulty;
  private @Nullable TrendMeter meter;
  private int shown;

  /** For a whole recording, whose faults it finds itself. */
  public TrendMonitor(Layout layout, Results results) {
    this(layout, List.of(), "the recording", StateTransfer.VERSION, null, results);
  }

  /**
   * Takes its channels from the {@code wanted} ones, or from all that have a signal.
   *
   * @param version the format of the state in which the recording began
   * @param found the faults of the take, or null to look for them itself
   */
  public TrendMonitor(
      Layout layout,
      List<String> wanted,
      String recording,
      int version,
      @Nullable FaultLog found,
      Results results) {
    this.results = results;
    sfreq = Math.min(RATE, layout.sfreq());
    Conditioning conditioning =
        new Conditioning(
            layout,
            TrendChannels.pick(
                layout,
                wanted,
                recording,
                version < 3 ? TrendChannels.MOST_IN_FLAT_STATE : TrendChannels.MOST),
            sfreq,
            sfreq > 4 * FILTER.low() ? FILTER : Conditioning.ALL,
            Mains.BOTH);
    channels = conditioning.channels();
    measured =
        IntStream.range(0, channels.size())
            .filter(
                c -> sfreq >= 2 * Trends.SHOWN.high() && TrendChannels.isMeasured(channels.get(c)))
            .toArray();
    preview = new float[channels.size() * (int) Math.ceil(PREVIEW_SECONDS * sfreq)];
    filtered = new float[measured.length];
    unfiltered = new float[measured.length];
    faulty = new boolean[measured.length];
    runs = new Runs(conditioning, AFTERMATH_SECONDS, found, this);
    begin();
  }

  /** The channels that spectra and trends are of. */
  public List<Channel> measured() {
    return Arrays.stream(measured).mapToObj(channels::get).toList();
  }

  public void push(Block block) {
    runs.push(block);
  }

  @Override
  public void begin() {
    meter = measured.length == 0 ? null : new TrendMeter(sfreq, measured());
    shown = 0;
  }

  @Override
  public void unfiltered(float[] frame) {
    for (int i = 0; i < measured.length; i++) {
      unfiltered[i] = frame[measured[i]];
    }
  }

  @Override
  public void frame(long sample, float[] frame, MaskTimeline faults) {
    if (meter != null) {
      measure(meter, sample, frame, faults);
    }
    System.arraycopy(frame, 0, preview, shown++ * channels.size(), channels.size());
    if (shown * channels.size() == preview.length) {
      results.preview(
          new Preview(
              Seconds.rounded((double) (sample + 1 - shown) / sfreq),
              sfreq,
              channels,
              preview.clone()));
      shown = 0;
    }
  }

  private void measure(TrendMeter meter, long sample, float[] frame, MaskTimeline faults) {
    for (int i = 0; i < measured.length; i++) {
      filtered[i] = frame[measured[i]];
      faulty[i] = faults.isMasked(sample) || faults.reasonOf(measured[i], sample) != null;
    }
    meter.add(filtered, unfiltered, faulty);
    long halves = (long) (2.0 * (double) (sample + 1) / sfreq);
    if (halves == (long) (2.0 * (double) sample / sfreq)) {
      return;
    }
    meter.endHalfSecond();
    if (halves % 2 == 0) {
      results.spectra(meter.endSecond((double) halves / 2));
    }
    if (halves % 4 == 0) {
      results.trends(meter.trends((double) halves / 2));
    }
  }

  public void transfer(StateTransfer state) {
    runs.transfer(state);
    if (meter != null) {
      meter.transfer(state);
    } else if (state.version() < 3) {
      // These formats hold two counters of a meter with no channels.
      state.fill(new long[2]);
    }
    shown = state.integer(shown);
    state.fill(preview);
  }
}
