package io.neurodrip.core.conditioning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.List;

/**
 * How the EEG channels of a recording are combined, before anything else is done with them.
 *
 * @param reference {@link #AVERAGE}, or the channels whose mean is subtracted from every EEG
 *     channel; none to leave them as recorded
 * @param bipolar {@link #LONGITUDINAL}, or chains such as {@code Fp1-F3-C3}, whose differences
 *     replace the EEG channels
 */
public record Montage(List<String> reference, List<String> bipolar) implements Serializable {
  public static final String AVERAGE = "average";
  public static final String LONGITUDINAL = "longitudinal";
  public static final Montage AS_RECORDED = new Montage(List.of(), List.of());

  public Montage {
    reference = List.copyOf(reference);
    bipolar = List.copyOf(bipolar);
    if (!reference.isEmpty() && !bipolar.isEmpty()) {
      throw new BadInputException(
          "bipolar channels have no reference, so give --reference or --bipolar, not both");
    }
    for (String chain : bipolar) {
      if (!chain.equalsIgnoreCase(LONGITUDINAL) && !chain.matches("[^-]+(-[^-]+)+")) {
        throw new BadInputException(
            "--bipolar takes longitudinal, or chains of electrodes such as Fp1-F3-C3, not '"
                + chain
                + "'");
      }
    }
  }

  /** Saves this montage, or returns the restored one. */
  public Montage transfer(StateTransfer state) {
    return new Montage(state.texts(reference), state.texts(bipolar));
  }
}
