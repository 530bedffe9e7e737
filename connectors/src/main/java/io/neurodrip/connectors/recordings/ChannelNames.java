package io.neurodrip.connectors.recordings;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.ScalpPosition;
import io.neurodrip.core.recording.Unit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** What can be told from the names that files give their channels. */
@API(status = API.Status.INTERNAL)
public final class ChannelNames {
  /** So many numbered channels with one stem are the contacts of a shaft, a strip or a net. */
  private static final int SHAFT = 3;

  private ChannelNames() {}

  private static String stem(Channel channel) {
    return channel.name().replaceAll("\\d+", "#");
  }

  /** A channel whose type is told from its name, or else from its unit. */
  public static Channel describe(String name, String unit) {
    ChannelType byUnit =
        switch (Unit.parse(unit).base()) {
          case "T" -> ChannelType.MAG;
          case "T/m" -> ChannelType.GRAD;
          case "V", "" -> ChannelType.EEG;
          default ->
              name.regionMatches(true, 0, "eeg", 0, 3)
                      || ScalpPosition.of(ChannelChoice.undecorated(name)).isPresent()
                  ? ChannelType.EEG
                  : ChannelType.MISC;
        };
    return new Channel(
        name, DeviceNames.of(name).map(meaning -> meaning.type).orElse(byUnit), unit);
  }

  /**
   * The same with the type that a file states. Many state EEG for all, so a telling name wins over
   * that.
   */
  public static Channel describe(String name, String unit, String stated) {
    Channel told = describe(name, unit);
    ChannelType type = ChannelType.parse(stated);
    boolean believed =
        type == ChannelType.MISC
            ? DeviceNames.isOtherKind(stated)
            : type != ChannelType.EEG
                && (type != ChannelType.MEG || told.type() == ChannelType.EEG);
    boolean electrode =
        type == ChannelType.EEG
            && told.type() == ChannelType.MISC
            && DeviceNames.of(name).isEmpty();
    return believed || electrode ? new Channel(name, type, unit) : told;
  }

  /** Numbers the channels that share a name from 0, as MNE does, and names those with none. */
  public static List<Channel> distinct(List<Channel> channels) {
    Map<String, Long> uses =
        channels.stream().collect(Collectors.groupingBy(Channel::name, Collectors.counting()));
    Map<String, Integer> seen = new HashMap<>();
    List<Channel> named = new ArrayList<>();
    for (Channel channel : channels) {
      String name = Limits.shortened(channel.name());
      if (name.isEmpty()) {
        name = Channel.unnamed(named.size()).name();
      } else if (uses.getOrDefault(name, 1L) > 1) {
        String stem = name.substring(0, Math.min(name.length(), Limits.MAX_NAME - 5));
        name = stem + "-" + (seen.merge(name, 1, Integer::sum) - 1);
      }
      String unit = Limits.shortened(channel.unit());
      named.add(new Channel(name, channel.type(), unit, channel.bad(), channel.position()));
    }
    return named;
  }

  /**
   * The EEG channels whose names are no electrodes', in a recording whose others are named for
   * their places.
   */
  public static BitSet strangers(List<Channel> channels) {
    BitSet strangers = new BitSet();
    Map<String, Long> stems =
        channels.stream().collect(Collectors.groupingBy(ChannelNames::stem, Collectors.counting()));
    boolean hasNet =
        channels.stream().map(Channel::name).map(ChannelChoice::undecorated).anyMatch("e3"::equals);
    int placed = 0;
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      if (channel.type() == ChannelType.EEG) {
        placed += DeviceNames.isOnScalp(channel.name()) ? 1 : 0;
        boolean isLone =
            channel.position() == null && stems.getOrDefault(stem(channel), 0L) < SHAFT;
        strangers.set(c, isLone && !DeviceNames.couldBeElectrode(channel.name(), hasNet));
      }
    }
    return placed >= Math.max(2, strangers.cardinality() / 2) ? strangers : new BitSet();
  }
}
