package io.neurodrip.core.conditioning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The channels that a montage makes of a recording's.
 *
 * @param sources for each channel of the layout, where its values come from
 * @param reference the recording's channels whose mean is the common reference
 */
@API(status = API.Status.INTERNAL)
public record Derivations(Layout layout, List<Source> sources, int[] reference) {
  static final int NOTHING = -1;
  static final int COMMON = -2;

  private static final List<String> LONGITUDINAL =
      List.of(
          "Fp1-F7-T7-P7-O1", "Fp2-F8-T8-P8-O2", "Fp1-F3-C3-P3-O1", "Fp2-F4-C4-P4-O2", "Fz-Cz-Pz");

  /**
   * One of the recording's channels, less another, the {@link #COMMON} reference or {@link
   * #NOTHING}.
   */
  public record Source(int plus, int minus) {}

  /** Says why, if the recording lacks a channel that the montage needs. */
  public static Derivations of(Montage montage, Layout recorded, String recording) {
    return montage.bipolar().isEmpty()
        ? referenced(montage.reference(), recorded, recording)
        : bipolar(montage.bipolar(), recorded, recording);
  }

  private static Derivations referenced(List<String> names, Layout recorded, String recording) {
    List<Channel> channels = new ArrayList<>(recorded.channels());
    IntPredicate isReferenced =
        c ->
            !names.isEmpty()
                && recorded.channels().get(c).type() == ChannelType.EEG
                && !recorded.channels().get(c).bad();
    boolean isAverage = names.size() == 1 && names.get(0).equalsIgnoreCase(Montage.AVERAGE);
    int[] reference =
        isAverage
            ? IntStream.range(0, channels.size()).filter(isReferenced).toArray()
            : names.stream()
                .mapToInt(name -> require("--reference", name, recorded, recording))
                .distinct()
                .toArray();
    if (!names.isEmpty()
        && IntStream.range(0, channels.size())
            .filter(isReferenced)
            .noneMatch(c -> reference.length > 1 || reference[0] != c)) {
      throw new BadInputException(
          "--reference would leave %s no EEG channel (it has %s)"
              .formatted(recording, BadInputException.some(recorded.names())));
    }
    if (reference.length == 1 && isReferenced.test(reference[0])) {
      // Against itself it is zero, which is no lead that has come off.
      Channel zero = channels.get(reference[0]);
      channels.set(
          reference[0], new Channel(zero.name(), zero.type(), zero.unit(), true, zero.position()));
    }
    return new Derivations(
        new Layout(recorded.sfreq(), channels, recorded.geometry()),
        IntStream.range(0, channels.size())
            .mapToObj(c -> new Source(c, isReferenced.test(c) ? COMMON : NOTHING))
            .toList(),
        reference);
  }

  private static Derivations bipolar(List<String> chains, Layout recorded, String recording) {
    Map<Source, Channel> derived = new LinkedHashMap<>();
    for (String given : chains) {
      boolean builtIn = given.equalsIgnoreCase(Montage.LONGITUDINAL);
      ToIntFunction<String> find =
          builtIn
              ? name -> ChannelChoice.find(recorded.names(), name)
              : name -> require("--bipolar", name, recorded, recording);
      for (String chain : builtIn ? LONGITUDINAL : List.of(given)) {
        String[] names = chain.strip().split("\\s*-\\s*", -1);
        int[] found = Arrays.stream(names).mapToInt(find).toArray();
        for (int i = 1; i < names.length; i++) {
          if (found[i - 1] >= 0 && found[i] >= 0) {
            Channel plus = recorded.channels().get(found[i - 1]);
            Channel minus = recorded.channels().get(found[i]);
            derived.put(
                new Source(found[i - 1], found[i]),
                between(names[i - 1] + "-" + names[i], plus, minus));
          }
        }
      }
    }
    if (derived.isEmpty()) {
      throw new BadInputException(
          "--bipolar longitudinal needs neighbours of the 10-20 system, such as F3 and C3, which "
              + ChannelChoice.lacking(recording, recorded));
    }
    for (int c = 0; c < recorded.channels().size(); c++) {
      if (recorded.channels().get(c).type() != ChannelType.EEG) {
        derived.put(new Source(c, NOTHING), recorded.channels().get(c));
      }
    }
    return new Derivations(
        new Layout(recorded.sfreq(), List.copyOf(derived.values()), recorded.geometry()),
        List.copyOf(derived.keySet()),
        new int[0]);
  }

  private static Channel between(String name, Channel plus, Channel minus) {
    ScalpPosition one = place(plus).orElse(null);
    ScalpPosition other = place(minus).orElse(null);
    ScalpPosition middle =
        one == null || other == null
            ? null
            : new ScalpPosition((one.x() + other.x()) / 2, (one.y() + other.y()) / 2);
    return new Channel(name, plus.type(), plus.unit(), plus.bad() || minus.bad(), middle);
  }

  private static Optional<ScalpPosition> place(Channel channel) {
    return Optional.ofNullable(channel.position())
        .or(() -> ScalpPosition.of(ChannelChoice.undecorated(channel.name())));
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
