package io.neurodrip.core.conditioning;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.apiguardian.api.API;

/**
 * Tells by a signal itself whether it has an average reference. The measure is the power of the
 * channels' sum, over the sum of their powers: 0 with that reference, and otherwise about 1 or
 * more.
 */
@API(status = API.Status.INTERNAL)
public final class CommonMode {
  private static final double AVERAGED = 0.02;
  private static final double NOT_AVERAGED = 0.3;

  private CommonMode() {}

  /** Of some frames, or of some patterns over the channels, one after another. */
  public static double of(IntToDoubleFunction values, int frames, int channels) {
    double ofSums = 0;
    double powers = 0;
    for (int t = 0; t < frames; t++) {
      double sum = 0;
      for (int c = 0; c < channels; c++) {
        double value = values.applyAsDouble(t * channels + c);
        sum += value;
        powers += value * value;
      }
      ofSums += sum * sum;
    }
    return ofSums / powers;
  }

  /**
   * A sentence, if only one of what a {@code model} has {@code learned} from and what it has {@code
   * seen} of some channels has an average reference.
   */
  public static Optional<String> clash(
      String model, double learned, double seen, List<Channel> channels) {
    if (channels.size() < 3
        || channels.stream()
            .anyMatch(one -> one.type() != ChannelType.EEG && !one.type().isIntracranial())) {
      return Optional.empty();
    } else if (learned < AVERAGED && seen > NOT_AVERAGED) {
      return Optional.of(
          "the "
              + model
              + " was learned with an average reference, and this recording has another; give --reference average");
    }
    return Optional.of(
            "this recording has an average reference, and the "
                + model
                + " was learned with another; learn it again with --reference average")
        .filter(sentence -> seen < AVERAGED && learned > NOT_AVERAGED);
  }
}
