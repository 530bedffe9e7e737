package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.ScalpPosition;
import io.neurodrip.core.recording.Unit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What can be told from the names that files give their channels. */
public final class ChannelNames {
  private static final List<Map.Entry<Pattern, ChannelType>> TYPES =
      List.of(
          rule(
              "^(status|trig(ger)?s?\\d*|sti ?\\d+|stim|markers?\\d*|events?|trg)$|trig$",
              ChannelType.STIM),
          rule("eog|^[lr]oc\\b", ChannelType.EOG),
          rule("e[ck]g", ChannelType.ECG),
          rule("emg|^chin", ChannelType.EMG),
          rule("^seeg", ChannelType.SEEG),
          rule("^ecog", ChannelType.ECOG),
          rule(
              "^(s[ap]o2|resp|temp|pleth?|pulse|gsr|ergo?|acc|gyro|mag ?[xyz]|counter|sample|packet|package|batt|photic|light|sound|misc|analog|digital|other|time|pol (dc|\\$)|dc\\d"
                  + "|not used|index|unnamed|epoch|trial|ppg|hsi|headband|(delta|theta|alpha|beta|gamma)_|[xyz]([ _]dir)?$|seq|interpolated|validation|cq[._ ]"
                  + "|heart|hr\\b|eda\\b|target|subject)|aux|counter|marker|_cq$",
              ChannelType.MISC));

  private static final Pattern OTHER_TYPES =
      Pattern.compile(
          "(?i)misc|aux|acc|gyro|mocap|gaze|audio|ppg|gsr|eda|resp|temp|counter|position|orient|quality|imped|batt");

  private ChannelNames() {}

  private static Map.Entry<Pattern, ChannelType> rule(String pattern, ChannelType type) {
    return Map.entry(Pattern.compile(pattern, Pattern.CASE_INSENSITIVE), type);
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
        name,
        TYPES.stream()
            .filter(rule -> rule.getKey().matcher(name).find())
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(byUnit),
        unit);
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
            ? OTHER_TYPES.matcher(stated).find()
            : type != ChannelType.EEG
                && (type != ChannelType.MEG || told.type() == ChannelType.EEG);
    boolean electrode =
        type == ChannelType.EEG
            && told.type() == ChannelType.MISC
            && TYPES.stream().noneMatch(rule -> rule.getKey().matcher(name).find());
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
        name =
            name.substring(0, Math.min(name.length(), Limits.MAX_NAME - 5))
                + "-"
                + (seen.merge(name, 1, Integer::sum) - 1);
      }
      named.add(
          new Channel(
              name,
              channel.type(),
              Limits.shortened(channel.unit()),
              channel.bad(),
              channel.position()));
    }
    return named;
  }
}
