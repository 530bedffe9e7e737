package io.neurodrip.core.responses;

import io.neurodrip.core.epochs.SampleTape;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;

/** Reads a take's tape in steps, with missing values held, so that filters can run over them. */
final class RawSignal {
  /**
   * One step's samples.
   *
   * @param values sample by sample; the next step overwrites them
   * @param missing the channels in which a value was missing or faulty
   */
  record Step(long index, long first, float[] values, BitSet missing) {}

  private final SampleTape tape;

  /** The last value handed on, and what is taken from each channel so that it resumes there. */
  private final float[] held;

  private final float[] offset;
  private float[] values = {};

  RawSignal(SampleTape tape) {
    this.tape = tape;
    held = new float[tape.width];
    offset = new float[tape.width];
    restart();
  }

  /** The next step starts from zero, as new filters do. */
  void restart() {
    Arrays.fill(held, 0);
    Arrays.fill(offset, Float.NaN);
  }

  Step step(long step) {
    long first = tape.sampleAt(step * SampleTape.STEP_SECONDS);
    int count = (int) (tape.sampleAt((step + 1) * SampleTape.STEP_SECONDS) - first) * tape.width;
    values = tape.read(first, values.length == count ? values : new float[count]);
    BitSet missing = new BitSet();
    for (int at = 0; at < values.length; at += held.length) {
      for (int c = 0; c < held.length; c++) {
        float value = values[at + c] - offset[c];
        if (Float.isNaN(value)) {
          offset[c] = values[at + c] - held[c];
          missing.set(c, missing.get(c) || Float.isNaN(offset[c]));
          value = held[c];
        }
        values[at + c] = held[c] = value;
      }
    }
    return new Step(step, first, values, missing);
  }

  void transfer(StateTransfer state) {
    state.fill(held);
    state.fill(offset);
  }
}
