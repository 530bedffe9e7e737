package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Applies a montage to blocks that come in order.
 *
 * <p>The difference from an electrode that has come off would look like EEG. So a channel holds its
 * value while one of its electrodes is stuck, and reads as flat. A stuck or missing electrode is
 * left out of a common reference. One that has always been zero is the recording's own reference.
 */
@API(status = API.Status.INTERNAL)
public final class Deriver {
  private final boolean changesNothing;
  private final Derivations derivations;
  private final int stuckRun;
  private final double[] toSi;
  private final double[] volts;
  private final double[] common;
  private final boolean[] isCommonStuck;

  /**
   * Per recorded channel: its last value, and how often that has repeated; −1 while it has only
   * been zero.
   */
  private final float[] previous;

  private final int[] repeats;
  private final float[] held;

  /** Says why, if the recording lacks a channel that the montage needs. */
  public Deriver(Montage montage, Layout recorded, String recording) {
    changesNothing = montage.equals(Montage.AS_RECORDED);
    derivations = Derivations.of(montage, recorded, recording);
    stuckRun = (int) Math.max(2, MaskTimeline.HINDSIGHT_SECONDS * recorded.sfreq());
    toSi =
        recorded.channels().stream()
            .mapToDouble(channel -> Unit.parse(channel.unit()).factor())
            .toArray();
    volts = new double[toSi.length];
    common = new double[derivations.references().size()];
    isCommonStuck = new boolean[common.length];
    previous = new float[toSi.length];
    repeats = new int[toSi.length];
    Arrays.fill(repeats, -1);
    held = new float[derivations.sources().size()];
  }

  /** That of the blocks that it returns. */
  public Layout layout() {
    return derivations.layout();
  }

  /**
   * The names of its channels that need one of some recorded channels. A common reference does
   * without any.
   */
  public List<String> madeOf(IntPredicate recorded) {
    return IntStream.range(0, held.length)
        .filter(
            c ->
                IntStream.of(
                        derivations.sources().get(c).plus(), derivations.sources().get(c).minus())
                    .anyMatch(one -> one >= 0 && recorded.test(one)))
        .mapToObj(c -> layout().channels().get(c).name())
        .toList();
  }

  public Block apply(Block block) {
    if (changesNothing) {
      return block;
    }
    float[] values = new float[block.samples() * held.length];
    for (int t = 0; t < block.samples(); t++) {
      for (int c = 0; c < volts.length; c++) {
        float value = block.values()[t * volts.length + c];
        repeats[c] =
            value != previous[c] ? 0 : repeats[c] < 0 ? -1 : Math.min(stuckRun, repeats[c] + 1);
        previous[c] = value;
        volts[c] = value * toSi[c];
      }
      derive();
      System.arraycopy(held, 0, values, t * held.length, held.length);
    }
    return new Block(block.first(), block.time(), held.length, values);
  }

  private void derive() {
    for (int r = 0; r < common.length; r++) {
      double sum = 0;
      int good = 0;
      boolean anyStuck = false;
      for (int c : derivations.references().get(r)) {
        anyStuck |= isStuck(c);
        if (!isStuck(c) && Double.isFinite(volts[c])) {
          sum += volts[c];
          good++;
        }
      }
      common[r] = sum / good;
      isCommonStuck[r] = anyStuck && good == 0;
    }
    for (int i = 0; i < held.length; i++) {
      int plus = derivations.sources().get(i).plus();
      int minus = derivations.sources().get(i).minus();
      if (minus == Derivations.NOTHING) {
        held[i] = previous[plus];
      } else if (!isStuck(plus)
          && !(minus < 0 ? isCommonStuck[Derivations.COMMON - minus] : isStuck(minus))) {
        held[i] =
            (float)
                ((volts[plus] - (minus < 0 ? common[Derivations.COMMON - minus] : volts[minus]))
                    / toSi[plus]);
      }
    }
  }

  private boolean isStuck(int channel) {
    return repeats[channel] == stuckRun;
  }

  public void transfer(StateTransfer state) {
    if (!changesNothing) {
      state.fill(previous);
      state.fill(repeats);
      state.fill(held);
    }
  }
}
