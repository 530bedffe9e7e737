package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.statistics.Eigen;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * Finds the rhythms of a signal. At each frequency, the spatial filters with the most power there
 * against the neighbouring frequencies are tried (spatio-spectral decomposition; Nikulin et al.,
 * 2011). One that has a peak there, above its own power law, is a rhythm.
 */
final class RhythmSearch {
  static final double LOWEST_HZ = 5;

  /** A band with no peak gets a rhythm only from this frequency up. */
  private static final double LOWEST_SPARE_HZ = 7;

  /** The edges of such a band must be this factor apart. */
  private static final double MIN_GAP = 2;

  private static final double FREQUENCY_STEP = 1.03;
  private static final int FILTERS_PER_FREQUENCY = 5;

  /** The standard deviation of a template's spectrum, as a share of its frequency. */
  private static final double BANDWIDTH = 0.1;

  /** A spectrum is smoothed by this share of the frequency before its peaks are looked for. */
  private static final double PEAK_WIDTH = 0.07;

  /** Rhythms share a band if the logarithms of their frequencies differ by less. */
  private static final double SAME_BAND = 0.22;

  /** The neighbouring frequencies lie this factor away. */
  private static final double NEIGHBOUR = 1.35;

  /** Muscle is told by its power at this many times the band's upper edge. */
  private static final double MUSCLE = 1.25;

  /**
   * That power counts this many times as much against a filter as the neighbouring frequencies'.
   */
  private static final double MUSCLE_WEIGHT = 3;

  /** A template spans this many standard deviations of its envelope. */
  private static final double SPAN = 5;

  /** A waveform of which a wavelet explains this share is a burst of a rhythm. */
  private static final double RHYTHMIC = 0.6;

  /** A peak must be this many times the power law. */
  private static final double MIN_HEIGHT = 1.3;

  /** Two rhythms of one band whose signals correlate more than this are one. */
  private static final double MAX_CORRELATION = 0.5;

  /** Each rhythm that is taken lowers the claim of others in its band by this factor. */
  private static final double CROWDING = 0.6;

  /** {@code weights} are of the components, and {@code height} is relative to the power law. */
  private record Rhythm(
      double hz, DMatrixRMaj weights, DMatrixRMaj covariance, double height, boolean isPeak) {
    boolean sharesBand(Rhythm other) {
      return Math.abs(Math.log(hz / other.hz)) < SAME_BAND;
    }

    boolean isSame(Rhythm other) {
      double both = VectorVectorMult_DDRM.innerProdA(weights, covariance, other.weights);
      return sharesBand(other)
          && both * both
              > MAX_CORRELATION
                  * MAX_CORRELATION
                  * VectorVectorMult_DDRM.innerProdA(weights, covariance, weights)
                  * VectorVectorMult_DDRM.innerProdA(other.weights, covariance, other.weights);
    }
  }

  private final Survey survey;
  private final Spectra spectra;
  private final double lowHz;
  private final double highHz;

  /**
   * Searches between two frequencies. The slope of a band-pass with that impulse response is no
   * peak's flank.
   */
  RhythmSearch(Survey survey, float[] impulse, double lowHz, double highHz) {
    this.survey = survey;
    this.lowHz = lowHz;
    this.highHz = highHz;
    spectra = survey.spectra.before(impulse);
  }

  /** At most so many rhythms, of at most so many samples, the clearest first. */
  List<Template> find(int count, int longest) {
    double lowest =
        Math.max(Math.max(LOWEST_HZ, NEIGHBOUR * lowHz), 3 * survey.signal.sfreq() / longest);
    List<Rhythm> open =
        DoubleStream.iterate(lowest, hz -> hz < highHz, hz -> hz * FREQUENCY_STEP)
            .boxed()
            .flatMap(hz -> filtersAt(hz, FILTERS_PER_FREQUENCY))
            .filter(one -> one.isPeak && one.height > MIN_HEIGHT)
            .collect(Collectors.toCollection(ArrayList::new));
    List<Rhythm> taken = new ArrayList<>();
    while (taken.size() < count && !open.isEmpty()) {
      Rhythm best =
          Collections.max(
              open,
              Comparator.comparingDouble(
                  one ->
                      Math.log(one.height)
                          * Math.pow(
                              CROWDING, (double) taken.stream().filter(one::sharesBand).count())));
      taken.add(best);
      open.removeIf(best::isSame);
    }
    // A band with no peak may get one later, as when the patient falls asleep.
    while (taken.size() < count) {
      double[] edges =
          DoubleStream.concat(
                  DoubleStream.of(Math.max(lowest, LOWEST_SPARE_HZ), highHz),
                  taken.stream().mapToDouble(Rhythm::hz).filter(hz -> hz > LOWEST_SPARE_HZ))
              .sorted()
              .toArray();
      int widest = Ranks.largest(1, edges.length, i -> edges[i] / edges[i - 1]);
      if (edges[widest] < MIN_GAP * edges[widest - 1]) {
        break;
      }
      filtersAt(Math.sqrt(edges[widest] * edges[widest - 1]), 1).forEach(taken::add);
    }
    return taken.stream().map(one -> template(one, longest)).toList();
  }

  private static DoubleUnaryOperator band(double centre, double width) {
    return hz -> Math.exp(-Math.pow((hz - centre) / (width * centre), 2));
  }

  private Stream<Rhythm> filtersAt(double hz, int count) {
    DMatrixRMaj inBand = spectra.covariance(band(hz, BANDWIDTH));
    DMatrixRMaj around =
        spectra.covariance(
            f ->
                band(hz / NEIGHBOUR, BANDWIDTH).applyAsDouble(f)
                    + band(hz * NEIGHBOUR, BANDWIDTH).applyAsDouble(f)
                    + MUSCLE_WEIGHT
                        * hz
                        / highHz
                        * band(MUSCLE * highHz, BANDWIDTH).applyAsDouble(f));
    DMatrixRMaj root = Matrix.of(Survey.shrunk(around)).inverseRoot().inDoubles();
    DMatrixRMaj directions =
        Eigen.of(CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(root, inBand, null), root, null))
            .vectors();
    DMatrixRMaj filters = CommonOps_DDRM.mult(directions, root, null);
    return IntStream.range(0, Math.min(count, spectra.components()))
        .mapToObj(k -> CommonOps_DDRM.transpose(CommonOps_DDRM.extractRow(filters, k, null), null))
        .map(weights -> measured(hz, weights, inBand));
  }

  /**
   * How far a filter's spectrum is above its power law at a frequency, and whether it peaks there.
   */
  private Rhythm measured(double hz, DMatrixRMaj weights, DMatrixRMaj inBand) {
    double[] power = spectra.power(weights);
    PowerLaw law = PowerLaw.under(power, spectra.hzPerBin, lowHz, highHz);
    DoubleUnaryOperator smoothed =
        centre -> {
          DoubleUnaryOperator weight = band(centre, PEAK_WIDTH);
          double seen = 0;
          double usual = 0;
          for (int bin = 1; bin < power.length; bin++) {
            double share = weight.applyAsDouble(bin * spectra.hzPerBin);
            seen += share * power[bin] / law.at(bin * spectra.hzPerBin);
            usual += share;
          }
          return seen / usual;
        };
    double height = smoothed.applyAsDouble(hz);
    double beside =
        Math.max(
            smoothed.applyAsDouble(hz * FREQUENCY_STEP),
            smoothed.applyAsDouble(hz / FREQUENCY_STEP));
    return new Rhythm(hz, weights, inBand, height, height >= beside);
  }

  private Template template(Rhythm rhythm, int longest) {
    float[] pattern =
        spectra.toChannels(CommonOps_DDRM.mult(rhythm.covariance, rhythm.weights, null));
    double sign = Math.signum(pattern[Lines.peak(pattern)]);
    return survey.template(
        Lines.scaled(pattern, sign),
        Lines.scaled(spectra.toChannels(rhythm.weights), sign),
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
