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
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.masking.OutlierJudge;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.simd.Kernels;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A dictionary and settings, fitted to one recording's channels and rate. It is immutable. */
public final class DetectorPlan {
  /** For a dictionary that names no band: it removes drift, and leaves the rest to the atoms. */
  private static final double HIGH_PASS_HZ = 1;

  private static final double WARM_UP_SECONDS = 10;

  final DetectorSettings settings;
  final Conditioning conditioning;
  final Codebook book;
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
    Filters filters = conditioning.newFilters();
    book = codebooks.apply(used);
    channels = used.atoms().channels();
    length = used.atoms().length();
    hop = (int) Math.max(1, Math.min(length, Math.round(settings.hopSeconds() * sfreq)));
    cell = OutlierJudge.cell(length, sfreq);
    patch = OutlierJudge.patch(length, sfreq);
    warmUp = (int) Math.max(WARM_UP_SECONDS * sfreq, 10.0 * patch);
    delays = new double[used.atoms().count()];
    Arrays.setAll(delays, k -> filters.delayOf(shift -> book.autocorrelation(k, shift), length));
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

  /** The atoms, on the channels that are coded. */
  public Atoms atoms() {
    return book.atoms();
  }

  /**
   * What each coded channel, in SI units, is divided by; empty if that is set from the recording.
   */
  public double[] scale() {
    return scale.clone();
  }
}
