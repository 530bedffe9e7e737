package io.neurodrip.core.dictionary;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import java.io.Serializable;

/** A pass band in Hz. A low edge of 0 means no high-pass, an infinite high edge no low-pass. */
public record Band(double low, double high) implements Serializable {
  public Band {
    if (!(low >= 0 && high > low)) {
      throw new BadInputException(
          "a band is LOW,HIGH in Hz with 0 <= LOW < HIGH, not " + plain(low) + "," + plain(high));
    }
  }
}
