package io.neurodrip.core.coding;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;

/**
 * Solves the Lasso over the open positions by an active-set method.
 *
 * <p>At the optimum, an atom's correlation with the residual is λ where its code is positive and at
 * most λ elsewhere. The active codes always meet their condition exactly. A code that breaks its
 * own enters along the one direction that keeps theirs, and any that reaches zero on the way
 * leaves. Coordinate descent would crawl here, as neighbouring shifts of an atom are nearly
 * collinear.
 *
 * <p>The table of correlations is updated lazily: {@code applied} is how much of each code it
 * holds.
 */
final class ActiveSet {
  /** Bounds the cost of one step. Only a violent artifact or a tiny λ needs this many. */
  private static final int MAX_ACTIVE = 512;

  /** A code enters when its correlation exceeds λ by this share. */
  private static final double TOLERANCE = 0.01;

  /** A code this close to the span of the others, relative to its energy, is within rounding. */
  private static final double MIN_NOVELTY = 1e-5;

  final Codes codes = new Codes();

  private final Codebook book;
  private final int count;
  private final double reg;
  private final double slack;
  private final InverseGram inverse;
  private final double[] applied = new double[MAX_ACTIVE];

  /** Correlations with the residual, positions × atoms, from position {@code origin} on. */
  private final float[] correlations;

  private final double[] overlaps = new double[MAX_ACTIVE];
  private final double[] direction = new double[MAX_ACTIVE];
  private final int[] candidates;
  private long origin;
  private long frozen;
  private long end;
  private int stepsLeft;

  /** At most {@code reach} positions are open at once, the first of them at {@code start}. */
  ActiveSet(Codebook book, double reg, long start, int reach) {
    this.book = book;
    this.reg = reg;
    count = book.count;
    slack = TOLERANCE * reg;
    inverse = new InverseGram(book.kernels);
    correlations = new float[2 * reach * count];
    candidates = new int[count];
    origin = start;
    frozen = start;
    end = start;
  }

  /** The first open position. */
  long frozen() {
    return frozen;
  }

  /** The position after the last open one. */
  long end() {
    return end;
  }

  /** Opens new positions, given their correlations with the signal, from a row of a hop on. */
  void extend(float[] hop, int firstRow, int rows) {
    if (index(end + rows) > correlations.length) {
      System.arraycopy(correlations, index(frozen), correlations, 0, index(end) - index(frozen));
      origin = frozen;
    }
    for (int r = 0; r < rows; r++) {
      System.arraycopy(hop, (firstRow + r) * book.width, correlations, index(end + r), count);
    }
    long from = end;
    end += rows;
    for (int i = 0; i < codes.size; i++) {
      subtract(i, applied[i], from);
    }
  }

  /** Solves, or stops after so many entries and exits with the best codes so far. */
  void solve(int maxSteps) {
    stepsLeft = maxSteps;
    boolean moved = true;
    while (moved && stepsLeft > 0 && findCandidates()) {
      moved = false;
      for (int at = takeCandidate(); at >= 0 && stepsLeft > 0; at = takeCandidate()) {
        moved |= admit(origin + at / count, at % count);
      }
      for (int i = 0; i < codes.size; i++) {
        if (Math.abs(codes.value[i] - applied[i]) * book.autocorrelation(codes.atom[i], 0)
            > slack / 2) {
          apply(i, codes.value[i]);
        }
      }
    }
  }

  /** Makes the codes before {@code limit} final. The others stay optimal. */
  void freeze(long limit, CodeSink sink) {
    frozen = Math.max(frozen, limit);
    for (int i = codes.earliestBefore(limit); i >= 0; i = codes.earliestBefore(limit)) {
      if ((float) codes.value[i] > 0) {
        sink.accept(codes.position[i], codes.atom[i], (float) codes.value[i]);
      }
      retire(i, codes.value[i]);
    }
  }

  /** Finds each atom's worst violation. */
  private boolean findCandidates() {
    Arrays.fill(candidates, -1);
    float threshold = (float) (reg + slack);
    int to = index(end);
    int at = book.kernels.nextAbove(correlations, index(frozen), to, threshold);
    boolean found = at < to;
    while (at < to) {
      int atom = at % count;
      if (candidates[atom] < 0 || correlations[at] > correlations[candidates[atom]]) {
        candidates[atom] = at;
      }
      at = book.kernels.nextAbove(correlations, at + 1, to, threshold);
    }
    return found;
  }

  private int takeCandidate() {
    int best = -1;
    for (int at : candidates) {
      if (at >= 0 && (best < 0 || correlations[at] > correlations[best])) {
        best = at;
      }
    }
    if (best >= 0) {
      candidates[best % count] = -1;
    }
    return best;
  }

  /** Lets a code enter if it still violates its condition; returns whether anything changed. */
  private boolean admit(long position, int atom) {
    double excess = correlations[index(position) + atom] - reg;
    for (int i = 0; i < codes.size; i++) {
      if (codes.position[i] == position && codes.atom[i] == atom) {
        return false;
      }
      overlaps[i] = book.overlap(atom, codes.atom[i], (int) (codes.position[i] - position));
      excess -= (codes.value[i] - applied[i]) * overlaps[i];
    }
    if (!(excess > slack / 2) || codes.size == MAX_ACTIVE) {
      return false;
    }
    double energy = book.autocorrelation(atom, 0);
    double value = 0;
    while (true) {
      stepsLeft--;
      inverse.multiply(overlaps, direction);
      double novelty = energy;
      for (int i = 0; i < codes.size; i++) {
        novelty -= overlaps[i] * direction[i];
      }
      novelty = Math.max(novelty, MIN_NOVELTY * energy);
      double step = excess / novelty;
      int blocker = -1;
      for (int i = 0; i < codes.size; i++) {
        if (codes.value[i] < step * direction[i] && direction[i] > 0) {
          step = codes.value[i] / direction[i];
          blocker = i;
        }
      }
      for (int i = 0; i < codes.size; i++) {
        codes.value[i] -= step * direction[i];
      }
      value += step;
      if (blocker < 0) {
        inverse.append(direction, novelty);
        applied[codes.size] = 0;
        codes.add(position, atom, value);
        return true;
      }
      excess -= step * novelty;
      overlaps[blocker] = overlaps[codes.size - 1];
      retire(blocker, 0);
    }
  }

  private void retire(int code, double finalValue) {
    apply(code, finalValue);
    inverse.remove(code);
    codes.remove(code);
    applied[code] = applied[codes.size];
  }

  private void apply(int code, double value) {
    subtract(code, value - applied[code], frozen);
    applied[code] = value;
  }

  /** Takes an amount of a code out of the correlations at the open positions from one on. */
  private void subtract(int code, double amount, long from) {
    long reachStart = codes.position[code] - book.length + 1;
    long first = Math.max(from, reachStart);
    long last = Math.min(end, codes.position[code] + book.length);
    if (amount != 0 && first < last) {
      book.kernels.addScaled(
          (float) -amount,
          book.overlaps[codes.atom[code]],
          (int) (first - reachStart) * count,
          correlations,
          index(first),
          (int) (last - first) * count);
    }
  }

  private int index(long position) {
    return (int) (position - origin) * count;
  }

  void transfer(StateTransfer state) {
    origin = state.integer(origin);
    frozen = state.integer(frozen);
    end = state.integer(end);
    state.fill(correlations, index(end));
    codes.transfer(state);
    state.fill(applied, codes.size);
    inverse.transfer(state);
  }
}
