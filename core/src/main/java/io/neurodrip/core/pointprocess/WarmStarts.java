package io.neurodrip.core.pointprocess;

import io.neurodrip.core.state.StateTransfer;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The last fit's drives, for the next window to start from. */
final class WarmStarts {
  /** By atom and label: α, m and σ. */
  private final Map<String, double[]> last = new TreeMap<>();

  private @Nullable PairCounts pairs;

  /** FaDIn's constants, as the last window left them. */
  PairCounts pairs(Grid grid) {
    pairs = pairs != null ? pairs : new PairCounts(grid);
    return pairs;
  }

  /**
   * Where EM starts: at the last fit if that still lies on the peak, and otherwise at the peak. So
   * a response that appears or moves is found, although α = 0 is a fixed point of EM.
   */
  Drive start(int atom, Driver driver, DelayScan.Peak peak) {
    double[] before = last.get(atom + " " + driver.label);
    double margin = (peak.to() - peak.from()) / 4;
    if (before != null && before[1] > peak.from() - margin && before[1] < peak.to() + margin) {
      return new Drive(
          driver, before[0], TruncatedGaussian.nearest(before[1], before[2], driver.support));
    }
    return peak.start(driver);
  }

  void clear() {
    last.clear();
  }

  void remember(Intensities fitted) {
    clear();
    for (AtomIntensity atom : fitted.atoms()) {
      for (Response response : atom.drivers()) {
        Double m = response.parameters().get("m");
        Double sigma = response.parameters().get("sigma");
        if (response.driven() && response.sourceAtom() < 0 && m != null && sigma != null) {
          last.put(atom.atom() + " " + response.label(), new double[] {response.alpha(), m, sigma});
        }
      }
    }
  }

  void transfer(StateTransfer state) {
    state.entries(
        last,
        () -> new double[3],
        values -> {
          state.fill(values);
          return values;
        });
  }
}
