package io.neurodrip.benchmarks;

import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** How well provisional activations agree with the final ones, and how much sooner they come. */
final class ProvisionalStudy implements Findings {
  /** Two activations of an atom are the same if they lie this close. */
  private static final double SAME_SECONDS = 0.05;

  /**
   * Per kind, final and then provisional: what was found, and the signal that had followed it by
   * then.
   */
  private final List<List<Activation>> found = List.of(new ArrayList<>(), new ArrayList<>());

  private final double[] lags = new double[2];
  private double now;

  ProvisionalStudy(Recording recording, Dictionary dictionary) {
    Detector detector =
        new Detector(
            new DetectorPlan("study", recording.layout(), dictionary, DetectorSettings.DEFAULTS),
            this);
    for (Block block = recording.read(1); block != null; block = recording.read(1)) {
      now = (double) block.end() / recording.layout().sfreq();
      detector.push(block);
    }
  }

  private void add(int kind, Activation activation) {
    // The first seconds are held for the warm-up.
    if (activation.onset() > 12) {
      found.get(kind).add(activation);
      lags[kind] += now - activation.onset();
    }
  }

  @Override
  public void activation(Activation activation) {
    add(0, activation);
  }

  @Override
  public void provisional(Activation activation) {
    add(1, activation);
  }

  @Override
  public boolean wantsProvisional() {
    return true;
  }

  @Override
  public void mask(Mask mask) {}

  /** The share of one kind that the other has too. */
  double agreement(int kind) {
    List<Activation> others = found.get(1 - kind);
    return (double)
            found.get(kind).stream()
                .filter(
                    one ->
                        others.stream()
                            .anyMatch(
                                other ->
                                    other.atom() == one.atom()
                                        && Math.abs(other.onset() - one.onset()) < SAME_SECONDS))
                .count()
        / found.get(kind).size();
  }

  double lag(int kind) {
    return lags[kind] / found.get(kind).size();
  }

  static void print(Tables tables) {
    tables.head(
        "recording",
        "final ones foretold",
        "provisional ones confirmed",
        "mean delay, provisional (s)",
        "final (s)");
    BiConsumer<String, ProvisionalStudy> row =
        (name, study) ->
            tables.row(
                "%s|%.0f%%|%.0f%%|%.2f|%.2f",
                name,
                100 * study.agreement(0),
                100 * study.agreement(1),
                study.lag(1),
                study.lag(0));
    row.accept(
        "simulated",
        new ProvisionalStudy(
            Recording.of(new Simulation(Scenario.ordinary(0, 128, 600))), Simulation.dictionary()));
    Path edf = ReferenceData.path("recordings/eeglab-visual/eeglab_data.edf");
    try (Recording recording = Recordings.open(edf, null, notice -> {})) {
      row.accept(
          "real EEG",
          new ProvisionalStudy(
              recording, DictionaryFile.read(edf.resolveSibling("dictionary.npz"))));
    }
  }
}
