package io.neurodrip.connectors.recordings;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Deriver;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A recording as a montage shows it. */
@API(status = API.Status.INTERNAL)
public final class DerivedRecording implements Recording {
  private final Recording recorded;
  private final Deriver deriver;

  /** Takes over the recording, and closes it if the montage does not fit. */
  public DerivedRecording(Recording recorded, Montage montage, String name) {
    this.recorded = recorded;
    try {
      deriver = new Deriver(montage, recorded.layout(), name);
    } catch (BadInputException e) {
      recorded.close();
      throw e;
    }
  }

  @Override
  public Layout layout() {
    return deriver.layout();
  }

  @Override
  public long samples() {
    return recorded.samples();
  }

  @Override
  public List<Stimulus> stimuli() {
    return recorded.stimuli();
  }

  @Override
  public List<Mask> marked() {
    return recorded.marked();
  }

  /** The recording under the montage. */
  public Recording recorded() {
    return recorded;
  }

  @Override
  public List<Mask> gaps() {
    return recorded.gaps();
  }

  @Override
  public @Nullable Block read(int most) {
    Block block = recorded.read(most);
    return block == null ? null : deriver.apply(block);
  }

  @Override
  public void close() {
    recorded.close();
  }
}
