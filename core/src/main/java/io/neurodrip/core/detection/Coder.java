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
import java.util.List;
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
  private final BiFunction<Dictionary, List<Channel>, Legend> naming;
  private @Nullable Detector detector;

  /**
   * {@code archive} is the dictionary as it is stored. {@code naming} gives the legend of a
   * dictionary on some channels, or on none that are known.
   *
   * @throws BadInputException if it cannot code this recording
   */
  public Coder(
      byte[] archive,
      Dictionary dictionary,
      BiFunction<Dictionary, List<Channel>, Legend> naming,
      long from,
      String recording,
      Layout layout,
      DetectorSettings settings,
      FaultLog faults) {
    this.faults = faults;
    this.archive = archive;
    this.from = from;
    this.naming = naming;
    legend = naming.apply(dictionary, List.of());
    plan = new DetectorPlan(recording, layout, dictionary, settings, Codebooks::of);
  }

  /** Its atoms as they now are, on the channels that are coded. */
  public Dictionary dictionary() {
    return detector == null ? plan.dictionary : detector.dictionary();
  }

  /** Its present era, which began where it took over or last gained an atom. */
  public Era era() {
    List<Double> gained = detector == null ? List.of() : detector.gained();
    Atoms atoms = dictionary().atoms();
    List<Channel> channels = plan.conditioning().channels();
    Legend present = legend;
    if (!gained.isEmpty()) {
      Legend grown = naming.apply(dictionary(), channels);
      List<String> names =
          IntStream.range(0, atoms.count())
              .mapToObj(k -> (k < legend.names().size() ? legend : grown).name(k))
              .toList();
      present = new Legend(grown.dictionary(), names, legend.seeds(), gained);
    }
    return new Era(
        gained.isEmpty()
            ? Seconds.rounded((double) from / plan.conditioning().layout().sfreq())
            : gained.get(gained.size() - 1),
        present,
        channels.stream().map(Channel::name).toList(),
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
