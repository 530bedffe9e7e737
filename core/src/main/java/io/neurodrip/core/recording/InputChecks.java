package io.neurodrip.core.recording;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import org.apiguardian.api.API;

/** Refuses the blocks and stimuli that cannot be of a recording, each with its reason. */
@API(status = API.Status.INTERNAL)
public final class InputChecks {
  private InputChecks() {}

  public static void check(Block block, String recording, Layout layout) {
    if (block.channels() != layout.channels().size()) {
      throw new BadInputException(
          "a block of %s must have one row per sample, of %s values each, not %s"
              .formatted(recording, layout.channels().size(), block.channels()));
    }
  }

  /** Checks a block before it is offered to the recording's {@code order}. */
  static void checkPlace(Block block, double sfreq, BlockOrder order) {
    // A job that joins late meets a recording that is well under way.
    if ((double) (block.first() - order.next())
        > (order.next() > 0 ? Limits.MAX_GAP_SECONDS : Limits.MAX_START_SECONDS) * sfreq) {
      throw new BadInputException(
          "first is %s, more than %s after sample %s, which is due"
              .formatted(block.first(), order.next() > 0 ? "a day" : "a year", order.next()));
    }
    if (order.hasGivenUp(block)) {
      throw new BadInputException(
          "sample " + block.first() + " came after later blocks had made its time a gap");
    }
  }

  /** Checks a stimulus against the end of the samples that have been {@code received}. */
  public static void check(Stimulus stimulus, double received) {
    if (stimulus.onset()
        > (received > 0 ? received + Limits.MAX_AHEAD_SECONDS : Limits.MAX_START_SECONDS)) {
      throw new BadInputException(
          "the onset %s is more than a week ahead of the samples; onsets are seconds from the first sample, and other clocks go under time"
              .formatted(plain(stimulus.onset())));
    }
  }
}
