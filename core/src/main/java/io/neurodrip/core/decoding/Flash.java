package io.neurodrip.core.decoding;

import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What a stimulus lit.
 *
 * @param selection the name of the selection that it belongs to; may be empty
 * @param choices how many options there are in all; 0 if that is not said
 */
@API(status = API.Status.INTERNAL)
public record Flash(List<String> options, String selection, int choices) {
  public static final int MAX_OPTIONS = 1000;

  public Flash transfer(StateTransfer state) {
    return new Flash(state.texts(options), state.text(selection), state.integer(choices));
  }
}
