package io.neurodrip.core.conditioning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The channels that a montage makes of a recording's.
 *
 * @param sources for each channel of the layout, where its values come from
 * @param references for each common reference, the recording's channels whose mean it is
 */
@API(status = API.Status.INTERNAL)
public record Derivations(Layout layout, List<Source> sources, List<int[]> references) {
  static final int NOTHING = -1;

  /** The first common reference; the others count down from it. */
  static final int COMMON = -2;

  private static final List<ChannelType> ELECTRODES =
      List.of(ChannelType.EEG, ChannelType.SEEG, ChannelType.ECOG);
  private static final Map<String, String> OLD_NAMES =
      Map.of("T7", "T3", "T8", "T4", "P7", "T5", "P8", "T6");

  private static final List<String> LONGITUDINAL =
      List.of(
          "Fp1-F7-T7-P7-O1", "Fp2-F8-T8-P8-O2", "Fp1-F3-C3-P3-O1", "Fp2-F4-C4-P4-O2", "Fz-Cz-Pz");

  /**
   * One of the recording's channels, less another, a {@link #COMMON} reference or {@link #NOTHING}.
   */
  public record Source(int plus, int minus) {}

  /** Says why, if the recording lacks a channel that the montage needs. */
  public static Derivations of(Montage montage, Layout recorded, String recording) {
    return montage.bipolar().isEmpty()
        ? referenced(montage.reference(), recorded, recording)
        : bipolar(montage.bipolar(), recorded, recording);
  }

  /**
   * An average is taken of each type of electrode by itself. Named channels serve the scalp and
   * their own types.
   */
  private static Derivations referenced(List<String> names, Layout recorded, String recording) {
    List<Channel> channels = new ArrayList<>(recorded.channels());
    boolean isAverage = names.size() == 1 && names.get(0).equalsIgnoreCase(Montage.AVERAGE);
    int[] named =
        names.stream()
            .filter(name -> !isAverage)
            .mapToInt(name -> require("--reference", name, recorded, recording))
            .distinct()
            .toArray();
    List<Source> sources =
        IntStream.range(0, channels.size())
            .mapToObj(c -> new Source(c, NOTHING))
            .collect(Collectors.toCollection(ArrayList::new));
    List<int[]> references = new ArrayList<>();
    for (ChannelType type : names.isEmpty() ? List.<ChannelType>of() : ELECTRODES) {
      int[] own =
          IntStream.range(0, channels.size())
              .filter(c -> channels.get(c).type() == type && !channels.get(c).bad())
              .toArray();
      int[] reference = isAverage ? own : named;
      boolean applies =
          isAverage
              || type == ChannelType.EEG
              || Arrays.stream(named).anyMatch(c -> channels.get(c).type() == type);
      if (applies && Arrays.stream(own).anyMatch(c -> reference.length > 1 || reference[0] != c)) {
        Arrays.stream(own).forEach(c -> sources.set(c, new Source(c, COMMON - references.size())));
        references.add(reference);
      }
    }
    if (!names.isEmpty() && references.isEmpty()) {
      throw new BadInputException(
          "--reference would leave %s no EEG channel (it has %s)"
              .formatted(recording, BadInputException.some(recorded.names())));
    }
    if (named.length == 1 && sources.get(named[0]).minus != NOTHING) {
      // Against itself it is zero, which is no lead that has come off.
      Channel zero = channels.get(named[0]);
      channels.set(
          named[0], new Channel(zero.name(), zero.type(), zero.unit(), true, zero.position()));
    }
    return new Derivations(
        new Layout(recorded.sfreq(), channels, recorded.geometry()), sources, references);
  }

  private static Derivations bipolar(List<String> chains, Layout recorded, String recording) {
    List<Channel> channels = recorded.channels();
    boolean isScalpOnly = chains.contains(Montage.SCALP_ONLY);
    Map<Source, Channel> derived = new LinkedHashMap<>();
    Link link =
        (plus, minus, name) ->
            derived.put(
                new Source(plus, minus), between(name, channels.get(plus), channels.get(minus)));
    for (String given : chains) {
      if (given.equalsIgnoreCase(Montage.LONGITUDINAL)) {
        LONGITUDINAL.forEach(
            chain -> alongScalp(chain.split("-", -1), recorded, !isScalpOnly, link));
        Electrodes.series(channels, channel -> channel.type().isIntracranial() && !isScalpOnly)
            .values()
            .forEach(shaft -> alongShaft(shaft, channels, link));
      } else if (!given.equals(Montage.SCALP_ONLY)) {
        String[] names = given.strip().split("\\s*-\\s*", -1);
        for (int i = 1; i < names.length; i++) {
          link.add(
              require("--bipolar", names[i - 1], recorded, recording),
              require("--bipolar", names[i], recorded, recording),
              names[i - 1] + "-" + names[i]);
        }
      }
    }
    if (derived.isEmpty()) {
      throw new BadInputException(
          "--bipolar longitudinal needs neighbours of the 10-20 system, such as F3 and C3, or numbered contacts, which "
              + ChannelChoice.lacking(recording, recorded)
              + "; give your own chains, as in --bipolar Fp1-C3-O1");
    }
    Set<ChannelType> replaced = EnumSet.of(ChannelType.EEG);
    derived.values().stream()
        .map(Channel::type)
        .filter(type -> type.isIntracranial() && !isScalpOnly)
        .forEach(replaced::add);
    for (int c = 0; c < channels.size(); c++) {
      if (!replaced.contains(channels.get(c).type())) {
        derived.put(new Source(c, NOTHING), channels.get(c));
      }
    }
    return new Derivations(
        new Layout(recorded.sfreq(), List.copyOf(derived.values()), recorded.geometry()),
        List.copyOf(derived.keySet()),
        List.of());
  }

  /** Takes one bipolar channel. */
  private interface Link {
    void add(int plus, int minus, String name);
  }

  /**
   * If it {@code steps} over one missing electrode, a newborn's nine give their usual chains, under
   * their own names.
   */
  private static void alongScalp(String[] chain, Layout recorded, boolean steps, Link link) {
    List<String> names = recorded.names();
    int[] found =
        Arrays.stream(chain)
            .mapToInt(name -> ChannelChoice.find(names, name))
            .map(
                c -> c >= 0 && steps && recorded.channels().get(c).type().isIntracranial() ? -1 : c)
            .toArray();
    IntFunction<String> spelled =
        i ->
            OLD_NAMES.containsKey(chain[i])
                    && !ChannelChoice.undecorated(names.get(found[i])).equalsIgnoreCase(chain[i])
                ? OLD_NAMES.getOrDefault(chain[i], "")
                : chain[i];
    for (int i = 1; i < chain.length; i++) {
      if (found[i - 1] >= 0 && found[i] >= 0) {
        link.add(found[i - 1], found[i], chain[i - 1] + "-" + chain[i]);
      } else if (steps && i > 1 && found[i - 2] >= 0 && found[i] >= 0) {
        link.add(found[i - 2], found[i], spelled.apply(i - 2) + "-" + spelled.apply(i));
      }
    }
  }

  private static void alongShaft(
      NavigableMap<Integer, Integer> contacts, List<Channel> channels, Link link) {
    contacts.forEach(
        (number, c) ->
            Optional.ofNullable(contacts.get(number + 1))
                .ifPresent(
                    next ->
                        link.add(
                            c,
                            next,
                            Limits.shortened(
                                channels.get(c).name() + "-" + channels.get(next).name()))));
  }

  private static Channel between(String name, Channel plus, Channel minus) {
    ScalpPosition one = Electrodes.place(plus).orElse(null);
    ScalpPosition other = Electrodes.place(minus).orElse(null);
    ScalpPosition middle =
        one == null || other == null
            ? null
            : new ScalpPosition((one.x() + other.x()) / 2, (one.y() + other.y()) / 2);
    return new Channel(name, plus.type(), plus.unit(), plus.bad() || minus.bad(), middle);
  }

  private static int require(String option, String name, Layout layout, String recording) {
    int found = ChannelChoice.find(layout.names(), name);
    if (found < 0) {
      throw new BadInputException(
          option + " names " + name + ", which " + ChannelChoice.lacking(recording, layout));
    }
    return found;
  }
}
