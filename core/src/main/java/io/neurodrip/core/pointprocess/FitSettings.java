package io.neurodrip.core.pointprocess;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;

/**
 * The model that is fitted.
 *
 * @param fadin whether by FaDIn, and not by EM; EM can fit only Gaussian responses to stimuli
 * @param hawkes whether atoms also excite each other and themselves
 */
public record FitSettings(
    Support support, KernelFamily kernel, boolean fadin, boolean hawkes, Periods periods)
    implements Serializable {
  public static final FitSettings DEFAULTS = of(Support.DEFAULT);

  public FitSettings {
    fadin = fadin || hawkes || kernel != KernelFamily.TRUNCATED_GAUSSIAN;
    if (hawkes && support.to() < support.width() / 4) {
      throw new BadInputException(
          "--hawkes needs a --support that lies mostly after 0, as a cause comes first");
    }
  }

  /** DriPP on a support. */
  public static FitSettings of(Support support) {
    return new FitSettings(support, KernelFamily.TRUNCATED_GAUSSIAN, false, false, Periods.DEFAULT);
  }

  FitSettings transfer(StateTransfer state) {
    return new FitSettings(
        new Support(state.real(support.from()), state.real(support.to())),
        state.constant(kernel),
        state.flag(fadin),
        state.flag(hawkes),
        new Periods(
            state.real(periods.before()),
            state.real(periods.during()),
            state.real(periods.after()),
            state.real(periods.end())));
  }
}
