package io.neurodrip.core.vitals;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.conditioning.Runs;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Gives previews and trends of a few channels, spread over the recording's. It needs no dictionary,
 * so it runs during calibration too. Blocks must come in order.
 */
public final class Vitals {
  static final Band BAND = new Band(0.5, 30);

  /** Wider than the band that is measured, so that its filter takes nothing from it. */
  private static final Band FILTER = new Band(0.5, 45);

  private static final int MAX_CHANNELS = 16;
  private static final double RATE = 128;
  private static final double AFTERMATH_SECONDS = 0.5;
  private static final double PREVIEW_SECONDS = 0.25;
  private static final Set<ChannelType> EEG =
      Set.of(ChannelType.EEG, ChannelType.ECOG, ChannelType.SEEG);

  private final Conditioning conditioning;
  private final List<Channel> channels;
  private final int[] measured;
  private final Consumer<Preview> previews;
  private final Consumer<Trend> trends;
  private final float[] preview;
  private final Runs runs;
  private TrendMeter meter;
  private int shown;

  private final class Measuring implements Runs.Sink {
    @Override
    public void begin() {
      meter = new TrendMeter(conditioning.sfreq(), measured.length);
      shown = 0;
    }

    @Override
    public void frame(long sample, float[] frame, MaskTimeline faults) {
      for (int i = 0; i < measured.length; i++) {
        meter.add(
            i,
            frame[measured[i]],
            faults.isMasked(sample) || faults.reasonOf(measured[i], sample) != null);
      }
      Trend trend =
          measured.length == 0
              ? null
              : meter.endSample((double) (sample + 1) / conditioning.sfreq());
      if (trend != null) {
        trends.accept(trend);
      }
      System.arraycopy(frame, 0, preview, shown++ * channels.size(), channels.size());
      if (shown * channels.size() == preview.length) {
        previews.accept(
            new Preview(
                Seconds.rounded((double) (sample + 1 - shown) / conditioning.sfreq()),
                conditioning.sfreq(),
                channels,
                preview.clone()));
        shown = 0;
      }
    }
  }

  /** Takes its channels from the {@code wanted} ones, or from all that have a signal. */
  public Vitals(
      Layout layout,
      List<String> wanted,
      String recording,
      Consumer<Preview> previews,
      Consumer<Trend> trends) {
    this.previews = previews;
    this.trends = trends;
    int[] all =
        wanted.isEmpty()
                && layout.channels().stream().noneMatch(channel -> channel.type().isSignal())
            ? IntStream.range(0, layout.channels().size()).toArray()
            : ChannelChoice.pick(layout, wanted, recording);
    int[] eeg =
        Arrays.stream(all).filter(c -> EEG.contains(layout.channels().get(c).type())).toArray();
    int[] pool = all.length <= MAX_CHANNELS || eeg.length < MAX_CHANNELS / 2 ? all : eeg;
    int count = Math.min(MAX_CHANNELS, pool.length);
    double sfreq = Math.min(RATE, layout.sfreq());
    conditioning =
        new Conditioning(
            layout,
            IntStream.range(0, count)
                .map(i -> pool[(2 * i + 1) * pool.length / (2 * count)])
                .toArray(),
            sfreq,
            sfreq > 4 * FILTER.low() ? FILTER : Conditioning.ALL,
            Mains.BOTH);
    channels = conditioning.channels();
    measured =
        IntStream.range(0, count)
            .filter(
                c ->
                    sfreq >= 2 * BAND.high()
                        && EEG.contains(channels.get(c).type())
                        && Unit.parse(channels.get(c).unit()).base().matches("V?"))
            .toArray();
    preview = new float[count * (int) Math.ceil(PREVIEW_SECONDS * sfreq)];
    meter = new TrendMeter(sfreq, measured.length);
    runs = new Runs(conditioning, AFTERMATH_SECONDS, new Measuring());
  }

  public void push(Block block) {
    runs.push(block);
  }

  public void transfer(StateTransfer state) {
    runs.transfer(state);
    meter.transfer(state);
    shown = state.integer(shown);
    state.fill(preview);
  }
}
