package io.neurodrip.core.events;

import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Passes a flattened signal through each template's spatial and matched filter, and reports where
 * one stands out. Steps are counted from sample 0, so the peaks depend on the samples alone.
 */
@API(status = API.Status.INTERNAL)
public final class Scanner {
  private static final int STEP = 8;

  /**
   * What a peak must exceed.
   *
   * @param falseRate the peaks a minute that Gaussian noise may give each template
   */
  public record Limits(double falseRate, double leastSize) {}

  final Consumer<Peak> out;
  private final Kernels kernels = Kernels.best();
  private final int channels;
  private final int length;
  private final int width;
  private final List<Track> tracks;
  private final float[] filters;
  private final float[] waveforms;
  private final float[] quadratures;
  private final boolean hasRhythms;
  private final float[] frames;

  /** Each template's filtered signal: the last length − 1 rows, then room for a step. */
  private final float[] window;

  private final float[] inPhase;
  private final float[] quadrature;
  private int waiting;
  private long next;

  /** Steps whose window reaches back before this sample say nothing of the background. */
  private long usableFrom;

  /** Starts at a sample, with zeros before it. */
  public Scanner(
      List<Template> templates, Limits limits, double sfreq, long start, Consumer<Peak> out) {
    this.out = out;
    channels = templates.get(0).pattern().length;
    length = templates.stream().mapToInt(one -> one.waveform().length).max().orElseThrow();
    width = Kernels.padded(templates.size());
    tracks =
        IntStream.range(0, templates.size())
            .mapToObj(k -> new Track(k, templates.get(k), limits, sfreq))
            .toList();
    filters = sideBySide(templates, one -> one.profile().filter(), channels);
    waveforms = sideBySide(templates, one -> one.profile().taps(), length);
    quadratures = sideBySide(templates, Template::quadrature, length);
    hasRhythms = templates.stream().anyMatch(one -> one.profile().isRhythm());
    frames = new float[STEP * channels];
    window = new float[(length - 1 + STEP) * width];
    inPhase = new float[STEP * width];
    quadrature = new float[STEP * width];
    next = start;
    usableFrom = start;
  }

  private float[] sideBySide(List<Template> templates, Function<Template, float[]> line, int rows) {
    float[] table = new float[rows * width];
    for (int k = 0; k < templates.size(); k++) {
      float[] values = Lines.placed(line.apply(templates.get(k)), rows, 0);
      for (int row = 0; row < rows; row++) {
        table[row * width + k] = values[row];
      }
    }
    return table;
  }

  /** Takes one frame, and returns whether that completed a step. */
  public boolean push(float[] values, int at, boolean isUsable) {
    System.arraycopy(values, at, frames, waiting++ * channels, channels);
    next++;
    usableFrom = isUsable ? usableFrom : next;
    if (next % STEP != 0) {
      return false;
    }
    scan();
    return true;
  }

  private void scan() {
    int fresh = (length - 1) * width;
    kernels.multiply(frames, 0, channels, waiting, channels, filters, 0, width, window, fresh);
    kernels.correlateColumns(window, waiting, waveforms, length, width, inPhase);
    if (hasRhythms) {
      kernels.correlateColumns(window, waiting, quadratures, length, width, quadrature);
    }
    for (Track track : tracks) {
      track.add(this, waiting, nextMiddle(), next - waiting - length >= usableFrom);
    }
    System.arraycopy(window, waiting * width, window, 0, fresh);
    waiting = 0;
  }

  /** Ends the signal, and the rises that are under way. */
  public void finish() {
    if (waiting > 0) {
      scan();
    }
    tracks.forEach(track -> track.close(nextMiddle(), out));
  }

  private long nextMiddle() {
    return next - waiting - (length - 1) + length / 2;
  }

  /** No later peak begins before this sample. */
  long earliest() {
    long earliest = Long.MAX_VALUE;
    for (Track track : tracks) {
      earliest = Math.min(earliest, track.earliest(nextMiddle()));
    }
    return earliest;
  }

  /** The standard deviation of the size that the background now gives a template. */
  public double level(int atom) {
    return tracks.get(atom).level();
  }

  float inPhase(int row, int atom) {
    return inPhase[row * width + atom];
  }

  float quadrature(int row, int atom) {
    return quadrature[row * width + atom];
  }

  /** The energy of a template's filtered signal, in the window of a row. */
  double energy(int row, int atom) {
    float sum = Float.MIN_NORMAL;
    for (int at = row * width + atom; at < (row + length) * width; at += width) {
      sum += window[at] * window[at];
    }
    return sum;
  }

  /** Saves or restores the state of the first so many templates. The others stay as they are. */
  void transfer(StateTransfer state, int count) {
    next = state.integer(next);
    usableFrom = state.integer(usableFrom);
    waiting = state.integer(waiting);
    state.fill(frames, waiting * channels);
    for (int k = 0; k < count; k++) {
      int atom = k;
      float[] line = state.floats(Lines.of(length - 1, row -> window[row * width + atom]));
      for (int row = 0; row < line.length; row++) {
        window[row * width + k] = line[row];
      }
      tracks.get(k).transfer(state);
    }
  }
}
