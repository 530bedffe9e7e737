package io.neurodrip.core.conditioning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Which of a recording's channels are coded, and which of a dictionary's they stand for.
 *
 * @param inRecording indices into the recording's channels, in the dictionary's order
 * @param inDictionary ascending indices into the dictionary's channels
 */
public record ChannelChoice(int[] inRecording, int[] inDictionary) {
  /** What clinical systems put around an electrode's name, as in {@code EEG Fp1-Ref}. */
  private static final Pattern DECORATION =
      Pattern.compile(
          "^(eeg|eog|ecg|emg|meg|raw)[ _.-]+(?=\\p{L})|-(ref|le|avg)$|(?<=[\\dz]) value$|\\.+$");

  /** T3 to T6 were renamed when the 10-20 system became the 10-10 system. */
  private static final Pattern OLD_NAME = Pattern.compile("\\bt[3-6]\\b");

  private static final List<String> NEW_NAMES = List.of("t7", "t8", "p7", "p8");

  /** The channels that are named, or whose type is named; with no names, those with a signal. */
  public static int[] pick(Layout layout, List<String> wanted, String recording) {
    List<Channel> channels = layout.channels();
    if (wanted.isEmpty()) {
      int[] signals = indices(channels, channel -> channel.type().isSignal() && !channel.bad());
      if (signals.length == 0) {
        throw new BadInputException(
            recording + " has no channel of a signal type; name those to code with --channels");
      }
      return signals;
    }
    Set<Integer> picked = new LinkedHashSet<>();
    for (String name : wanted) {
      int found = find(layout.names(), name);
      int[] matches =
          found >= 0 ? new int[] {found} : indices(channels, channel -> isOfType(channel, name));
      if (matches.length == 0) {
        throw new BadInputException(
            "--channels names " + name + ", which " + lacking(recording, layout));
      }
      Arrays.stream(matches).forEach(picked::add);
    }
    return picked.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Matches by name where both sides have names, and otherwise by position. */
  public static ChannelChoice match(
      Layout layout, Dictionary dictionary, List<String> wanted, String recording) {
    List<String> needed = dictionary.channelNames();
    int count = dictionary.atoms().channels();
    int[] all = IntStream.range(0, count).toArray();
    if (needed.isEmpty() || (!layout.isNamed() && find(layout.names(), needed.get(0)) < 0)) {
      int[] picked =
          wanted.isEmpty() && layout.channels().size() == count
              ? all
              : pick(layout, wanted, recording);
      if (picked.length != count) {
        throw new BadInputException(
            "the dictionary has %s channels to match by position, but %s offers %s; choose %s with --channels"
                .formatted(count, recording, picked.length, count));
      }
      return new ChannelChoice(picked, all);
    }
    int[] sources = needed.stream().mapToInt(name -> find(layout.names(), name)).toArray();
    int[] kept;
    if (wanted.isEmpty()) {
      List<String> missing =
          Arrays.stream(all).filter(c -> sources[c] < 0).mapToObj(needed::get).toList();
      if (!missing.isEmpty()) {
        throw new BadInputException(
            "the dictionary needs channel"
                + (missing.size() > 1 ? "s " : " ")
                + BadInputException.some(missing)
                + ", which "
                + lacking(recording, layout)
                + (missing.size() < count
                    ? "; to code with fewer, name them or their type with --channels"
                    : ""));
      }
      kept = all;
    } else {
      Set<Integer> picked =
          Arrays.stream(pick(layout, wanted, recording)).boxed().collect(Collectors.toSet());
      kept = Arrays.stream(all).filter(c -> picked.contains(sources[c])).toArray();
      if (kept.length == 0) {
        throw new BadInputException(
            "--channels leaves no channel in common with the dictionary, which has "
                + BadInputException.some(needed));
      }
    }
    return new ChannelChoice(Arrays.stream(kept).map(c -> sources[c]).toArray(), kept);
  }

  /**
   * The index of a name: as written, else in any case, else undecorated if only one fits; or −1.
   */
  public static int find(List<String> names, String name) {
    if (names.contains(name)) {
      return names.indexOf(name);
    }
    int[] sameLetters = indices(names, other -> other.strip().equalsIgnoreCase(name.strip()));
    String bare = modern(undecorated(name));
    int[] found =
        sameLetters.length > 0
            ? sameLetters
            : indices(names, other -> modern(undecorated(other)).equals(bare));
    found =
        found.length > 1 && sameLetters.length == 0
            ? indices(names, other -> undecorated(other).equals(undecorated(name)))
            : found;
    return found.length == 1 ? found[0] : -1;
  }

  /** An electrode's name in lower case, without a type before it or a reference after it. */
  public static String undecorated(String name) {
    return DECORATION
        .matcher(name.strip().toLowerCase(Locale.ROOT))
        .replaceAll("")
        .replace(" ", "");
  }

  private static String modern(String bare) {
    return OLD_NAME.matcher(bare).replaceAll(old -> NEW_NAMES.get(old.group().charAt(1) - '3'));
  }

  private static boolean isOfType(Channel channel, String type) {
    return channel.type().label().equalsIgnoreCase(type)
        || (type.equalsIgnoreCase("meg")
            && (channel.type() == ChannelType.MAG || channel.type() == ChannelType.GRAD));
  }

  static String lacking(String recording, Layout layout) {
    return recording + " lacks (it has " + BadInputException.some(layout.names()) + ")";
  }

  private static <T> int[] indices(List<T> items, Predicate<T> test) {
    return IntStream.range(0, items.size()).filter(i -> test.test(items.get(i))).toArray();
  }
}
