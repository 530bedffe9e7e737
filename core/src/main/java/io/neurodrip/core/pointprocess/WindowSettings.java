package io.neurodrip.core.pointprocess;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.List;

/**
 * How intensities are fitted.
 *
 * @param window the length of a window, in seconds
 * @param slide the seconds between the ends of two windows
 * @param drivers the labels to fit; none for all that occur
 */
public record WindowSettings(FitSettings fit, double window, double slide, List<String> drivers)
    implements Serializable {
  public static final WindowSettings DEFAULTS =
      new WindowSettings(FitSettings.DEFAULTS, 120, 5, List.of());

  public WindowSettings {
    drivers = drivers.stream().map(Stimulus::canonical).distinct().toList();
    BadInputException.requirePositive("--window", window);
    if (!(slide >= 0.05 && Double.isFinite(slide))) {
      throw new BadInputException("--slide must be at least 0.05 s, not " + plain(slide));
    }
    Support support = fit.support();
    if (window <= support.width()) {
      throw new BadInputException(
          "--window must be longer than --support, which spans " + plain(support.width()) + " s");
    }
  }

  /** Saves these settings, or returns the restored ones. */
  public WindowSettings transfer(StateTransfer state) {
    return new WindowSettings(
        fit.transfer(state), state.real(window), state.real(slide), state.texts(drivers));
  }

  public Support support() {
    return fit.support();
  }
}
