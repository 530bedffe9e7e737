package io.neurodrip.core.conditioning;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * Tells electrodes on the scalp from the numbered contacts of shafts, strips and grids, whose names
 * may look alike.
 */
@API(status = API.Status.INTERNAL)
public final class Electrodes {
  private static final Pattern NUMBERED = Pattern.compile("(.*\\D)0*(\\d{1,3})");

  /** No row of the 10-10 system has a higher number. */
  private static final int LAST_ON_SCALP = 10;

  private static final int LEAST_CONTACTS = 5;

  /** What amplifiers and nets call their inputs. */
  private static final Pattern INPUTS =
      Pattern.compile(
          "(e|ex|exg|eeg|ch|chan|channel|electrode|sig|signal|in|input|lead|x|v|var|col|column|raw|data)[_.-]?|.*(eeg|ch|chan|channel)[_.-]?");

  private Electrodes() {}

  /**
   * A channel's stated place on the scalp, or else that of its name. A contact inside the skull has
   * none.
   */
  public static Optional<ScalpPosition> place(Channel channel) {
    return channel.type().isIntracranial()
        ? Optional.empty()
        : Optional.ofNullable(channel.position())
            .or(() -> ScalpPosition.of(ChannelChoice.undecorated(channel.name())));
  }

  /**
   * By the letters that they share, and then by number, the indices of some channels whose names
   * end in a number.
   */
  static Map<String, NavigableMap<Integer, Integer>> series(
      List<Channel> channels, Predicate<Channel> wanted) {
    Map<String, NavigableMap<Integer, Integer>> series = new LinkedHashMap<>();
    for (int c = 0; c < channels.size(); c++) {
      Matcher parts = NUMBERED.matcher(ChannelChoice.undecorated(channels.get(c).name()));
      if (wanted.test(channels.get(c)) && parts.matches()) {
        series
            .computeIfAbsent(parts.group(1), stem -> new TreeMap<>())
            .put(Integer.parseInt(parts.group(2)), c);
      }
    }
    return series;
  }

  /**
   * The channels whose names only look like places on the scalp, as they run on past those, like C1
   * to C32.
   */
  public static BitSet misnamed(List<Channel> channels) {
    BitSet misnamed = new BitSet();
    series(channels, channel -> channel.position() == null).values().stream()
        .filter(numbers -> numbers.lastKey() > LAST_ON_SCALP)
        .forEach(numbers -> numbers.values().forEach(misnamed::set));
    return misnamed;
  }

  /**
   * The same channels, where those of the type EEG that are named as contacts are sEEG, or ECoG if
   * they are too many for a shaft.
   */
  public static List<Channel> withContacts(List<Channel> channels) {
    Set<String> names =
        channels.stream()
            .map(one -> ChannelChoice.undecorated(one.name()))
            .collect(Collectors.toSet());
    Map<String, NavigableMap<Integer, Integer>> shafts =
        series(
            channels, channel -> channel.type() == ChannelType.EEG && channel.position() == null);
    shafts
        .entrySet()
        .removeIf(
            one ->
                one.getValue().size() < LEAST_CONTACTS
                    || INPUTS.matcher(one.getKey()).matches()
                    || names.contains(one.getKey() + "z"));
    long clashing =
        shafts.entrySet().stream()
            .filter(one -> isScalpRow(one.getKey()) && one.getValue().lastKey() > LAST_ON_SCALP)
            .count();
    long foreign =
        shafts.keySet().stream()
            .filter(
                stem ->
                    !isScalpRow(stem) && stem.length() <= 4 && !stem.matches("[afctpo]{3}|[ab]"))
            .count();
    // BioSemi's inputs come in sets of 32, from A on.
    boolean isBioSemi =
        shafts.containsKey("a")
            && shafts.values().stream().allMatch(numbers -> numbers.lastKey() == 32);
    List<Channel> typed = new ArrayList<>(channels);
    if (!isBioSemi && (clashing > 0 || foreign > 1)) {
      for (NavigableMap<Integer, Integer> contacts : shafts.values()) {
        ChannelType type =
            contacts.lastKey() > 2 * LAST_ON_SCALP ? ChannelType.ECOG : ChannelType.SEEG;
        contacts.values().forEach(c -> typed.set(c, channels.get(c).withType(type)));
      }
    }
    return typed;
  }

  private static boolean isScalpRow(String stem) {
    return ScalpPosition.of(stem + "5").isPresent();
  }
}
