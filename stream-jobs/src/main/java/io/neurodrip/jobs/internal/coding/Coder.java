package io.neurodrip.jobs.internal.coding;

import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.detection.internal.Codebooks;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A dictionary that has been fitted to a take, and codes it from a sample on. */
final class Coder {
  final byte[] archive;
  final Legend legend;
  final DetectorPlan plan;

  /** The sample at which it takes over, or did. */
  long from;

  private @Nullable Detector detector;

  /** Says why, if the dictionary cannot code this recording. */
  Coder(byte[] archive, long from, String recording, Layout layout, JobSettings settings) {
    this.archive = archive;
    this.from = from;
    Dictionary dictionary = DictionaryFile.decode(archive, "the dictionary");
    legend = AtomNames.legend(dictionary);
    plan = new DetectorPlan(recording, layout, dictionary, settings.detector(), Codebooks::of);
    IntensityFit.checkSize(settings.windows().fit(), dictionary.atoms().count());
  }

  boolean hasBegun() {
    return detector != null;
  }

  Detector detector(Findings findings) {
    if (detector == null) {
      detector = new Detector(plan, from, findings);
    }
    return detector;
  }

  /** Saves a coder or the lack of one, or restores it. */
  static @Nullable Coder transfer(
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
