package io.neurodrip.core.recording;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One channel.
 *
 * @param unit that of its values as they are sent, such as {@code uV}
 * @param bad whether its recorder marked it so; it is then used only where it is asked for
 * @param position its place, if its name does not tell it
 */
public record Channel(
    String name, ChannelType type, String unit, boolean bad, @Nullable ScalpPosition position) {
  public Channel(String name, ChannelType type, String unit) {
    this(name, type, unit, false, null);
  }

  /** A channel of a bare array, which has no name of its own and is taken to be in SI units. */
  public static Channel unnamed(int index) {
    return new Channel("ch" + (index + 1), ChannelType.EEG, "");
  }

  @API(status = API.Status.INTERNAL)
  public Channel withType(ChannelType other) {
    return new Channel(name, other, unit, bad, position);
  }

  /** The unit of its values. If it states none, that is the SI unit of its type. */
  @API(status = API.Status.INTERNAL)
  public Unit physicalUnit() {
    String usual =
        switch (type) {
          case MAG, MEG -> "T";
          case GRAD -> "T/m";
          case STIM, MISC -> "";
          default -> "V";
        };
    return Unit.parse(unit.isBlank() ? usual : unit);
  }

  public Channel withUnit(String other) {
    return new Channel(name, type, other, bad, position);
  }

  public Channel withPosition(@Nullable ScalpPosition other) {
    return new Channel(name, type, unit, bad, other);
  }
}
