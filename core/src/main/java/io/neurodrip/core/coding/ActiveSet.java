package io.neurodrip.core.coding;

import io.neurodrip.core.state.StateTransfer;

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

  /**
   * The newest positions, a quarter of an atom of them, get this many times the tolerance. Their
   * codes see only the start of what follows, and are replaced anyway.
   */
  private static final double LENIENCY = 15;

  /** The table is spared a change under this share of the tolerance, as most far overlaps are. */
  private static final double NEGLIGIBLE = 0.4;

  /** A candidate enters if the table's laziness has left it this share of the tolerance. */
  private static final double STILL_VIOLATED = 0.9;

  /** A code this close to the span of the others, relative to its energy, is within rounding. */
  private static final double MIN_NOVELTY = 1e-5;

  final Codes codes = new Codes();
  private final Codebook book;
  private final double reg;
  private final double slack;
  private final Correlations table;
  private final InverseGram inverse;
  private final double[] applied = new double[MAX_ACTIVE];

  /** What is yet to be taken out of the table. It is empty between calls. */
  private final Codes owed = new Codes();

  private final double[] overlaps = new double[MAX_ACTIVE];
  private final double[] direction = new double[MAX_ACTIVE];

  private int stepsLeft;

  /** The first position that is treated leniently. */
  private long young;

  /** At most {@code reach} positions are open at once, the first of them at {@code start}. */
  ActiveSet(Codebook book, double reg, long start, int reach) {
    this.book = book;
    this.reg = reg;
    slack = TOLERANCE * reg;
    table = new Correlations(book, start, reach);
    inverse = new InverseGram(book.kernels);
  }

  /** The first open position. */
  long frozen() {
    return table.frozen;
  }

  /** The position after the last open one. */
  long end() {
    return table.end;
  }

  /** Opens new positions, given their correlations with the signal, from a row of a hop on. */
  void extend(float[] hop, int firstRow, int rows) {
    long from = table.end;
    table.extend(hop, firstRow, rows);
    for (int i = 0; i < codes.size; i++) {
      owe(i, applied[i]);
    }
    pay(from);
  }

  /**
   * Solves, or stops after so many entries and exits with the best codes so far.
   *
   * @param last whether no position follows
   */
  void solve(int maxSteps, boolean last) {
    stepsLeft = maxSteps;
    young = last ? table.end : Math.max(table.frozen, table.end - book.length / 4);
    boolean moved = true;
    while (moved && stepsLeft > 0) {
      int found = table.findPeaks(young, (float) (reg + slack), (float) (reg + slackAt(young)));
      moved = false;
      for (int rank = 0; rank < found && stepsLeft > 0; rank++) {
        moved |= admit(table.peakPosition(rank), table.peakAtom(rank), table.peakValue(rank));
      }
      for (int i = 0; moved && i < codes.size; i++) {
        double change = codes.value[i] - applied[i];
        if (Math.abs(change) * book.autocorrelation(codes.atom[i], 0)
            > slackAt(codes.position[i])) {
          owe(i, change);
          applied[i] = codes.value[i];
        }
      }
      pay(table.frozen);
    }
  }

  /** Makes the codes before {@code limit} final. The others stay optimal. */
  void freeze(long limit, CodeSink sink) {
    table.frozen = Math.max(table.frozen, limit);
    for (int i = codes.earliestBefore(limit); i >= 0; i = codes.earliestBefore(limit)) {
      if ((float) codes.value[i] > 0) {
        sink.accept(codes.position[i], codes.atom[i], (float) codes.value[i]);
      }
      retire(i, codes.value[i]);
    }
    pay(table.frozen);
  }

  private double slackAt(long position) {
    return position < young ? slack : LENIENCY * slack;
  }

  /** Lets a code enter if it still violates its condition; returns whether anything changed. */
  private boolean admit(long position, int atom, float correlation) {
    double excess = correlation - reg;
    for (int i = 0; i < codes.size; i++) {
      if (codes.position[i] == position && codes.atom[i] == atom) {
        return false;
      }
      overlaps[i] = book.overlap(atom, codes.atom[i], (int) (codes.position[i] - position));
      excess -= (codes.value[i] - applied[i]) * overlaps[i];
    }
    for (int i = 0; i < owed.size; i++) {
      excess -=
          owed.value[i] * book.overlap(atom, owed.atom[i], (int) (owed.position[i] - position));
    }
    if (!(excess > STILL_VIOLATED * slackAt(position)) || codes.size == MAX_ACTIVE) {
      return false;
    }
    double energy = book.autocorrelation(atom, 0);
    double value = 0;
    inverse.multiply(overlaps, direction);
    while (true) {
      stepsLeft--;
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
      inverse.leaveOut(blocker, direction);
      retire(blocker, 0);
    }
  }

  private void retire(int code, double finalValue) {
    owe(code, finalValue - applied[code]);
    inverse.remove(code);
    codes.remove(code);
    applied[code] = applied[codes.size];
  }

  private void owe(int code, double amount) {
    if (amount != 0) {
      owed.add(codes.position[code], codes.atom[code], amount);
    }
  }

  private void pay(long from) {
    table.subtract(owed, from, NEGLIGIBLE * slack);
    owed.size = 0;
  }

  void transfer(StateTransfer state) {
    table.transfer(state);
    codes.transfer(state);
    state.fill(applied, codes.size);
    inverse.transfer(state);
  }
}
