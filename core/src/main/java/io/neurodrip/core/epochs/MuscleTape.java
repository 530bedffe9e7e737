package io.neurodrip.core.epochs;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.MotorLabels;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The last seconds of a take's channels of muscles, in readable units. Nothing is bridged or
 * screened, since a motor potential looks like an artifact or a fault to all that serves EEG.
 */
@API(status = API.Status.INTERNAL)
public final class MuscleTape {
  /** Under this rate, a motor potential has too few samples to be measured. */
  public static final double MIN_SFREQ = 400;

  public final List<Channel> channels;

  public final MotorLabels labels = new MotorLabels();

  private final int[] picked;
  private final float[] toReadable;
  private final float[] frame;
  private final Tape tape;

  MuscleTape(Layout layout, int[] picked) {
    this.picked = picked;
    channels = Arrays.stream(picked).mapToObj(layout.channels()::get).toList();
    toReadable = SampleTape.toReadable(channels);
    frame = new float[picked.length];
    tape = new Tape(Math.max(1, picked.length), SampleTape.MAX_VALUES);
  }

  /** Takes blocks in order. */
  void push(Block block) {
    for (int t = 0; picked.length > 0 && t < block.samples(); t++) {
      for (int c = 0; c < picked.length; c++) {
        float value = block.values()[t * block.channels() + picked[c]] * toReadable[c];
        frame[c] = Float.isFinite(value) ? value : Float.NaN;
      }
      tape.put(block.first() + t, frame);
    }
  }

  /** Some samples, with NaN for those that are missing. */
  public float[] read(long first, int samples) {
    return tape.read(first, samples);
  }

  public void forgetBefore(long sample) {
    tape.forgetBefore(sample);
  }

  void transfer(StateTransfer state) {
    tape.transfer(state);
    labels.transfer(state);
  }
}
