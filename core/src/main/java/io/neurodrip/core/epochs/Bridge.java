package io.neurodrip.core.epochs;

import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.simd.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/**
 * Takes a stimulus artifact out of raw samples, before any filter can spread it.
 *
 * <p>The gap that holds the pulse is replaced by a straight line, with the mains hum carried
 * across: a plain line would cut a notch into the hum, which is a pulse too. After the gap there
 * may be a tail, as the amplifier recovers. Decaying exponentials are fitted to each trial there,
 * and taken out.
 */
final class Bridge {
  /** The hum and the level are fitted to this much signal on either side. */
  static final double CONTEXT_SECONDS = 0.06;

  private static final double DECAY_RATIO = 1.7;

  /** The gap, in samples from the first one at or after the stimulus, both included. */
  final int first;

  final int last;

  /** The samples after the gap in which a tail is fitted; 0 for none. */
  final int tail;

  private final double sfreq;
  private final int context;

  /** A row per sample of the gap, over the samples of the context before and after it. */
  private final Matrix filling;

  /** The tail's shapes as columns, and their amounts from the samples around the gap. */
  private final Matrix shapes;

  private final Matrix amounts;

  Bridge(int first, int last, int tail, double sfreq) {
    this.first = first;
    this.last = last;
    this.sfreq = sfreq;
    context = (int) Math.max(2, CONTEXT_SECONDS * sfreq);
    this.tail = tail;
    filling = filling();
    // Sums of exponentials this close make all those in between. Each ends at zero.
    double[] decays =
        DoubleStream.iterate(
                tail, decay -> decay >= Math.max(1, 5e-4 * sfreq), decay -> decay / DECAY_RATIO)
            .toArray();
    DMatrixRMaj exponentials = new DMatrixRMaj(tail, decays.length);
    for (int t = 0; t < tail; t++) {
      for (int k = 0; k < decays.length; k++) {
        exponentials.set(t, k, Math.exp(-t / decays[k]) - Math.exp(-tail / decays[k]));
      }
    }
    shapes = tail == 0 ? new Matrix(0, 1) : Matrix.of(orthonormal(exponentials));
    List<IntToDoubleFunction> all = new ArrayList<>();
    IntStream.range(0, shapes.columns)
        .forEach(k -> all.add(t -> t < gap() ? 0 : shapes.get(t - gap(), k)));
    all.add(t -> Math.min(0, (double) t / context));
    all.addAll(levelAndHum());
    amounts = tail == 0 ? shapes : fit(all, tail).rows(0, shapes.columns);
  }

  private static DMatrixRMaj orthonormal(DMatrixRMaj columns) {
    QRDecomposition<DMatrixRMaj> factors =
        DecompositionFactory_DDRM.qr(columns.numRows, columns.numCols);
    factors.decompose(columns);
    return factors.getQ(null, true);
  }

  private int gap() {
    return last - first + 1;
  }

  /** Functions of the samples since the gap's start. */
  private List<IntToDoubleFunction> levelAndHum() {
    List<IntToDoubleFunction> parts = new ArrayList<>(List.of(t -> 1));
    for (double hz : Mains.BOTH.frequencies()) {
      if (2.05 * hz < sfreq) {
        parts.add(t -> Math.cos(2 * Math.PI * hz * t / sfreq));
        parts.add(t -> Math.sin(2 * Math.PI * hz * t / sfreq));
      }
    }
    return parts;
  }

  /** Some parts as columns, over the context before the gap and so many samples after it. */
  private Matrix around(List<IntToDoubleFunction> parts, int after) {
    return Matrix.of(
        context + after,
        parts.size(),
        (t, k) -> parts.get(k).applyAsDouble(t < context ? t - context : t - context + gap()));
  }

  /** What gives the least-squares amounts of those parts. */
  private Matrix fit(List<IntToDoubleFunction> parts, int after) {
    DMatrixRMaj inverse = new DMatrixRMaj(parts.size(), context + after);
    CommonOps_DDRM.pinv(around(parts, after).inDoubles(), inverse);
    return Matrix.of(inverse);
  }

  private Matrix filling() {
    List<IntToDoubleFunction> parts = levelAndHum();
    parts.add(t -> (double) t / context);
    Matrix.Entries straight =
        (t, from) -> {
          double share = (t + 1.0) / (gap() + 1);
          return from == context - 1 ? 1 - share : from == context ? share : 0;
        };
    Matrix line = Matrix.of(gap(), 2 * context, straight);
    // What the line misses of each part is added back, in the amount that the context holds.
    return Matrix.of(gap(), parts.size(), (t, k) -> parts.get(k).applyAsDouble(t))
        .add(-1, line.times(around(parts, context)))
        .times(fit(parts, context))
        .add(1, line);
  }

  /** The bridge over a span that the user has given. */
  static Bridge over(Span blank, double sfreq) {
    return new Bridge(
        (int) Math.floor(blank.from() * sfreq) - 1, (int) Math.ceil(blank.to() * sfreq), 0, sfreq);
  }

  /** The first sample that it reads, given the first at or after its stimulus. */
  long start(long stimulus) {
    return stimulus + first - context;
  }

  /** The samples that one bridge reads. */
  int extent() {
    return context + gap() + Math.max(context, tail);
  }

  /** Mends some samples around a stimulus, if all that it reads lies within them. */
  void lay(float[] values, int channels, long stimulus) {
    long start = start(stimulus);
    if (start < 0 || (start + extent()) * channels > values.length) {
      return;
    }
    int from = (int) start * channels;
    int gapAt = from + context * channels;
    int tailAt = gapAt + gap() * channels;
    // Taken from the first sample, as a large offset would cost the floats their digits.
    Matrix.Entries around =
        (t, c) ->
            values[(t < context ? from + t * channels : tailAt + (t - context) * channels) + c]
                - values[from + c];
    Matrix fitted =
        tail == 0
            ? new Matrix(0, channels)
            : shapes.times(amounts.times(Matrix.of(context + tail, channels, around)));
    Matrix.Entries withoutTail =
        (t, c) ->
            around.at(t, c) - (t >= context && t - context < tail ? fitted.get(t - context, c) : 0);
    Matrix filled = filling.times(Matrix.of(2 * context, channels, withoutTail));
    for (int c = 0; c < channels; c++) {
      for (int t = 0; t < gap(); t++) {
        values[gapAt + t * channels + c] = (float) (filled.get(t, c) + values[from + c]);
      }
      for (int t = 0; t < tail; t++) {
        values[tailAt + t * channels + c] -= (float) fitted.get(t, c);
      }
    }
  }
}
