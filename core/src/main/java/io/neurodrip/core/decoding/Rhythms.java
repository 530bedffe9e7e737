package io.neurodrip.core.decoding;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Seconds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Measures a trial's covariance in each of some frequency bands, from its Fourier coefficients.
 *
 * <p>Flicker has a narrow band at each frequency and at its second harmonic. Its background is
 * taken from the frequencies beside those, which do not depend on what the user looks at. Any other
 * rhythm is its own background.
 */
@API(status = API.Status.INTERNAL)
public final class Rhythms {
  /** The cost of a decision grows with the cube of the number of channels. */
  static final int MAX_CHANNELS = 128;

  static final double FLANK_HZ = 3;
  private static final double FLICKER_HALF_WIDTH_HZ = 0.25;
  private static final double GUARD_HZ = 0.75;

  /** The share of a trial over which its window rises and falls. */
  private static final double TAPER = 0.2;

  /** The share of a trial after which a moment counts 1/e times as much in a continuous decoder. */
  private static final double MEMORY = 1 / 3.0;

  /** A band's covariance, and that of its background. */
  record Measure(DMatrixRMaj signal, DMatrixRMaj background) {}

  final TrialShape shape;
  final double[] frequencies;
  private final double[] edges;
  private final List<int[]> signalBins = new ArrayList<>();
  private final List<int[]> backgroundBins = new ArrayList<>();
  private final DoubleFFT_1D transform;

  /**
   * Bands are numbered frequency by frequency, then harmonic by harmonic.
   *
   * @param frequencies of flicker; if there is none, {@code edges} divide the bands
   */
  public Rhythms(TrialShape shape, double[] frequencies, double[] edges) {
    this.shape = shape;
    this.frequencies = frequencies;
    this.edges = edges;
    if (shape.channels().size() > MAX_CHANNELS) {
      throw new BadInputException(
          "a decoder of rhythms takes up to %s channels, not %s; choose some with --channels"
              .formatted(MAX_CHANNELS, shape.channels().size()));
    }
    transform = new DoubleFFT_1D(2L * shape.length());
    boolean holdsSecond = Arrays.stream(frequencies).allMatch(hz -> 2 * hz < shape.band().high());
    int harmonics = holdsSecond ? 2 : 1;
    double[] lines = new double[harmonics * frequencies.length];
    Arrays.setAll(lines, i -> (1 + i % harmonics) * frequencies[i / harmonics]);
    double step = shape.sfreq() / (2 * shape.length());
    double guard = Math.max(GUARD_HZ, 3 * step);
    for (double line : lines) {
      double room =
          Arrays.stream(lines)
              .map(other -> Math.abs(other - line) / 2)
              .filter(half -> half > 0)
              .reduce(FLICKER_HALF_WIDTH_HZ, Math::min);
      signalBins.add(bins(hertz -> Math.abs(hertz - line) <= Math.max(room, step / 2) + 1e-9));
      DoublePredicate isNear = hertz -> Math.abs(hertz - line) <= FLANK_HZ;
      DoublePredicate isFree =
          hertz -> Arrays.stream(lines).allMatch(other -> Math.abs(hertz - other) > guard);
      int[] free = bins(isNear.and(isFree));
      int[] flanks =
          bins(
              hertz ->
                  Math.abs(hertz - line) <= FLANK_HZ + guard && Math.abs(hertz - line) > guard);
      // Lines that lie close together leave no free bins between them. Their neighbours then serve
      // as background, as most of those are not being looked at.
      backgroundBins.add(free.length * step >= FLANK_HZ / 2 ? free : flanks);
    }
    for (int band = 0; lines.length == 0 && band + 1 < edges.length; band++) {
      int lower = band;
      signalBins.add(bins(hertz -> hertz >= edges[lower] && hertz < edges[lower + 1]));
    }
    if (signalBins.isEmpty()
        || Stream.concat(signalBins.stream(), backgroundBins.stream())
            .anyMatch(bins -> bins.length == 0)) {
      throw new BadInputException(
          "a trial of %s s at %s Hz does not hold these frequencies; lengthen --trial, or lower them"
              .formatted(
                  plain(Seconds.rounded(shape.length() / shape.sfreq())), plain(shape.sfreq())));
    }
  }

  private int[] bins(DoublePredicate wanted) {
    return IntStream.range(1, shape.length())
        .filter(bin -> wanted.test(bin * shape.sfreq() / (2 * shape.length())))
        .toArray();
  }

  public double[] frequencies() {
    return frequencies;
  }

  public double[] edges() {
    return edges;
  }

  public int bands() {
    return signalBins.size();
  }

  /** The bands that tell of one class: those of its frequency, or else all. */
  public int bandsPerClass() {
    return bands() / Math.max(1, frequencies.length);
  }

  boolean isFlicker() {
    return frequencies.length > 0;
  }

  /**
   * The weights of a trial's samples.
   *
   * <p>A continuous decoder must show a change soon. So its covariance is the sum of those of its
   * moments, each faded by its age. The sum of the squared weights stays the same, and with it the
   * covariance of a steady signal, which is why both windows share one classifier. Flicker needs
   * its whole trial to part the frequencies.
   */
  double[] window(boolean isContinuous) {
    double[] even = tapered(TAPER);
    if (!isContinuous || isFlicker()) {
      return even;
    }
    double[] faded = tapered(TAPER * MEMORY);
    Arrays.setAll(
        faded, t -> faded[t] * Math.exp((t - faded.length) / (2 * MEMORY * faded.length)));
    return RhythmWeights.times(
        Math.sqrt(RhythmWeights.dot(even, even) / RhythmWeights.dot(faded, faded)), faded);
  }

  private double[] tapered(double share) {
    return IntStream.range(0, shape.length())
        .mapToDouble(
            t -> Math.min(t + 0.5, shape.length() - t - 0.5) / (share / 2 * shape.length()))
        .map(inside -> inside < 1 ? (1 - Math.cos(Math.PI * inside)) / 2 : 1)
        .toArray();
  }

  List<Measure> measure(float[] trial, double[] window) {
    int channels = shape.channels().size();
    double[][] spectra = new double[channels][2 * shape.length()];
    for (int t = 0; t < shape.length(); t++) {
      for (int c = 0; c < channels; c++) {
        spectra[c][t] = window[t] * trial[t * channels + c];
      }
    }
    Arrays.stream(spectra).forEach(transform::realForward);
    List<Measure> measures = new ArrayList<>();
    for (int band = 0; band < bands(); band++) {
      DMatrixRMaj signal = covariance(spectra, signalBins.get(band));
      DMatrixRMaj background = isFlicker() ? covariance(spectra, backgroundBins.get(band)) : signal;
      measures.add(new Measure(signal, background));
    }
    return measures;
  }

  private static DMatrixRMaj covariance(double[][] spectra, int[] bins) {
    DMatrixRMaj parts = new DMatrixRMaj(spectra.length, 2 * bins.length);
    for (int c = 0; c < spectra.length; c++) {
      for (int i = 0; i < 2 * bins.length; i++) {
        parts.set(c, i, spectra[c][2 * bins[i / 2] + i % 2] / Math.sqrt(bins.length));
      }
    }
    return CommonOps_DDRM.multTransB(parts, parts, null);
  }
}
