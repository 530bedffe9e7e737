package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Finds the rhythms of a signal. It is separated into {@linkplain FourierIca sources}, and each
 * peak of a source's spectrum above its own power law is a rhythm.
 */
final class RhythmSearch {
  static final double LOWEST_HZ = 5;

  /**
   * Eyes and drift rule under this frequency. So sources are told apart, and a band with no peak
   * gets a rhythm, only above it.
   */
  private static final double LOWEST_CLEAN_HZ = 7;

  /** The edges of a band with no peak must be this factor apart. */
  private static final double MIN_GAP = 2;

  private static final double FREQUENCY_STEP = 1.03;

  /** The standard deviation of a template's spectrum, as a share of its frequency. */
  private static final double BANDWIDTH = 0.1;

  /** A spectrum is smoothed by this share of the frequency before its peaks are looked for. */
  private static final double PEAK_WIDTH = 0.07;

  /** Rhythms share a band if the logarithms of their frequencies differ by less. */
  private static final double SAME_BAND = 0.22;

  /** The neighbouring frequencies lie this factor away. */
  private static final double NEIGHBOUR = 1.35;

  /** Muscle is told by its power at this many times the band's upper edge. */
  private static final double MUSCLE_FREQUENCY = 1.25;

  /** The notches of the mains lie here, so muscle is then told at the edge itself. */
  private static final Band MAINS = new Band(46, 65);

  /** At the band's upper edge, muscle's power counts this many times against a peak. */
  private static final double MUSCLE_WEIGHT = 1.5;

  /** A source's pattern rests on all of the signal, so its spatial filter is shrunk this little. */
  private static final double SHRINKAGE = 0.1;

  /** A template spans this many standard deviations of its envelope. */
  private static final double SPAN = 5;

  /** A waveform of which a wavelet explains this share is a burst of a rhythm. */
  private static final double RHYTHMIC = 0.6;

  /** A peak must be this many times the power law. */
  private static final double MIN_HEIGHT = 1.3;

  /**
   * Each rhythm that is taken lowers the claim of others in its band, and of its source, by this
   * factor.
   */
  private static final double CROWDING = 0.6;

  /** A source, with its spectrum as a multiple of its power law. */
  private record Spectrum(FourierIca.Source source, double[] heights) {}

  /** {@code clarity} is the logarithm of a peak's prominence, less what may be muscle. */
  private record Rhythm(Spectrum spectrum, double hz, double clarity) {
    boolean sharesBand(Rhythm other) {
      return Math.abs(Math.log(hz / other.hz)) < SAME_BAND;
    }

    boolean sharesSource(Rhythm other) {
      return spectrum.equals(other.spectrum);
    }

    double claimBeside(List<Rhythm> taken) {
      long rivals =
          taken.stream().filter(this::sharesBand).count()
              + taken.stream().filter(this::sharesSource).count();
      return clarity * Math.pow(CROWDING, (double) rivals);
    }
  }

  private final Survey survey;
  private final Spectra spectra;
  private final double lowHz;
  private final double highHz;
  private final double muscleHz;
  private final List<Spectrum> sources;

  /** What even the cleanest source has above the band is the amplifier's noise, and no muscle. */
  private final double noise;

  /**
   * Searches between two frequencies. The slope of a band-pass with that impulse response is no
   * peak's flank.
   */
  RhythmSearch(Survey survey, float[] impulse, double lowHz, double highHz) {
    this.survey = survey;
    this.lowHz = lowHz;
    this.highHz = highHz;
    spectra = survey.spectra.before(impulse);
    double above = MUSCLE_FREQUENCY * highHz;
    muscleHz = above > MAINS.low() && above < MAINS.high() ? highHz : above;
    sources =
        FourierIca.sources(
                survey.signal,
                survey.spectra,
                Math.max(lowHz, Math.min(LOWEST_CLEAN_HZ, highHz / 2)),
                highHz)
            .stream()
            .map(this::spectrumOf)
            .toList();
    noise = Math.max(1, sources.stream().mapToDouble(one -> height(one, muscleHz)).min().orElse(1));
  }

  /** At most so many rhythms, of at most so many samples, the clearest first. */
  List<Template> find(int count, int longest) {
    double lowest =
        Math.max(Math.max(LOWEST_HZ, NEIGHBOUR * lowHz), 3 * survey.signal.sfreq() / longest);
    List<Rhythm> open = new ArrayList<>();
    for (Spectrum source : sources) {
      DoubleStream.iterate(lowest, hz -> hz < highHz, hz -> hz * FREQUENCY_STEP)
          .filter(hz -> isPeak(source, hz))
          .mapToObj(hz -> rhythm(source, hz))
          .filter(one -> one.clarity > 0)
          .forEach(open::add);
    }
    List<Rhythm> taken = new ArrayList<>();
    while (taken.size() < count && !open.isEmpty()) {
      Rhythm best =
          Collections.max(open, Comparator.comparingDouble(one -> one.claimBeside(taken)));
      taken.add(best);
      open.removeIf(one -> one.sharesSource(best) && one.sharesBand(best));
    }
    // A band with no peak may get one later, as when the patient falls asleep.
    while (taken.size() < count && !sources.isEmpty()) {
      double[] edges =
          DoubleStream.concat(
                  DoubleStream.of(Math.max(lowest, LOWEST_CLEAN_HZ), highHz),
                  taken.stream().mapToDouble(Rhythm::hz).filter(hz -> hz > LOWEST_CLEAN_HZ))
              .sorted()
              .toArray();
      int widest = Ranks.largest(1, edges.length, i -> edges[i] / edges[i - 1]);
      if (edges[widest] < MIN_GAP * edges[widest - 1]) {
        break;
      }
      double middle = Math.sqrt(edges[widest] * edges[widest - 1]);
      sources.stream()
          .map(one -> rhythm(one, middle))
          .max(Comparator.comparingDouble(Rhythm::clarity))
          .ifPresent(taken::add);
    }
    return taken.stream().map(one -> template(one, longest)).toList();
  }

  private static DoubleUnaryOperator band(double centre, double width) {
    return hz -> Math.exp(-Math.pow((hz - centre) / (width * centre), 2));
  }

  private Spectrum spectrumOf(FourierIca.Source source) {
    double[] power = spectra.power(source.filter());
    PowerLaw law = PowerLaw.under(power, spectra.hzPerBin, lowHz, highHz);
    Arrays.setAll(power, bin -> bin == 0 ? 0 : power[bin] / law.at(bin * spectra.hzPerBin));
    return new Spectrum(source, power);
  }

  /** How many times its power law a source's smoothed spectrum is at a frequency. */
  private double height(Spectrum spectrum, double hz) {
    DoubleUnaryOperator weight = band(hz, PEAK_WIDTH);
    double middle = hz / spectra.hzPerBin;
    double reach = 3 * PEAK_WIDTH * middle + 1;
    double seen = 0;
    double usual = Double.MIN_NORMAL;
    for (int bin = (int) Math.max(1, middle - reach);
        bin < Math.min(spectrum.heights.length, middle + reach);
        bin++) {
      double share = weight.applyAsDouble(bin * spectra.hzPerBin);
      seen += share * spectrum.heights[bin];
      usual += share;
    }
    return seen / usual;
  }

  private boolean isPeak(Spectrum spectrum, double hz) {
    double height = height(spectrum, hz);
    return height > MIN_HEIGHT
        && height >= height(spectrum, hz * FREQUENCY_STEP)
        && height >= height(spectrum, hz / FREQUENCY_STEP);
  }

  private Rhythm rhythm(Spectrum spectrum, double hz) {
    double flanks = Math.sqrt(height(spectrum, hz / NEIGHBOUR) * height(spectrum, hz * NEIGHBOUR));
    double muscle = Math.log(Math.max(1, height(spectrum, muscleHz) / noise));
    return new Rhythm(
        spectrum,
        hz,
        Math.log(height(spectrum, hz) / Math.max(1, flanks))
            - MUSCLE_WEIGHT * muscle * hz / highHz);
  }

  private Template template(Rhythm rhythm, int longest) {
    float[] found = spectra.toChannels(rhythm.spectrum.source.pattern());
    float[] pattern = Lines.scaled(found, Math.signum(found[Lines.peak(found)]));
    return survey.template(
        pattern,
        survey.spatialFilter(
            pattern, spectra.covariance(band(rhythm.hz, 2 * BANDWIDTH)), SHRINKAGE),
        wavelet(rhythm.hz, survey.signal.sfreq(), longest),
        rhythm.hz);
  }

  /** The wavelet that is most like a transient, if it explains most of it. */
  static Optional<Template> likeOf(Template shown, double sfreq, int longest) {
    ToDoubleFunction<Template> fit = one -> Math.pow(one.resemblance(shown), 2);
    return DoubleStream.iterate(
            Math.max(LOWEST_HZ, 3 * sfreq / longest),
            hz -> hz < sfreq / 3,
            hz -> hz * FREQUENCY_STEP * FREQUENCY_STEP)
        .mapToObj(
            hz ->
                Template.of(
                    shown.pattern(),
                    wavelet(hz, sfreq, longest),
                    AtomProfile.untried(shown.profile().filter(), new float[0], hz)))
        .max(Comparator.comparingDouble(fit))
        .filter(best -> fit.applyAsDouble(best) > RHYTHMIC);
  }

  /** A cosine under a Gaussian, of the same number of cycles at any frequency if there is room. */
  static float[] wavelet(double hz, double sfreq, int longest) {
    int length = (int) Math.min(longest, SPAN * sfreq / (2 * Math.PI * BANDWIDTH * hz));
    int middle = length / 2;
    return Lines.of(
        length,
        t ->
            Math.cos(2 * Math.PI * hz * (t - middle) / sfreq)
                * Math.exp(-Math.pow(SPAN * (t - middle) / length, 2) / 2));
  }
}
