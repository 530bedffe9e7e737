package io.neurodrip.core.coding;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;

/** A short list of non-zero codes, in no order. It allocates only to grow. */
final class Codes {
  long[] position = new long[16];
  int[] atom = new int[16];
  double[] value = new double[16];
  int size;

  void add(long newPosition, int newAtom, double newValue) {
    if (size == position.length) {
      resize(2 * size);
    }
    position[size] = newPosition;
    atom[size] = newAtom;
    value[size++] = newValue;
  }

  /** Removes a code by moving the last one into its place. */
  void remove(int index) {
    size--;
    position[index] = position[size];
    atom[index] = atom[size];
    value[index] = value[size];
  }

  /** Puts them in order of position, by insertion. */
  void sort() {
    for (int i = 1; i < size; i++) {
      long itsPosition = position[i];
      int itsAtom = atom[i];
      double itsValue = value[i];
      int to = i;
      for (; to > 0 && position[to - 1] > itsPosition; to--) {
        position[to] = position[to - 1];
        atom[to] = atom[to - 1];
        value[to] = value[to - 1];
      }
      position[to] = itsPosition;
      atom[to] = itsAtom;
      value[to] = itsValue;
    }
  }

  /** The index of the earliest code, or −1 if none lies before {@code limit}. */
  int earliestBefore(long limit) {
    int best = -1;
    for (int i = 0; i < size; i++) {
      if (position[i] < limit
          && (best < 0
              || position[i] < position[best]
              || (position[i] == position[best] && atom[i] < atom[best]))) {
        best = i;
      }
    }
    return best;
  }

  void transfer(StateTransfer state) {
    size = state.integer(size);
    resize(state.integer(position.length));
    state.fill(position);
    state.fill(atom);
    state.fill(value);
  }

  private void resize(int capacity) {
    position = Arrays.copyOf(position, capacity);
    atom = Arrays.copyOf(atom, capacity);
    value = Arrays.copyOf(value, capacity);
  }
}
