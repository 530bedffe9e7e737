package io.neurodrip.core.vitals;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;

/**
 * One channel's amplitude-integrated EEG: the size from peak to peak, in each half second, of the
 * signal from 2 to 15 Hz. Its margins are the 10th and 90th percentile of those over 15 s.
 */
final class AmplitudeMeter {
  static final Band BAND = new Band(2, 15);
  private static final int PIECES = 30;

  private final Recent sizes = new Recent(PIECES);
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  /** A fault is NaN, which spoils its half second. */
  void add(float volts) {
    least = Math.min(least, volts);
    most = Math.max(most, volts);
  }

  void endHalfSecond() {
    sizes.add(1e6 * (most - least));
    least = Double.POSITIVE_INFINITY;
    most = Double.NEGATIVE_INFINITY;
  }

  /** In µV; NaN unless a third of the time was sound. */
  double margin(double share) {
    double[] known = sizes.known();
    Arrays.sort(known);
    return 3 * known.length < PIECES
        ? Double.NaN
        : known[(int) Math.round(share * (known.length - 1))];
  }

  void transfer(StateTransfer state) {
    sizes.transfer(state);
    least = state.real(least);
    most = state.real(most);
  }
}
