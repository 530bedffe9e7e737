package io.neurodrip.core.discovery;

import io.neurodrip.core.events.Lines;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.statistics.Eigen;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The background of a signal: the covariance of its strongest principal components at each
 * frequency, by Welch's method. A loud segment counts for no more than a usual one.
 */
final class Spectra {
  private static final int MAX_COMPONENTS = 48;
  private static final double SEGMENT_SECONDS = 2;
  private static final int MAX_SEGMENTS = 600;
  private static final double MIN_GAIN = 0.05;
  private static final int SMOOTHING_BINS = 2;

  final double hzPerBin;

  /** The components, as rows over the channels. */
  private final DMatrixRMaj basis;

  /**
   * A row for each frequency, with all entries of its covariance; and the same with a column for
   * each.
   */
  private final Matrix bins;

  private final Matrix byEntry;

  private final int segment;
  private final DoubleFFT_1D fft;

  Spectra(Frames signal) {
    segment = Math.min(signal.samples(), (int) (SEGMENT_SECONDS * signal.sfreq())) / 2 * 2;
    hzPerBin = signal.sfreq() / segment;
    fft = new DoubleFFT_1D(segment);
    List<Matrix> segments = segments(signal, segment);
    Matrix covariance = new Matrix(signal.channels(), signal.channels());
    segments.forEach(one -> covariance.add(1.0 / segments.size(), one.transposed().times(one)));
    int count = Math.min(MAX_COMPONENTS, signal.channels());
    basis =
        CommonOps_DDRM.extract(
            Eigen.of(covariance.inDoubles()).vectors(), 0, count, 0, signal.channels());
    List<double[][]> transforms = transforms(signal, segment);
    Matrix[] covariances = new Matrix[segment / 2];
    Arrays.setAll(
        covariances,
        bin -> {
          Matrix parts =
              Matrix.of(
                  2 * segments.size(),
                  count,
                  (r, c) -> bin == 0 ? 0 : transforms.get(r / 2)[c][2 * bin + r % 2]);
          return parts.transposed().times(parts);
        });
    bins =
        Matrix.of(
            covariances.length,
            count * count,
            (bin, entry) -> covariances[bin].get(entry / count, entry % count) / segments.size());
    byEntry = bins.transposed();
  }

  private Spectra(Spectra other, Matrix bins) {
    segment = other.segment;
    fft = other.fft;
    hzPerBin = other.hzPerBin;
    basis = other.basis;
    this.bins = bins;
    byEntry = bins.transposed();
  }

  /**
   * The spectra as they were before a filter with an impulse response, as far as it left any power.
   */
  Spectra before(float[] impulse) {
    DoubleUnaryOperator gain = gain(impulse);
    return new Spectra(
        this,
        bins.scaledRows(
            IntStream.range(0, bins.rows)
                .mapToDouble(bin -> 1 / Math.max(MIN_GAIN, gain.applyAsDouble(bin * hzPerBin)))
                .toArray()));
  }

  /** Each segment's components, as {@link DoubleFFT_1D#realForward} lays their transforms out. */
  List<double[][]> transforms(Frames signal, int length) {
    DoubleFFT_1D fourier = new DoubleFFT_1D(length);
    Matrix toComponents = Matrix.of(basis).transposed();
    List<double[][]> transforms = new ArrayList<>();
    for (Matrix one : segments(signal, length)) {
      Matrix components = one.times(toComponents);
      double[][] lines =
          IntStream.range(0, components()).mapToObj(components::column).toArray(double[][]::new);
      Arrays.stream(lines).forEach(fourier::realForward);
      transforms.add(lines);
    }
    return transforms;
  }

  /** The best segments, under a Hann window of norm 1. */
  private static List<Matrix> segments(Frames signal, int segment) {
    int step = Math.max(segment / 2, signal.samples() / MAX_SEGMENTS);
    int[] all =
        IntStream.iterate(0, at -> at + segment <= signal.samples(), at -> at + step).toArray();
    int[] good =
        Arrays.stream(all).filter(at -> signal.isGood(at + segment / 2, segment)).toArray();
    double[] window = new double[segment];
    Arrays.setAll(
        window,
        t -> Math.pow(Math.sin(Math.PI * (t + 0.5) / segment), 2) / Math.sqrt(0.375 * segment));
    List<Matrix> segments =
        Arrays.stream(good.length > 0 ? good : all)
            .mapToObj(
                at ->
                    Matrix.of(
                            Arrays.copyOfRange(
                                signal.values(),
                                at * signal.channels(),
                                (at + segment) * signal.channels()),
                            signal.channels())
                        .scaledRows(window))
            .toList();
    double usual = Quantiles.median(segments.stream().mapToDouble(one -> one.dot(one)).toArray());
    return segments.stream()
        .map(
            one ->
                usual > 0 && one.dot(one) > usual
                    ? one.scaled(Math.sqrt(usual / one.dot(one)))
                    : one)
        .toList();
  }

  int components() {
    return basis.numRows;
  }

  /** The power at each frequency, summed over the components. */
  double[] power() {
    return weighted(CommonOps_DDRM.identity(components()));
  }

  /** The power at each frequency of a weighted sum of the components. */
  double[] power(DMatrixRMaj weights) {
    return weighted(CommonOps_DDRM.multTransB(weights, weights, null));
  }

  private double[] weighted(DMatrixRMaj entries) {
    return Matrix.of(DMatrixRMaj.wrap(1, bins.columns, entries.data))
        .times(byEntry)
        .inDoubles()
        .data;
  }

  /** The components' covariance after a filter with some gain of power at each frequency in Hz. */
  DMatrixRMaj covariance(DoubleUnaryOperator gain) {
    Matrix gains =
        Matrix.of(1, bins.rows, (row, bin) -> gain.applyAsDouble(bin * hzPerBin) / bins.rows);
    return DMatrixRMaj.wrap(components(), components(), gains.times(bins).inDoubles().data);
  }

  /** The covariance of the components' correlations with a waveform. */
  DMatrixRMaj covariance(float[] waveform) {
    return covariance(gain(waveform));
  }

  /** The power of a waveform at the frequency of each bin. */
  private DoubleUnaryOperator gain(float[] waveform) {
    double[] line = transform(waveform);
    return hz -> {
      int at = 2 * (int) Math.round(hz / hzPerBin);
      return line[at] * line[at] + line[at + 1] * line[at + 1];
    };
  }

  /**
   * A waveform, weakened at each frequency by as much as a weighted sum of the components has more
   * power there than it usually has.
   */
  float[] withoutRhythms(float[] waveform, DMatrixRMaj weights) {
    double[] power = power(weights);

    double[] smoothed = new double[power.length];
    for (int bin = 0; bin < power.length; bin++) {
      for (int near = bin - SMOOTHING_BINS; near <= bin + SMOOTHING_BINS; near++) {
        smoothed[bin] += power[Math.max(0, Math.min(power.length - 1, near))];
      }
    }
    double usual = Quantiles.median(Arrays.copyOf(smoothed, Math.max(1, smoothed.length / 2)));
    double[] line = transform(waveform);
    Arrays.setAll(
        line,
        i ->
            (i >> 1) * hzPerBin >= RhythmSearch.LOWEST_HZ && smoothed[i / 2] > usual
                ? line[i] * usual / smoothed[i / 2]
                : line[i]);
    fft.realInverse(line, true);
    return Lines.of(waveform.length, t -> line[t % segment]);
  }

  private double[] transform(float[] waveform) {
    double[] line = new double[segment];
    for (int t = 0; t < waveform.length; t++) {
      line[t % segment] += waveform[t];
    }
    fft.realForward(line);
    return line;
  }

  DMatrixRMaj toComponents(float[] pattern) {
    DMatrixRMaj column = new DMatrixRMaj(pattern.length, 1);
    Arrays.setAll(column.data, c -> pattern[c]);
    return CommonOps_DDRM.mult(basis, column, null);
  }

  float[] toChannels(DMatrixRMaj weights) {
    DMatrixRMaj column = CommonOps_DDRM.multTransA(basis, weights, null);
    return Lines.of(column.numRows, column::get);
  }
}
