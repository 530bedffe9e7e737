package io.neurodrip.core.decoding;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What kind of decoder to train. It checks all that needs no recording.
 *
 * @param classes none for flicker with no training, or to follow the power of a band continuously
 * @param channels by name or type; none for those of brain signal
 * @param trial null for the kind's usual one, and so is {@code band}
 * @param shift the largest delay of an evoked response to try, either way
 */
@API(status = API.Status.INTERNAL)
public record DecoderRecipe(
    Kind kind,
    List<String> classes,
    List<Double> frequencies,
    List<String> channels,
    @Nullable Span trial,
    @Nullable Band band,
    double shift,
    DecisionRules rules) {
  private static final int MAX_CLASSES = 64;
  private static final Set<ChannelType> BODY =
      Set.of(ChannelType.EOG, ChannelType.ECG, ChannelType.EMG);

  /** A gaze needs about a second to settle on its target, and imagery half of one to begin. */
  private static final Span FLICKER_TRIAL = new Span(1, 5);

  private static final Span RHYTHM_TRIAL = new Span(0.5, 3.5);

  /** The mu and beta rhythms, and where one ends and the other begins. */
  private static final Band RHYTHM_BAND = new Band(8, 30);

  private static final double BETA_HZ = 14;

  /** Samples in a cycle of the band's upper edge. */
  private static final double FINENESS = 3.2;

  private static final Pattern HERTZ = Pattern.compile("(?i)(\\d+(?:\\.\\d+)?) ?(?:hz)?");

  /** What tells the classes apart. */
  public enum Kind {
    EVOKED,
    RHYTHM;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public DecoderRecipe {
    classes = classes.stream().map(label -> Stimulus.canonical(label.strip())).toList();
    channels = channels.stream().map(String::strip).toList();
    frequencies = List.copyOf(frequencies);
    if (kind == Kind.EVOKED && (!frequencies.isEmpty() || rules.isContinuous())) {
      throw new BadInputException(
          (frequencies.isEmpty() ? "--every" : "--frequencies") + " is for --kind rhythm");
    }
    boolean isUntrained = classes.isEmpty() && (!frequencies.isEmpty() || rules.isContinuous());
    if (!isUntrained
        && (classes.size() < 2
            || classes.size() > MAX_CLASSES
            || classes.contains("")
            || Set.copyOf(classes).size() < classes.size())) {
      throw new BadInputException(
          "--classes needs two different labels, as A,B, or up to "
              + MAX_CLASSES
              + (classes.isEmpty() ? "" : ", not " + String.join(",", classes)));
    }
    if (frequencies.size() >= MAX_CLASSES
        || Set.copyOf(frequencies).size() < frequencies.size()
        || !frequencies.stream().allMatch(hertz -> hertz >= 2 && hertz <= 200)) {
      throw new BadInputException(
          "--frequencies needs different numbers from 2 to 200 Hz, fewer than " + MAX_CLASSES);
    }
    if (!(shift >= 0 && shift <= 1)) {
      throw new BadInputException("--max-shift must be 0 to 1 s, not " + plain(shift));
    }
    var unused = flickers(classes, frequencies);
  }

  /**
   * The answers that the decoder can give: its classes, or if it is untrained, the frequencies and
   * "none", or whether the band has less or more power than usual.
   */
  List<String> answers() {
    if (classes.isEmpty() && frequencies.isEmpty()) {
      return List.of("less", "more");
    }
    Stream<String> named = frequencies.stream().map(BadInputException::plain);
    return classes.isEmpty()
        ? Stream.concat(named, Stream.of(DecoderModel.NONE)).toList()
        : classes;
  }

  /**
   * Each class's place among the frequencies, by its name or else its order; −1 for one with no
   * flicker.
   */
  static int[] flickers(List<String> classes, List<Double> frequencies) {
    int[] named = new int[classes.size()];
    for (int k = 0; k < named.length; k++) {
      Matcher name = HERTZ.matcher(classes.get(k));
      named[k] = name.matches() ? frequencies.indexOf(Double.valueOf(name.group(1))) : -1;
    }
    long found = Arrays.stream(named).filter(place -> place >= 0).distinct().count();
    if (found < frequencies.size()
        && !classes.isEmpty()
        && (classes.size() < frequencies.size() || classes.size() > frequencies.size() + 1)) {
      throw new BadInputException(
          "each of --frequencies needs its class: name the classes by their frequencies, or list them in the same order, with the one for rest last");
    }
    if (found == frequencies.size() || classes.isEmpty()) {
      if (found > 0 && Arrays.stream(named).filter(place -> place < 0).count() > 1) {
        throw new BadInputException(
            "only one of --classes can have no flicker; give the others' --frequencies");
      }
      return named;
    }
    // A label that says so is rest, wherever it stands.
    int rest =
        classes.size() == frequencies.size()
            ? classes.size()
            : IntStream.range(0, classes.size())
                .filter(k -> classes.get(k).matches("(?i)rest|none|idle"))
                .findFirst()
                .orElse(frequencies.size());
    return IntStream.range(0, classes.size())
        .map(k -> k == rest ? -1 : k > rest ? k - 1 : k)
        .toArray();
  }

  List<Channel> pick(Layout layout, String recording) {
    List<Channel> picked =
        Arrays.stream(ChannelChoice.pick(layout, channels, recording))
            .mapToObj(layout.channels()::get)
            .toList();
    List<Channel> brain =
        picked.stream()
            .filter(channel -> !channels.isEmpty() || !BODY.contains(channel.type()))
            .toList();
    return brain.isEmpty() ? picked : brain;
  }

  Trainer evokedTrainer(List<Channel> picked, double sfreq, List<String> pair) {
    Band passed = Objects.requireNonNullElse(band, Trainer.DEFAULT_BAND);
    Span epoch = Objects.requireNonNullElse(trial, Trainer.DEFAULT_EPOCH);
    return new Trainer(picked, sfreq, pair, passed, epoch, shift);
  }

  Rhythms rhythms(List<Channel> picked, double sfreq) {
    Span span =
        Objects.requireNonNullElse(trial, frequencies.isEmpty() ? RHYTHM_TRIAL : FLICKER_TRIAL);
    Band wanted = Objects.requireNonNullElse(band, RHYTHM_BAND);
    // The filter's edges lie outside the bands, which the Fourier transform cuts.
    Band passed =
        frequencies.isEmpty()
            ? new Band(0.75 * wanted.low(), wanted.high() + 2)
            : flickerBand(sfreq);
    double rate = Math.min(sfreq, FINENESS * passed.high());
    List<String> names = picked.stream().map(Channel::name).toList();
    int length = (int) Math.max(1, Math.round((span.to() - span.from()) * rate));
    return new Rhythms(
        new TrialShape(names, passed, rate, span.from(), length),
        frequencies.stream().mapToDouble(Double::doubleValue).toArray(),
        wanted.low() + 2 <= BETA_HZ && BETA_HZ + 2 <= wanted.high()
            ? new double[] {wanted.low(), BETA_HZ, wanted.high()}
            : new double[] {wanted.low(), wanted.high()});
  }

  /** The pass band around the frequencies, with their second harmonics if the rate holds them. */
  private Band flickerBand(double sfreq) {
    double highest = Collections.max(frequencies);
    if (highest + 1 > sfreq / 2) {
      throw new BadInputException(
          "flicker at %s Hz cannot be seen at a rate of %s Hz"
              .formatted(plain(highest), plain(sfreq)));
    }
    double top = 2 * highest + Rhythms.FLANK_HZ < sfreq / 2 ? 2 * highest : highest;
    return band != null ? band : new Band(Collections.min(frequencies) / 2, top + Rhythms.FLANK_HZ);
  }
}
