package io.neurodrip.core.pointprocess;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import java.io.Serializable;

/** The delays after a stimulus, in seconds, at which it can drive an atom. */
public record Support(double from, double to) implements Serializable {
  public static final Support DEFAULT = new Support(0.03, 0.8);

  public Support {
    if (!(from >= -60 && to <= 60 && to - from >= 0.001)) {
      throw new BadInputException(
          "--support is A,B in seconds with A < B, both within 60 s of the stimulus, not %s,%s"
              .formatted(plain(from), plain(to)));
    }
  }

  public double width() {
    return to - from;
  }

  /** The least standard deviation of a kernel: one that closes in on an event has no likelihood. */
  double narrowest() {
    return Math.min(0.01, width() / 20);
  }
}
