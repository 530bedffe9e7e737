package io.neurodrip.core.coding;

import io.neurodrip.core.state.StateTransfer;

/**
 * Codes a stream as one problem: minimise ½‖X − Σₖ zₖ ∗ dₖ‖² + λ Σ z over z ≥ 0.
 *
 * <p>New positions are opened, and the open stretch is solved again, at every hop, or with short
 * hops only about every quarter of an atom: the newest codes would be replaced each time. A code is
 * final, and goes to the sink, once it lies about one atom length behind the newest position, and
 * never less than seven eighths. That is about two behind the newest sample. Hops are counted from
 * sample 0, so the codes depend on the samples alone. Frames are copied and stay the caller's.
 * Nothing is allocated once the buffers have grown.
 */
public final class OnlineCoder {
  /** The solver's steps: far more than a signal needs, few enough not to grind on noise. */
  private static final int STEPS_PER_SAMPLE = 12;

  private static final int STEPS_PER_SOLVE = 60;

  /** With fewer, codes would be final later, or further from the optimum. */
  private static final int SOLVES_PER_ATOM = 4;

  private final Codebook book;
  private final int hop;

  /**
   * A solve comes at the first hop that would cover another so many samples. The judge of outliers
   * takes cells of this size, so it waits no longer than if every hop were solved.
   */
  private final int period;

  /** Periods are counted from this sample, which lies before the first. */
  private final long phase;

  /** The most samples between two solves. */
  private final int stride;

  /** The newest positions that stay open after a solve. */
  private final int lag;

  private final CodeSink sink;
  private final Correlator correlator;
  private final ActiveSet active;
  private final float[] frames;
  private final float[] correlations;

  /** Final codes that {@link #reconstruct} may still need. */
  private final Codes recent = new Codes();

  private final Codes overlapping = new Codes();
  private final int memory;
  private final Synthesis synthesis;
  private long samples;
  private int waiting;

  /**
   * Starts a stream at sample {@code start}.
   *
   * @param hop in samples; a hop longer than an atom would save nothing, and is cut to that
   * @param memory the most samples that one call of {@link #reconstruct} asks for
   */
  public OnlineCoder(Codebook book, double reg, int hop, long start, int memory, CodeSink sink) {
    this.book = book;
    this.hop = Math.min(hop, book.length);
    this.memory = memory;
    this.sink =
        (position, atom, value) -> {
          recent.add(position, atom, value);
          sink.accept(position, atom, value);
        };
    period = (book.length + SOLVES_PER_ATOM - 1) / SOLVES_PER_ATOM;
    phase = (start + book.length - 1) % period - period;
    stride = (period + this.hop - 1) / this.hop * this.hop;
    lag = book.length - Math.min((book.length - 1) / 8, (stride - 1) / 2);
    correlator = book.correlator(stride);
    active = new ActiveSet(book, reg, start, book.length + stride);
    frames = new float[stride * book.channels];
    correlations = new float[stride * book.width];
    synthesis = new Synthesis(book, memory);
    samples = start;
  }

  /** Takes one sample of every channel; returns whether that completed a hop. */
  public boolean push(float[] values, int at) {
    System.arraycopy(values, at, frames, waiting++ * book.channels, book.channels);
    if (++samples % hop != 0) {
      return false;
    }
    if ((samples - phase) % period < waiting || waiting + hop > stride) {
      advance(false);
      active.freeze(active.end() - lag, sink);
    }
    return true;
  }

  /** Ends the stream, which makes every code final. */
  public void finish() {
    advance(true);
    active.freeze(active.end(), sink);
  }

  /** Hands a sink the codes as they now stand, in order, at the open positions in [from, to). */
  public void peek(long from, long to, CodeSink out) {
    overlapping.size = 0;
    for (int i = 0; i < active.codes.size; i++) {
      if (active.codes.position[i] >= from) {
        overlapping.add(active.codes.position[i], active.codes.atom[i], active.codes.value[i]);
      }
    }
    for (int i = overlapping.earliestBefore(to); i >= 0; i = overlapping.earliestBefore(to)) {
      out.accept(overlapping.position[i], overlapping.atom[i], (float) overlapping.value[i]);
      overlapping.remove(i);
    }
  }

  /** Every code before this position is final. */
  public long frozen() {
    return active.frozen();
  }

  /** Every atom that covers a sample before this one has a code, if not yet a final one. */
  public long covered() {
    return active.end();
  }

  /**
   * Writes what the codes so far add up to, as rows × padded channels. It may start up to {@code
   * memory} samples before the first one that the last solve covered.
   */
  public void reconstruct(long from, int rows, float[] out) {
    overlapping.size = 0;
    collect(recent, from, rows);
    collect(active.codes, from, rows);
    synthesis.write(overlapping, from, rows, out);
  }

  private void collect(Codes codes, long from, int rows) {
    for (int i = 0; i < codes.size; i++) {
      if (codes.position[i] + book.length > from && codes.position[i] < from + rows) {
        overlapping.add(codes.position[i], codes.atom[i], codes.value[i]);
      }
    }
  }

  private void advance(boolean last) {
    for (int i = recent.size - 1; i >= 0; i--) {
      if (recent.position[i] + book.length + memory < active.end()) {
        recent.remove(i);
      }
    }
    correlator.correlate(frames, 0, waiting, correlations);
    int opened = (int) (samples - book.length + 1 - active.end());
    if (opened > 0) {
      active.extend(correlations, waiting - opened, opened);
    }
    if (opened > 0 || last) {
      active.solve(STEPS_PER_SOLVE + STEPS_PER_SAMPLE * Math.max(hop, period), last);
    }
    waiting = 0;
  }

  public void transfer(StateTransfer state) {
    samples = state.integer(samples);
    waiting = state.integer(waiting);
    state.fill(frames, waiting * book.channels);
    correlator.transfer(state);
    active.transfer(state);
    recent.transfer(state);
  }
}
