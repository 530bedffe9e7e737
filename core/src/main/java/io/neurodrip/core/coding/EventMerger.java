package io.neurodrip.core.coding;

import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.Consumer;

/**
 * Merges the few adjacent codes of one occurrence into one activation.
 *
 * <p>Two codes of an atom are one occurrence when the atom, moved from one to the other, still
 * correlates with itself by a half. The activation has their sum as its amplitude, and lies at
 * their centre of mass, moved to the atom's peak.
 */
public final class EventMerger implements CodeSink {
  private final double sfreq;
  private final int longest;
  private final int[] reach;
  private final double[] offset;
  private final double[] smallest;
  private final Consumer<Activation> out;
  private final long[] first;
  private final long[] last;
  private final double[] mass;
  private final double[] moment;

  /**
   * Merges the codes of one coder.
   *
   * @param delays per atom, the samples by which the filters made it late
   * @param threshold an occurrence is dropped unless its amplitude times ‖atom‖² reaches this
   */
  public EventMerger(
      Codebook book, double sfreq, double[] delays, double threshold, Consumer<Activation> out) {
    this.sfreq = sfreq;
    this.out = out;
    longest = Math.max(2, book.length / 2);
    reach = new int[book.count];
    offset = new double[book.count];
    smallest = new double[book.count];
    for (int k = 0; k < book.count; k++) {
      float energy = book.autocorrelation(k, 0);
      reach[k] = 2;
      while (reach[k] < longest && book.autocorrelation(k, reach[k]) > energy / 2) {
        reach[k]++;
      }
      offset[k] = book.peak(k) - delays[k];
      smallest[k] = threshold / energy;
    }
    first = new long[book.count];
    last = new long[book.count];
    mass = new double[book.count];
    moment = new double[book.count];
  }

  @Override
  public void accept(long position, int atom, float value) {
    closeIfComplete(atom, position);
    if (mass[atom] == 0) {
      first[atom] = position;
    }
    last[atom] = position;
    mass[atom] += value;
    moment[atom] += (double) value * (double) (position - first[atom]);
  }

  /**
   * Learns that no code will come before {@code frozen}.
   *
   * @return a sample that every later activation lies after
   */
  public long advance(long frozen) {
    double earliest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < mass.length; k++) {
      closeIfComplete(k, frozen);
      earliest = Math.min(earliest, (double) (mass[k] > 0 ? first[k] : frozen) + offset[k]);
    }
    return (long) Math.floor(earliest) - 1;
  }

  public void finish() {
    for (int k = 0; k < mass.length; k++) {
      closeIfComplete(k, Long.MAX_VALUE);
    }
  }

  private void closeIfComplete(int atom, long position) {
    if (mass[atom] > 0
        && (position > last[atom] + reach[atom] || position > first[atom] + longest)) {
      if (mass[atom] >= smallest[atom]) {
        double sample = (double) first[atom] + moment[atom] / mass[atom] + offset[atom];
        out.accept(new Activation(sample / sfreq, atom, (float) mass[atom]));
      }
      mass[atom] = 0;
      moment[atom] = 0;
    }
  }

  public void transfer(StateTransfer state) {
    state.fill(first);
    state.fill(last);
    state.fill(mass);
    state.fill(moment);
  }
}
