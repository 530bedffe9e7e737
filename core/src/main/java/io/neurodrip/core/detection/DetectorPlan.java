package io.neurodrip.core.detection;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.dictionary.Whitening;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.masking.OutlierJudge;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.simd.Kernels;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A dictionary and settings, fitted to one recording's channels and rate. It is immutable. */
public final class DetectorPlan {
  /** For a dictionary that names no band: it removes drift, and leaves the rest to the atoms. */
  private static final double HIGH_PASS_HZ = 1;

  private static final double WARM_UP_SECONDS = 10;

  final DetectorSettings settings;
  final Conditioning conditioning;
  final Codebook book;

  /** The dictionary, on the channels that are coded. */
  final Dictionary dictionary;

  final boolean isWhitened;
  final Flattening flattening;

  /** The atoms as they lie in the flattened signal; none unless the dictionary is whitened. */
  final List<Template> templates;

  final int channels;
  final int length;
  final int hop;
  final int cell;
  final int patch;
  final int warmUp;
  final double sfreq;
  final double[] delays;

  /** Empty when it is to be set from the recording. */
  final double[] scale;

  final @Nullable Double reg;

  /** If no band is named, the plan for a recording that does not drift. */
  final @Nullable DetectorPlan withoutHighPass;

  /** Plans with a codebook of its own. */
  public DetectorPlan(
      String recording, Layout layout, Dictionary dictionary, DetectorSettings settings) {
    this(recording, layout, dictionary, settings, one -> new Codebook(one.atoms(), Kernels.best()));
  }

  /**
   * Plans, or says why this dictionary cannot code this recording.
   *
   * @param recording its name in messages
   * @param codebooks gives the codebook for the dictionary on the channels used, perhaps a shared
   *     one
   */
  public DetectorPlan(
      String recording,
      Layout layout,
      Dictionary dictionary,
      DetectorSettings settings,
      Function<Dictionary, Codebook> codebooks) {
    this.settings = settings;
    ChannelChoice choice = ChannelChoice.match(layout, dictionary, settings.channels(), recording);
    Dictionary used = dictionary.onChannels(choice.inDictionary());
    this.dictionary = used;
    sfreq = used.sfreq();
    double edge = HIGH_PASS_HZ * Math.min(1, sfreq / 2 / used.atoms().length());
    Band usual = Objects.requireNonNullElse(used.band(), new Band(edge, Double.POSITIVE_INFINITY));
    Band band =
        settings.raw() ? Conditioning.ALL : Objects.requireNonNullElse(settings.band(), usual);
    Mains notched = Objects.requireNonNullElse(used.mains(), Mains.BOTH);
    Mains mains =
        settings.raw() ? Mains.NONE : Objects.requireNonNullElse(settings.mains(), notched);
    conditioning = new Conditioning(layout, choice.inRecording(), sfreq, band, mains);
    if (settings.raw() && conditioning.resamples()) {
      throw new BadInputException(
          "--raw does not resample, but %s is at %s Hz and the dictionary at %s Hz"
              .formatted(recording, plain(layout.sfreq()), plain(sfreq)));
    }
    Whitening whitening = settings.raw() ? null : used.whitening();
    flattening = whitening == null ? Flattening.NONE : whitening.flattening();
    isWhitened = whitening != null;
    templates = isWhitened ? Template.of(used) : List.of();
    book = codebooks.apply(isWhitened ? flattened(used, templates) : used);
    channels = used.atoms().channels();
    length = used.atoms().length();
    hop = (int) Math.max(1, Math.min(length, Math.round(settings.hopSeconds() * sfreq)));
    cell = OutlierJudge.cell(length, sfreq);
    patch = OutlierJudge.patch(length, sfreq);
    warmUp = (int) Math.max(WARM_UP_SECONDS * sfreq, 10.0 * patch);
    delays = delays(book);
    scale =
        settings.raw() ? DoubleStream.generate(() -> 1).limit(channels).toArray() : used.scale();
    reg = settings.reg() != null ? settings.reg() : used.reg();
    Codebook shared = book;
    withoutHighPass =
        settings.raw() || settings.band() != null || used.band() != null
            ? null
            : new DetectorPlan(
                recording, layout, dictionary, settings.withBand(Conditioning.ALL), same -> shared);
  }

  /** The atoms that the coder meets in the flattened signal. */
  private static Dictionary flattened(Dictionary used, List<Template> templates) {
    Atoms atoms = Template.flattened(templates, used.atoms().length());
    return new Dictionary(atoms, used.sfreq(), List.of(), null, new double[0], null);
  }

  /** Per atom, the samples by which the band-pass makes it late. */
  double[] delays(Codebook atoms) {
    Filters filters = conditioning.newFilters();
    return IntStream.range(0, atoms.atoms().count())
        .mapToDouble(k -> filters.delayOf(shift -> atoms.autocorrelation(k, shift), length))
        .toArray();
  }

  /** All the filters that the signal passes before it is coded. */
  Filters newFilters() {
    return conditioning.newFilters().then(flattening);
  }

  /** The places where an atom can start in a recording of so many samples, which must have one. */
  public long positions(String recording, long samples) {
    long positions = conditioning.conditionedIndex(samples) - length + 1;
    if (positions < 1) {
      throw new BadInputException(
          recording
              + " lasts "
              + plain((double) samples / conditioning.layout().sfreq())
              + " s, less than one atom of "
              + plain(length / sfreq)
              + " s"
              + (samples < conditioning.layout().channels().size()
                  ? "; an array must be channels × samples"
                  : ""));
    }
    return positions;
  }

  public Conditioning conditioning() {
    return conditioning;
  }

  /** The dictionary, on the channels that are coded. */
  @API(status = API.Status.INTERNAL)
  public Dictionary dictionary() {
    return dictionary;
  }

  /** The atoms, on the channels that are coded. */
  public Atoms atoms() {
    return dictionary.atoms();
  }

  /**
   * What each coded channel, in SI units, is divided by; empty if that is set from the recording.
   */
  public double[] scale() {
    return scale.clone();
  }
}
