package io.neurodrip.core.experiment;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.simd.Matrix;
import java.util.List;
import java.util.Optional;

/**
 * A span after a stimulus in which the power of rhythms is measured, and a span as long that ends
 * at the stimulus.
 */
final class PowerSpan {
  /** The mu or alpha rhythm, and the beta rhythm. */
  private static final List<Band> BANDS = List.of(new Band(8, 13), new Band(13, 30));

  /** That of a sustained task, and that of a brief stimulus. */
  private static final List<Span> SPANS = List.of(new Span(0.5, 3.5), new Span(0.25, 1));

  static final double LONGEST_BEFORE = 3;
  static final double LATEST_END = 3.5;

  /** This share of a span is tapered at each end. */
  private static final double TAPER = 0.15;

  final Span span;
  final List<Band> bands;
  private final CoarseTape tape;
  private final int frames;
  final TimeFrequency.Windows windows;

  /** For each band, its tapered sines and cosines as rows. */
  private final List<Matrix> waves;

  private PowerSpan(Span span, CoarseTape tape) {
    this.span = span;
    this.tape = tape;
    frames = (int) (seconds() * tape.rate);
    bands =
        BANDS.stream()
            .filter(band -> band.low() + 4 < tape.rate / 2)
            .map(band -> new Band(band.low(), Math.min(band.high(), Math.floor(tape.rate / 2 - 1))))
            .toList();
    waves = bands.stream().map(this::waves).toList();
    windows = TimeFrequency.Windows.of(this, tape.rate);
  }

  static List<PowerSpan> all(CoarseTape tape) {
    return SPANS.stream().map(span -> new PowerSpan(span, tape)).toList();
  }

  private Matrix waves(Band band) {
    int first = (int) Math.ceil(band.low() * frames / tape.rate);
    int end = (int) Math.max(first + 1, Math.ceil(band.high() * frames / tape.rate));
    return Matrix.of(
        2 * (end - first),
        frames,
        (row, t) -> {
          int cycles = first + row / 2;
          double edge = Math.min(1, Math.min(t + 0.5, frames - t - 0.5) / (TAPER * frames));
          return Math.pow(Math.sin(Math.PI / 2 * edge), 2)
              * Math.cos(2 * Math.PI * cycles * t / frames + row % 2 * Math.PI / 2)
              / frames;
        });
  }

  double seconds() {
    return span.to() - span.from();
  }

  /** The span after a stimulus. */
  Optional<CoarseTape.Stretch> after(double onset) {
    return tape.cut(onset + span.from(), frames);
  }

  /** All from the start of the span before a stimulus to the end of that after it. */
  Optional<CoarseTape.Stretch> whole(double onset) {
    return tape.cut(onset - seconds(), (int) ((seconds() + span.to()) * tape.rate));
  }

  /** The span before the stimulus, in such a whole. */
  Matrix before(Matrix whole) {
    return whole.rows(0, frames);
  }

  Matrix during(Matrix whole) {
    return whole.rows(whole.rows - frames, frames);
  }

  /** The covariance over channels of a stretch's Fourier coefficients in a band. */
  Matrix covariance(Matrix stretch, int band) {
    Matrix coefficients = waves.get(band).times(stretch);
    return coefficients.transposed().times(coefficients);
  }
}
