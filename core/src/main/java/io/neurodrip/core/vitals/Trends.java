package io.neurodrip.core.vitals;

import io.neurodrip.core.dictionary.Band;
import java.util.Locale;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * All the trends at one time.
 *
 * @param whole of all channels
 * @param sides of the left and the right channels, or none unless there are both
 */
@API(status = API.Status.INTERNAL)
public record Trends(double time, double suppressionRatio, Group whole, Map<Side, Group> sides) {
  /** The spectrum that is shown, and that the spectral edge is of. */
  public static final Band SHOWN = new Band(0.5, 30);

  /** The usual bands of the EEG, which together are {@link #SHOWN}. */
  public enum Rhythm {
    DELTA(0.5, 4),
    THETA(4, 8),
    ALPHA(8, 13),
    BETA(13, 30);

    private final double fromHz;
    private final double toHz;

    Rhythm(double fromHz, double toHz) {
      this.fromHz = fromHz;
      this.toHz = toHz;
    }

    /** In µV². */
    public double powerIn(Group group) {
      return group.spectrum.power(fromHz, toHz);
    }

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Some channels: the mean of their spectra, and the medians of the rest.
   *
   * @param lower with {@code upper}, the margins of the amplitude-integrated EEG in µV
   */
  public record Group(Spectrum spectrum, double spectralEdge, double lower, double upper) {}

  /** The two that alerts are raised from. */
  public Trend brief() {
    return new Trend(time, suppressionRatio, whole.spectralEdge);
  }
}
