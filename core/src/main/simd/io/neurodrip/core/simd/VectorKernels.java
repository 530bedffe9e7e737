package io.neurodrip.core.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API.
 *
 * <p>Rows go five or seven at a time: that keeps enough sums in flight to hide the latency of a
 * multiply-add, and a last tile that would be short overlaps the one before it.
 */
final class VectorKernels implements Kernels, ChannelKernels.Source {
  static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  static final VectorSpecies<Double> DOUBLES = FLOATS.withLanes(double.class);
  static final int LANES = FLOATS.length();
  private static final int TILE = 5;

  /** With an eighth row, sums would spill from the 16 registers of AVX2 into memory. */
  private static final int TALL_TILE = 7;

  private final ChannelKernels acrossChannels = new VectorChannelKernels();

  VectorKernels() {
    // In each of these cases the Vector API is emulated, far slower than plain loops.
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    if (LANES < 4 || !vm.getVMOption("UseFMA").getValue().equals("true")) {
      throw new UnsupportedOperationException("this CPU has no vector multiply-add");
    }
    if (!vm.getVMOption("TieredStopAtLevel").getValue().equals("4")) {
      throw new UnsupportedOperationException("the optimising compiler is switched off");
    }
  }

  @Override
  public String description() {
    return "SIMD (" + FLOATS.vectorBitSize() + "-bit Vector API)";
  }

  @Override
  public ChannelKernels channelKernels() {
    return acrossChannels;
  }

  @Override
  public int width(int columns) {
    return (columns + LANES - 1) / LANES * LANES;
  }

  @Override
  public boolean isSimd() {
    return true;
  }

  @Override
  public void multiply(
      float[] a,
      int aAt,
      int aStride,
      int rows,
      int inner,
      float[] b,
      int bAt,
      int width,
      float[] out,
      int outAt) {

    if (rows < TILE) {
      for (int r = 0; r < rows; r++) {
        int c = 0;
        for (; c + 4 * LANES <= width; c += 4 * LANES) {
          multiplyWide(a, aAt + r * aStride, inner, b, bAt + c, width, out, outAt + r * width + c);
        }
        for (; c < width; c += LANES) {
          multiplyRow(a, aAt + r * aStride, inner, b, bAt + c, width, out, outAt + r * width + c);
        }
      }
      return;
    }
    for (int c = 0; c < width; c += 2 * LANES) {
      for (int next = 0; next < rows; next += TILE) {
        int r = Math.min(next, rows - TILE);
        if (c + LANES < width) {
          multiplyTiles(
              a, aAt + r * aStride, aStride, inner, b, bAt + c, width, out, outAt + r * width + c);
        } else {
          multiplyTile(
              a, aAt + r * aStride, aStride, inner, b, bAt + c, width, out, outAt + r * width + c);
        }
      }
    }
  }

  /** Two tiles side by side share their factors, and fill the registers of AVX2. */
  private static void multiplyTiles(
      float[] a,
      int aAt,
      int aStride,
      int inner,
      float[] b,
      int bAt,
      int width,
      float[] out,
      int outAt) {
    FloatVector s0 = FloatVector.zero(FLOATS);
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    FloatVector s4 = s0;
    FloatVector t0 = s0;
    FloatVector t1 = s0;
    FloatVector t2 = s0;
    FloatVector t3 = s0;
    FloatVector t4 = s0;

    for (int i = 0, at = bAt; i < inner; i++, at += width) {
      FloatVector left = load(b, at);
      FloatVector right = load(b, at + LANES);
      FloatVector factor = FloatVector.broadcast(FLOATS, a[aAt + i]);
      s0 = left.fma(factor, s0);
      t0 = right.fma(factor, t0);
      factor = FloatVector.broadcast(FLOATS, a[aAt + aStride + i]);
      s1 = left.fma(factor, s1);
      t1 = right.fma(factor, t1);
      factor = FloatVector.broadcast(FLOATS, a[aAt + 2 * aStride + i]);
      s2 = left.fma(factor, s2);
      t2 = right.fma(factor, t2);
      factor = FloatVector.broadcast(FLOATS, a[aAt + 3 * aStride + i]);
      s3 = left.fma(factor, s3);
      t3 = right.fma(factor, t3);
      factor = FloatVector.broadcast(FLOATS, a[aAt + 4 * aStride + i]);
      s4 = left.fma(factor, s4);
      t4 = right.fma(factor, t4);
    }
    s0.intoArray(out, outAt);
    t0.intoArray(out, outAt + LANES);
    s1.intoArray(out, outAt + width);
    t1.intoArray(out, outAt + width + LANES);
    s2.intoArray(out, outAt + 2 * width);
    t2.intoArray(out, outAt + 2 * width + LANES);
    s3.intoArray(out, outAt + 3 * width);
    t3.intoArray(out, outAt + 3 * width + LANES);
    s4.intoArray(out, outAt + 4 * width);
    t4.intoArray(out, outAt + 4 * width + LANES);
  }

  private static void multiplyTile(
      float[] a,
      int aAt,
      int aStride,
      int inner,
      float[] b,
      int bAt,
      int width,
      float[] out,
      int outAt) {
    FloatVector s0 = FloatVector.zero(FLOATS);
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    FloatVector s4 = s0;
    for (int i = 0; i < inner; i++) {
      FloatVector row = load(b, bAt + i * width);
      s0 = row.fma(FloatVector.broadcast(FLOATS, a[aAt + i]), s0);
      s1 = row.fma(FloatVector.broadcast(FLOATS, a[aAt + aStride + i]), s1);
      s2 = row.fma(FloatVector.broadcast(FLOATS, a[aAt + 2 * aStride + i]), s2);
      s3 = row.fma(FloatVector.broadcast(FLOATS, a[aAt + 3 * aStride + i]), s3);
      s4 = row.fma(FloatVector.broadcast(FLOATS, a[aAt + 4 * aStride + i]), s4);
    }
    s0.intoArray(out, outAt);
    s1.intoArray(out, outAt + width);
    s2.intoArray(out, outAt + 2 * width);
    s3.intoArray(out, outAt + 3 * width);
    s4.intoArray(out, outAt + 4 * width);
  }

  /** A lone row, as the resampler has, keeps sums in flight across its columns. */
  private static void multiplyWide(
      float[] a, int aAt, int inner, float[] b, int bAt, int width, float[] out, int outAt) {
    FloatVector s0 = FloatVector.zero(FLOATS);
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    for (int i = 0; i < inner; i++) {
      FloatVector factor = FloatVector.broadcast(FLOATS, a[aAt + i]);
      s0 = load(b, bAt + i * width).fma(factor, s0);
      s1 = load(b, bAt + i * width + LANES).fma(factor, s1);
      s2 = load(b, bAt + i * width + 2 * LANES).fma(factor, s2);
      s3 = load(b, bAt + i * width + 3 * LANES).fma(factor, s3);
    }
    s0.intoArray(out, outAt);
    s1.intoArray(out, outAt + LANES);
    s2.intoArray(out, outAt + 2 * LANES);
    s3.intoArray(out, outAt + 3 * LANES);
  }

  private static void multiplyRow(
      float[] a, int aAt, int inner, float[] b, int bAt, int width, float[] out, int outAt) {
    FloatVector even = FloatVector.zero(FLOATS);
    FloatVector odd = even;
    int i = 0;
    for (; i + 1 < inner; i += 2) {
      even = load(b, bAt + i * width).fma(FloatVector.broadcast(FLOATS, a[aAt + i]), even);
      odd = load(b, bAt + (i + 1) * width).fma(FloatVector.broadcast(FLOATS, a[aAt + i + 1]), odd);
    }
    even.add(odd).intoArray(out, outAt);
    for (int c = 0; i < inner && c < LANES; c++) {
      out[outAt + c] += a[aAt + i] * b[bAt + i * width + c];
    }
  }

  @Override
  public void correlateColumns(
      float[] series, int rows, float[] taps, int tapCount, int width, float[] out) {
    for (int c = 0; c < width; c += LANES) {
      if (rows < TALL_TILE) {
        for (int r = 0; r < rows; r++) {
          correlateRow(series, r * width + c, taps, c, tapCount, width, out);
        }
      } else {
        for (int r = 0; r < rows; r += TALL_TILE) {
          correlateTile(
              series, Math.min(r, rows - TALL_TILE) * width + c, taps, c, tapCount, width, out);
        }
      }
    }
  }

  /** Each row of the series serves every sum, so it is loaded once and handed down. */
  private static void correlateTile(
      float[] series, int at, float[] taps, int column, int tapCount, int width, float[] out) {
    FloatVector s0 = FloatVector.zero(FLOATS);
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    FloatVector s4 = s0;
    FloatVector s5 = s0;
    FloatVector s6 = s0;
    FloatVector x0 = load(series, at);
    FloatVector x1 = load(series, at + width);
    FloatVector x2 = load(series, at + 2 * width);
    FloatVector x3 = load(series, at + 3 * width);
    FloatVector x4 = load(series, at + 4 * width);
    FloatVector x5 = load(series, at + 5 * width);

    for (int i = 0, tapAt = column, rowAt = at + 6 * width; i < tapCount; i++) {
      FloatVector tap = load(taps, tapAt);
      FloatVector x6 = load(series, rowAt);
      tapAt += width;
      rowAt += width;
      s0 = x0.fma(tap, s0);
      s1 = x1.fma(tap, s1);
      s2 = x2.fma(tap, s2);
      s3 = x3.fma(tap, s3);
      s4 = x4.fma(tap, s4);
      s5 = x5.fma(tap, s5);
      s6 = x6.fma(tap, s6);
      x0 = x1;
      x1 = x2;
      x2 = x3;
      x3 = x4;
      x4 = x5;
      x5 = x6;
    }
    s0.intoArray(out, at);
    s1.intoArray(out, at + width);
    s2.intoArray(out, at + 2 * width);
    s3.intoArray(out, at + 3 * width);
    s4.intoArray(out, at + 4 * width);
    s5.intoArray(out, at + 5 * width);
    s6.intoArray(out, at + 6 * width);
  }

  private static void correlateRow(
      float[] series, int at, float[] taps, int column, int tapCount, int width, float[] out) {
    FloatVector sum = FloatVector.zero(FLOATS);
    for (int i = 0; i < tapCount; i++) {
      sum = load(series, at + i * width).fma(load(taps, column + i * width), sum);
    }
    sum.intoArray(out, at);
  }

  @Override
  public void addScaled(float factor, float[] x, int xAt, float[] y, int yAt, int length) {
    FloatVector scale = FloatVector.broadcast(FLOATS, factor);
    int i = 0;
    for (int bound = FLOATS.loopBound(length); i < bound; i += LANES) {
      load(x, xAt + i).fma(scale, load(y, yAt + i)).intoArray(y, yAt + i);
    }
    for (; i < length; i++) {
      y[yAt + i] = Math.fma(x[xAt + i], factor, y[yAt + i]);
    }
  }

  @Override
  public void addTerms(Terms terms, float[] y, int yAt, int length) {
    int bound = FLOATS.loopBound(length);
    addWhole(terms, y, yAt, bound);
    for (int t = 0; t < Terms.COUNT; t++) {
      for (int i = bound; i < length; i++) {
        y[yAt + i] = Math.fma(terms.sources[t][terms.starts[t] + i], terms.factors[t], y[yAt + i]);
      }
    }
  }

  private static void addWhole(Terms terms, float[] y, int yAt, int length) {
    FloatVector f0 = FloatVector.broadcast(FLOATS, terms.factors[0]);
    FloatVector f1 = FloatVector.broadcast(FLOATS, terms.factors[1]);
    FloatVector f2 = FloatVector.broadcast(FLOATS, terms.factors[2]);
    FloatVector f3 = FloatVector.broadcast(FLOATS, terms.factors[3]);
    float[] x0 = terms.sources[0];
    float[] x1 = terms.sources[1];
    float[] x2 = terms.sources[2];
    float[] x3 = terms.sources[3];
    int at0 = terms.starts[0];
    int at1 = terms.starts[1];
    int at2 = terms.starts[2];
    int at3 = terms.starts[3];
    for (int i = 0; i < length; i += LANES) {
      FloatVector sum = load(x0, at0 + i).fma(f0, load(y, yAt + i));
      sum = load(x1, at1 + i).fma(f1, sum);
      sum = load(x2, at2 + i).fma(f2, sum);
      load(x3, at3 + i).fma(f3, sum).intoArray(y, yAt + i);
    }
  }

  @Override
  public void multiplySquare(double[] x, double[] matrix, int stride, int size, double[] out) {
    for (int left = 0; left < size; left += 2 * DOUBLES.length()) {
      int right = Math.min(left + DOUBLES.length(), size - DOUBLES.length());
      DoubleVector s0 = DoubleVector.zero(DOUBLES);
      DoubleVector s1 = s0;
      DoubleVector t0 = s0;
      DoubleVector t1 = s0;
      for (int r = 0, at = 0; r < size; r += 2, at += 2 * stride) {
        DoubleVector even = broadcast(x[r]);
        DoubleVector odd = broadcast(x[r + 1]);
        s0 = load(matrix, at + left).fma(even, s0);
        t0 = load(matrix, at + right).fma(even, t0);
        s1 = load(matrix, at + stride + left).fma(odd, s1);
        t1 = load(matrix, at + stride + right).fma(odd, t1);
      }
      s0.add(s1).intoArray(out, left);
      t0.add(t1).intoArray(out, right);
    }
  }

  @Override
  public void addOuter(double factor, double[] x, double[] matrix, int stride, int size) {
    for (int r = 0; r < size; r += 4) {
      DoubleVector f0 = broadcast(factor * x[r]);
      DoubleVector f1 = broadcast(factor * x[r + 1]);
      DoubleVector f2 = broadcast(factor * x[r + 2]);
      DoubleVector f3 = broadcast(factor * x[r + 3]);
      for (int c = 0; c < size; c += DOUBLES.length()) {
        DoubleVector part = load(x, c);
        int at = r * stride + c;
        part.fma(f0, load(matrix, at)).intoArray(matrix, at);
        part.fma(f1, load(matrix, at + stride)).intoArray(matrix, at + stride);
        part.fma(f2, load(matrix, at + 2 * stride)).intoArray(matrix, at + 2 * stride);
        part.fma(f3, load(matrix, at + 3 * stride)).intoArray(matrix, at + 3 * stride);
      }
    }
  }

  @Override
  public void columnMaxima(float[] values, int at, int stride, int rows, float[] out) {
    for (int left = 0; left < out.length; left += 2 * LANES) {
      int right = Math.min(left + LANES, out.length - LANES);
      // Positive floats are in the order of their bits, and Java's own maximum of floats is slow.
      IntVector ofLeft = FloatVector.zero(FLOATS).reinterpretAsInts();
      IntVector ofRight = ofLeft;
      for (int r = 0; r < rows; r++) {
        ofLeft = ofLeft.max(load(values, at + r * stride + left).reinterpretAsInts());
        ofRight = ofRight.max(load(values, at + r * stride + right).reinterpretAsInts());
      }
      ofLeft.reinterpretAsFloats().intoArray(out, left);
      ofRight.reinterpretAsFloats().intoArray(out, right);
    }
  }

  @Override
  public void screen(float[] values, Screen screen, float[] odd) {
    for (int c = 0; c < values.length; c += LANES) {
      FloatVector value = load(values, c);
      FloatVector previous = load(screen.previous(), c);
      FloatVector last = load(screen.lastJump(), c);
      FloatVector jump = value.sub(previous).abs();

      VectorMask<Float> ordinary =
          jump.compare(VectorOperators.GE, load(screen.leastJump(), c))
              .and(jump.compare(VectorOperators.LE, load(screen.mostJump(), c)))
              .and(value.compare(VectorOperators.GE, load(screen.low(), c)))
              .and(value.compare(VectorOperators.LE, load(screen.high(), c)));
      previous.blend(value, ordinary).intoArray(screen.previous(), c);
      load(screen.approach(), c).blend(last, ordinary).intoArray(screen.approach(), c);
      last.blend(jump, ordinary).intoArray(screen.lastJump(), c);
      FloatVector.broadcast(FLOATS, 1f).blend(FloatVector.zero(FLOATS), ordinary).intoArray(odd, c);
    }
  }

  static FloatVector load(float[] values, int at) {
    return FloatVector.fromArray(FLOATS, values, at);
  }

  static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(DOUBLES, values, at);
  }

  static DoubleVector broadcast(double value) {
    return DoubleVector.broadcast(DOUBLES, value);
  }
}
