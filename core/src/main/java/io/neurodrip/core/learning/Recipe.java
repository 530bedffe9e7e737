package io.neurodrip.core.learning;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The channels, conditioning and sizes of a dictionary that is to be learned.
 *
 * @param channels as the first recording describes them
 * @param named whether they have names of their own
 * @param length of an atom, in samples
 * @param longest the most samples of an atom that is a rhythm
 * @param whitens whether the atoms are learned against the background
 */
record Recipe(
    List<Channel> channels,
    boolean named,
    double sfreq,
    Band band,
    Mains mains,
    int atoms,
    int length,
    int longest,
    boolean whitens) {
  private static final int MIN_LENGTH = 4;
  private static final int MAX_LENGTH = 2048;
  private static final double ATOM_SECONDS = 0.5;
  private static final double RHYTHM_SECONDS = 1;

  /** Whitened atoms are of rhythms and of transients, so there are this many more. */
  private static final int MORE_IF_WHITENED = 4;

  /** A rate this many times the band's upper edge leaves the filter room to fall. */
  private static final double OVERSAMPLING = 2.5;

  record Defaults(Set<ChannelType> types, Band band, double sfreq, int atoms) {}

  /** A recording gets the defaults of the first kind that it has channels of. */
  private static final List<Defaults> KINDS =
      List.of(
          new Defaults(
              Set.of(ChannelType.MAG, ChannelType.GRAD, ChannelType.MEG), new Band(2, 45), 150, 20),
          new Defaults(Set.of(ChannelType.SEEG, ChannelType.ECOG), new Band(1, 100), 256, 12),
          new Defaults(Set.of(ChannelType.EEG), new Band(1, 30), 128, 12),
          new Defaults(Set.of(ChannelType.ECG), new Band(1, 40), 128, 3),
          new Defaults(Set.of(ChannelType.values()), new Band(1, 30), 128, 6));

  /**
   * The usual defaults for EEG would spend all their atoms on slow background, and miss the beta
   * bursts that cohorts are studied for.
   */
  private static final Defaults COHORT_EEG =
      new Defaults(Set.of(ChannelType.EEG), new Band(2, 45), 128, 20);

  /** Chooses for some recordings, given by name. */
  static Recipe of(
      Map<String, Layout> recordings,
      LearningSettings learning,
      DetectorSettings coding,
      boolean inCohort) {
    Map.Entry<String, Layout> first = recordings.entrySet().iterator().next();
    List<Channel> channels = common(recordings, chosen(first.getKey(), first.getValue(), coding));
    Defaults kind = kindOf(channels);
    Defaults defaults = inCohort && kind.types().equals(COHORT_EEG.types()) ? COHORT_EEG : kind;
    double slowest = recordings.values().stream().mapToDouble(Layout::sfreq).min().orElseThrow();
    if (coding.raw()
        && recordings.values().stream().anyMatch(layout -> layout.sfreq() != slowest)) {
      throw new BadInputException(
          "--raw does not resample, but the recordings have different rates");
    }
    Band filtered = Objects.requireNonNullElse(coding.band(), defaults.band());
    Band band = coding.raw() ? Conditioning.ALL : filtered;
    double sfreq = Math.min(slowest, Math.max(defaults.sfreq(), OVERSAMPLING * band.high()));
    double seconds = Objects.requireNonNullElse(learning.length(), ATOM_SECONDS);
    long length = Math.round(seconds * sfreq);
    if (length < MIN_LENGTH || length > MAX_LENGTH) {
      throw new BadInputException(
          "atoms of %s s have %s samples at %s Hz; choose a --length, in seconds, that gives %s to %s"
              .formatted(plain(seconds), length, plain(sfreq), MIN_LENGTH, MAX_LENGTH));
    }
    boolean whitens = learning.whiten() && !learning.fullRank() && !coding.raw();
    int longest =
        (int)
            (whitens && learning.length() == null
                ? Math.min(MAX_LENGTH, RHYTHM_SECONDS * sfreq)
                : length);
    int usual =
        Math.min(defaults.atoms(), 2 + 2 * channels.size())
            + (whitens ? MORE_IF_WHITENED : 0)
            + learning.seeded().size();
    int atoms = Objects.requireNonNullElse(learning.atoms(), usual);
    Dictionary.checkSize(atoms, longest);
    Mains mains =
        coding.raw() ? Mains.NONE : Objects.requireNonNullElse(coding.mains(), Mains.BOTH);
    return new Recipe(
        channels,
        first.getValue().isNamed(),
        sfreq,
        band,
        mains,
        atoms,
        (int) length,
        longest,
        whitens);
  }

  static Defaults kindOf(List<Channel> channels) {
    return KINDS.stream()
        .filter(
            kind -> channels.stream().anyMatch(channel -> kind.types().contains(channel.type())))
        .findFirst()
        .orElseThrow();
  }

  /** Unless told otherwise, one kind: an ECG lead beside EEG would take atoms for itself. */
  private static List<Channel> chosen(String recording, Layout layout, DetectorSettings coding) {
    List<Channel> picked =
        Arrays.stream(ChannelChoice.pick(layout, coding.channels(), recording))
            .mapToObj(layout.channels()::get)
            .toList();
    Set<ChannelType> types = kindOf(picked).types();
    return picked.stream()
        .filter(channel -> !coding.channels().isEmpty() || types.contains(channel.type()))
        .toList();
  }

  private static List<Channel> common(Map<String, Layout> recordings, List<Channel> wanted) {
    List<Channel> kept = wanted;
    for (Map.Entry<String, Layout> other : recordings.entrySet()) {
      List<String> names = other.getValue().names();
      List<Channel> shared =
          kept.stream().filter(channel -> ChannelChoice.find(names, channel.name()) >= 0).toList();
      if (shared.isEmpty()) {
        String before = BadInputException.some(kept.stream().map(Channel::name).toList());
        throw new BadInputException(
            "there is no channel in common: %s has %s, and the recordings before it have %s"
                .formatted(other.getKey(), BadInputException.some(names), before));
      }
      kept = shared;
    }
    return kept;
  }

  /**
   * The peaks in the spectrum of a heart are harmonics of its beat, and no rhythms of their own.
   */
  boolean hasRhythms() {
    return !channels.stream().allMatch(channel -> channel.type() == ChannelType.ECG);
  }

  List<String> names() {
    return channels.stream().map(Channel::name).toList();
  }

  Conditioning conditioning(Layout layout) {
    IntStream picked = names().stream().mapToInt(name -> ChannelChoice.find(layout.names(), name));
    return new Conditioning(layout, picked.toArray(), sfreq, band, mains);
  }
}
