package io.neurodrip.core.conditioning;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.simd.ChannelKernels;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import org.apiguardian.api.API;
import uk.me.berndporr.iirj.Biquad;
import uk.me.berndporr.iirj.Butterworth;

/**
 * A second-order Butterworth band-pass and the mains notches, on every channel.
 *
 * <p>They run after resampling, so a dictionary meets the same filter whatever the amplifier's
 * rate.
 */
public final class Filters {
  private static final int ORDER = 2;
  private static final double NOTCH_WIDTH_HZ = 2;
  private static final int HARMONICS = 4;

  /** A decaying state is cut to zero under this, before slow subnormal numbers appear. */
  private static final double NEGLIGIBLE = 1e-34;

  private static final int FLUSH_PERIOD = 64;
  private static final int MAX_ROWS = 16;

  /** A section that changes nothing. */
  private static final double[] PASS = {1, 0, 0, 0, 0};

  /** Per section: b0, b1, b2, a1, a2. */
  private final double[][] sections;

  private final int channels;
  private final double[][] memory;
  private double[] work = {};
  private int sinceFlush;

  public Filters(double sfreq, Band band, Mains mains, int channels) {
    this(design(sfreq, band, mains), channels);
  }

  /** The same filters, followed by one that flattens the background. */
  @API(status = API.Status.INTERNAL)
  public Filters then(Flattening flattening) {
    List<double[]> all = new ArrayList<>(List.of(sections));
    for (int s = 0; s < flattening.zeros().length; s++) {
      double gain = s == 0 ? flattening.gain() : 1;
      all.add(new double[] {gain, -gain * flattening.zeros()[s], 0, -flattening.poles()[s], 0});
    }
    return new Filters(all.toArray(double[][]::new), channels);
  }

  /** What these filters make of a single sample of 1 at the middle of so many. */
  @API(status = API.Status.INTERNAL)
  public float[] impulseResponse(int length) {
    float[] line = new float[length];
    line[length / 2] = 1;
    new Filters(sections, 1).apply(line, 1, length);
    return line;
  }

  private Filters(double[][] sections, int channels) {
    this.sections = sections;
    this.channels = channels;
    memory = new double[2 * sections.length][Kernels.padded(channels)];
  }

  private static double[][] design(double sfreq, Band band, Mains mains) {
    double nyquist = sfreq / 2;
    if (band.low() >= 0.9 * nyquist) {
      throw new BadInputException(
          "the band starts at %s Hz, too high for a rate of %s Hz"
              .formatted(BadInputException.plain(band.low()), BadInputException.plain(sfreq)));
    }
    List<double[]> sections = new ArrayList<>();
    boolean lowPass = band.high() < 0.99 * nyquist;
    if (band.low() > 0 && lowPass) {
      double centre = (band.low() + band.high()) / 2;
      add(sections, filter -> filter.bandPass(ORDER, sfreq, centre, band.high() - band.low()));
    } else if (band.low() > 0) {
      add(sections, filter -> filter.highPass(ORDER, sfreq, band.low()));
    } else if (lowPass) {
      add(sections, filter -> filter.lowPass(ORDER, sfreq, band.high()));
    }
    for (double base : mains.frequencies()) {
      for (int harmonic = 1; harmonic <= HARMONICS; harmonic++) {
        double centre = base * harmonic;
        if (centre + NOTCH_WIDTH_HZ < nyquist && (harmonic == 1 || centre < 2 * band.high())) {
          sections.add(notch(centre / sfreq, NOTCH_WIDTH_HZ / sfreq));
        }
      }
    }
    return sections.toArray(double[][]::new);
  }

  /** Unlike a band-stop designed from its edges, this has its zero exactly at the centre. */
  private static double[] notch(double centre, double width) {
    double gain = 1 / (1 + Math.tan(Math.PI * width));
    double cosine = -2 * Math.cos(2 * Math.PI * centre) * gain;
    return new double[] {gain, cosine, gain, cosine, 2 * gain - 1};
  }

  private static void add(List<double[]> sections, Consumer<Butterworth> design) {
    Butterworth filter = new Butterworth();
    design.accept(filter);
    for (int i = 0; i < filter.getNumBiquads(); i++) {
      Biquad one = filter.getBiquad(i);
      double[] raw = {one.getB0(), one.getB1(), one.getB2(), one.getA1(), one.getA2()};
      sections.add(Arrays.stream(raw).map(coefficient -> coefficient / one.getA0()).toArray());
    }
  }

  /** Filters one sample of every channel, in place. */
  public void apply(float[] frame) {
    apply(frame, channels, 1);
  }

  /** Filters some frames that start {@code stride} values apart, in place. */
  public void apply(float[] frames, int stride, int rows) {
    for (int row = 0; row < rows && sections.length > 0; ) {
      int count = Math.min(Math.min(rows - row, MAX_ROWS), FLUSH_PERIOD - sinceFlush);
      filter(frames, row * stride, stride, count);
      row += count;
      sinceFlush += count;
      if (sinceFlush == FLUSH_PERIOD) {
        sinceFlush = 0;
        for (double[] values : memory) {
          for (int c = 0; c < values.length; c++) {
            values[c] = Math.abs(values[c]) < NEGLIGIBLE ? 0 : values[c];
          }
        }
      }
    }
  }

  private void filter(float[] frames, int at, int stride, int rows) {
    int width = Kernels.padded(channels);
    work = work.length < rows * width ? new double[rows * width] : work;
    for (int row = 0; row < rows; row++) {
      for (int c = 0; c < channels; c++) {
        work[row * width + c] = frames[at + row * stride + c];
      }
    }
    for (int s = 0; s < sections.length; s++) {
      ChannelKernels.best().filter(sections[s], memory[2 * s], memory[2 * s + 1], work, rows);
    }
    for (int row = 0; row < rows; row++) {
      for (int c = 0; c < channels; c++) {
        frames[at + row * stride + c] = (float) work[row * width + c];
      }
    }
  }

  /**
   * Filters a part of one line forwards and then back, in place, which shifts nothing in time. It
   * leaves this filter's state alone.
   *
   * @param removesLevel whether there is a high-pass
   */
  public void applyBothWays(double[] line, int from, int to, boolean removesLevel) {
    for (int step = 1; step >= -1; step -= 2) {
      int start = step > 0 ? from : to - 1;
      // A level that the line starts at would ring as a step.
      double level = line[start];
      for (int t = from; t < to; t++) {
        line[t] -= level;
      }
      for (int s = 0; s < sections.length; s += 2) {
        double[] second = s + 1 < sections.length ? sections[s + 1] : PASS;
        applyPair(sections[s], second, line, start, to - from, step);
      }
      for (int t = from; t < to && !removesLevel; t++) {
        line[t] += level;
      }
    }
  }

  /** Two sections overlap in the CPU, and their memory fits its registers. */
  private static void applyPair(
      double[] first, double[] second, double[] line, int start, int count, int step) {
    double near = 0;
    double far = 0;
    double secondNear = 0;
    double secondFar = 0;
    for (int i = 0, t = start; i < count; i++, t += step) {
      double in = line[t];
      double between = first[0] * in + near;
      near = first[1] * in + far - first[3] * between;
      far = first[2] * in - first[4] * between;
      double out = second[0] * between + secondNear;
      secondNear = second[1] * between + secondFar - second[3] * out;
      secondFar = second[2] * between - second[4] * out;
      line[t] = out;
    }
  }

  /**
   * The samples by which these filters make a waveform late, or early when negative.
   *
   * <p>A causal filter has no single delay: a high-pass moves slow waves forward, a low-pass moves
   * all back. This is where the filtered waveform best matches the original, which is the peak of
   * its filtered autocorrelation.
   */
  public double delayOf(IntToDoubleFunction autocorrelation, int length) {
    if (sections.length == 0) {
      return 0;
    }
    Filters fresh = new Filters(sections, 1);
    float[] match = new float[2 * length + 1];
    float[] frame = new float[1];
    for (int i = 0; i < match.length; i++) {
      frame[0] = (float) autocorrelation.applyAsDouble(i - length);
      fresh.apply(frame);
      match[i] = frame[0];
    }
    int best = length;
    for (int i = 1; i < match.length - 1; i++) {
      best = match[i] > match[best] ? i : best;
    }
    double curvature = match[best - 1] - 2.0 * match[best] + match[best + 1];
    double between = curvature < 0 ? (match[best - 1] - match[best + 1]) / (2 * curvature) : 0;
    return best - length + Math.max(-1, Math.min(1, between));
  }

  public void transfer(StateTransfer state) {
    Arrays.stream(memory).forEach(values -> state.fill(values, channels));
    sinceFlush = state.integer(sinceFlush);
  }
}
