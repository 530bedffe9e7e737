package io.neurodrip.core.decoding;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import org.apiguardian.api.API;

/**
 * How a decoder's scores become answers.
 *
 * @param every the seconds between two decisions; 0 for one after each stimulus
 * @param confidence a decision whose class is less likely than this is "none"
 * @param certainty how likely an option must be to be selected
 */
@API(status = API.Status.INTERNAL)
public record DecisionRules(double every, double confidence, double certainty) {
  public static final DecisionRules DEFAULTS = new DecisionRules(0, 0, 0.99);

  public DecisionRules {
    if (!(every == 0 || (every >= 0.05 && every <= 60))) {
      throw new BadInputException(
          "--every must be 0.05 to 60 s, or 0 for after each stimulus, not " + plain(every));
    }
    if (!(confidence >= 0 && confidence < 1)) {
      throw new BadInputException(
          "--confidence must be at least 0 and under 1, not " + plain(confidence));
    }
    if (!(certainty > 0.5 && certainty < 1)) {
      throw new BadInputException(
          "--certainty must be over 0.5 and under 1, not " + plain(certainty));
    }
  }

  public boolean isContinuous() {
    return every > 0;
  }
}
