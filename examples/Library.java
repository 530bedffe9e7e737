import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.util.ArrayList;
import java.util.List;

/**
 * Codes two simulated minutes and fits their responses, with neurodrip-core alone: no Kafka, no
 * Flink.
 */
final class Library implements Findings {
  private final List<Activation> activations = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();

  @Override
  public void activation(Activation activation) {
    activations.add(activation);
  }

  @Override
  public void mask(Mask mask) {
    masks.add(mask);
  }

  public static void main(String[] arguments) {
    Simulation patient = new Simulation(Scenario.ordinary(0, 256, 120));
    Library found = new Library();
    Detector detector =
        new Detector(
            new DetectorPlan(
                "example", patient.layout(), Simulation.dictionary(), DetectorSettings.DEFAULTS),
            found);
    for (Block block = patient.read(64); block != null; block = patient.read(64)) {
      detector.push(block);
    }
    detector.finish();

    var fit =
        new IntensityFit(
            new ObservedTime(0, 120, found.masks),
            Stimuli.of(patient.truth().stimuli(), List.of()).all(),
            FitSettings.DEFAULTS);
    for (var atom : fit.fit(found.activations, Legend.UNKNOWN).atoms()) {
      for (var response : atom.drivers()) {
        if (response.driven()) {
          System.out.printf(
              "%s drives atom %d at %.2f s%n", response.label(), atom.atom(), response.latency());
        }
      }
    }
  }
}
