package io.neurodrip.core.conditioning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import java.util.Arrays;
import java.util.List;

/**
 * How a recording's samples become the signal that atoms describe, up to a scale per channel.
 *
 * @param picked the indices of the channels to keep, in the order wanted
 * @param sfreq the rate to resample to
 */
public record Conditioning(Layout layout, int[] picked, double sfreq, Band band, Mains mains) {
  /** Passes everything. */
  public static final Band ALL = new Band(0, Double.POSITIVE_INFINITY);

  /** Past this ratio of rates, one of them is surely a mistake. */
  private static final double MAX_RATIO = 1000;

  public Conditioning {
    double ratio = layout.sfreq() / sfreq;
    if (ratio > MAX_RATIO || ratio < 1 / Math.sqrt(MAX_RATIO)) {
      throw new BadInputException(
          "cannot resample from %s Hz to %s Hz; check both rates"
              .formatted(BadInputException.plain(layout.sfreq()), BadInputException.plain(sfreq)));
    }
  }

  public boolean resamples() {
    return Math.abs(layout.sfreq() / sfreq - 1) > 1e-9;
  }

  public List<Channel> channels() {
    return Arrays.stream(picked).mapToObj(layout.channels()::get).toList();
  }

  /** The first conditioned sample at or after one of the recording's. */
  public long conditionedIndex(long sample) {
    return resamples() ? Resampler.firstOutputFrom(sample, layout.sfreq(), sfreq) : sample;
  }

  public Filters newFilters() {
    return new Filters(sfreq, band, mains, picked.length);
  }
}
