package io.neurodrip.core.epochs;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * How the running averages are made.
 *
 * @param channels names or types; none for a few along the midline, {@code all} for those and every
 *     other of the brain, and {@code none} for no averages
 * @param peak where the peak is sought; with none, it is anywhere after the stimulus, and raises no
 *     alerts
 * @param blank what is bridged around every stimulus
 * @param trials in a running average
 */
public record AverageSettings(
    List<String> channels,
    Band band,
    Span epoch,
    @Nullable Span peak,
    @Nullable Span blank,
    int trials)
    implements Serializable {
  public static final AverageSettings DEFAULTS =
      new AverageSettings(List.of(), new Band(1, 30), new Span(-0.1, 0.8), null, null, 300);

  public AverageSettings {
    channels = List.copyOf(channels);
    if (peak != null && (peak.from() < epoch.from() || peak.to() > epoch.to())) {
      throw new BadInputException(
          "--peak must lie within --epoch, which is %s,%s"
              .formatted(
                  BadInputException.plain(epoch.from()), BadInputException.plain(epoch.to())));
    }
    if (trials < Evoked.BLOCKS || trials > 100_000) {
      throw new BadInputException(
          "--trials must be " + Evoked.BLOCKS + " to 100000, not " + trials);
    }
  }

  /** Whether the user has asked for averages, so that their being impossible is worth a word. */
  public boolean isChosen() {
    return !equals(DEFAULTS);
  }

  /** The same for all channels of the brain. */
  @API(status = API.Status.INTERNAL)
  public AverageSettings ofEveryChannel() {
    return new AverageSettings(List.of("all"), band, epoch, peak, blank, trials);
  }

  boolean isOfEveryChannel() {
    return channels.equals(List.of("all"));
  }

  public boolean isOff() {
    return channels.equals(List.of("none"));
  }

  /** Saves these settings, or returns the restored ones. */
  public AverageSettings transfer(StateTransfer state) {
    return new AverageSettings(
        state.texts(channels),
        new Band(state.real(band.low()), state.real(band.high())),
        Objects.requireNonNull(Span.transfer(state, epoch)),
        Span.transfer(state, peak),
        Span.transfer(state, blank),
        state.integer(trials));
  }
}
