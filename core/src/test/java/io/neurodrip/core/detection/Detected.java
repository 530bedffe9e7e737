package io.neurodrip.core.detection;

import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a detector found in some samples. */
public final class Detected implements Findings {
  public final List<Activation> activations = new ArrayList<>();
  public final List<Mask> masks = new ArrayList<>();
  final List<String> notices = new ArrayList<>();

  @Override
  public void notice(String message) {
    notices.add(message);
  }

  /** Codes a simulation with its own dictionary. */
  public static Detected in(Scenario scenario, DetectorSettings settings) {
    Simulation simulation = new Simulation(scenario);
    return in(simulation.layout(), settings, simulation.read(Integer.MAX_VALUE));
  }

  static Detected in(Layout layout, DetectorSettings settings, Block... blocks) {
    Detected found = new Detected();
    Detector detector =
        new Detector(new DetectorPlan("test", layout, Simulation.dictionary(), settings), found);
    Arrays.stream(blocks).forEach(detector::push);
    detector.finish();
    return found;
  }

  @Override
  public void activation(Activation activation) {
    activations.add(activation);
  }

  @Override
  public void mask(Mask mask) {
    masks.add(mask);
  }

  double masked(double from, double to) {
    return to - from - new ObservedTime(from, to, masks).total();
  }

  /** The share of some activations that were found, to within so many seconds. */
  double recall(List<Activation> wanted, double tolerance) {
    return wanted.stream()
        .mapToDouble(
            one ->
                activations.stream()
                        .anyMatch(
                            other ->
                                other.atom() == one.atom()
                                    && Math.abs(other.onset() - one.onset()) <= tolerance)
                    ? 1
                    : 0)
        .average()
        .orElseThrow();
  }
}
