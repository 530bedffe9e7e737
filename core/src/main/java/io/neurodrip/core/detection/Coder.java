package io.neurodrip.core.detection;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.FaultLog;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A dictionary that has been fitted to a take, and codes it from a sample on. */
@API(status = API.Status.INTERNAL)
public final class Coder {
  public final byte[] archive;
  public final Legend legend;
  public final DetectorPlan plan;

  /** The sample at which it takes over, or did. */
  public long from;

  private final FaultLog faults;
  private @Nullable Detector detector;

  /**
   * {@code archive} is the dictionary as it is stored.
   *
   * @throws BadInputException if it cannot code this recording
   */
  public Coder(
      byte[] archive,
      Dictionary dictionary,
      Legend legend,
      long from,
      String recording,
      Layout layout,
      DetectorSettings settings,
      FaultLog faults) {
    this.faults = faults;
    this.archive = archive;
    this.from = from;
    this.legend = legend;
    plan = new DetectorPlan(recording, layout, dictionary, settings, Codebooks::of);
  }

  /** Its era, which begins where it takes over. */
  public Era era() {
    Atoms atoms = plan.atoms();
    return new Era(
        Seconds.rounded((double) from / plan.conditioning().layout().sfreq()),
        legend,
        plan.conditioning().channels().stream().map(Channel::name).toList(),
        IntStream.range(0, atoms.count()).mapToObj(atoms::shares).toArray(double[][]::new));
  }

  public boolean hasBegun() {
    return detector != null;
  }

  public Detector detector(Findings findings) {
    if (detector == null) {
      detector = new Detector(plan, from, faults, findings);
    }
    return detector;
  }

  /** Saves a coder or the lack of one, or restores it. */
  public static @Nullable Coder transfer(
      StateTransfer state,
      @Nullable Coder saved,
      BiFunction<byte[], Long, Coder> build,
      Findings findings) {
    if (!state.flag(saved != null)) {
      return null;
    }
    byte[] archive = state.bytes(saved == null ? new byte[0] : saved.archive);
    long from = state.integer(saved == null ? 0 : saved.from);
    Coder coder = saved != null ? saved : build.apply(archive, from);
    if (state.flag(coder.detector != null)) {
      coder.detector(findings).transfer(state);
    }
    return coder;
  }
}
