package io.neurodrip.core.simulation;

import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * What a scenario's stimuli were, and what the head did. Neither depends on the sampling rate.
 *
 * @param activations in order; an amplitude is in µV, at the peak and centre of the source
 */
public record Truth(List<Stimulus> stimuli, List<Activation> activations) {
  private static final double HEART_PERIOD = 0.85;
  private static final double BREATH_PERIOD = 4.2;

  static Truth of(Scenario scenario) {
    Random random = new Random(new SplittableRandom(scenario.seed()).nextLong());
    double end = scenario.duration() - Source.SECONDS / 2;
    List<Activation> activations = new ArrayList<>();
    for (Source source : Source.values()) {
      for (double t = Source.SECONDS; t < end; ) {
        if (source == Source.HEARTBEAT) {
          double breath = 0.04 * StrictMath.sin(2 * Math.PI * t / BREATH_PERIOD);
          t += HEART_PERIOD * (1 + breath + 0.03 * random.nextGaussian());
        } else {
          t += -StrictMath.log(1 - random.nextDouble()) / source.baseline;
        }
        activations.add(occurrence(source, t, random));
      }
    }
    List<Stimulus> stimuli = new ArrayList<>();
    for (double t = 1; t < end; t += 0.7 + 0.4 * random.nextDouble()) {
      Scenario.Link link = Scenario.LINKS.get(random.nextInt(Scenario.LINKS.size()));
      stimuli.add(new Stimulus(t, link.label()));
      Scenario.Change change = scenario.changeAt(link.label(), t);
      // Drawn whether or not it is used, so that a change leaves the rest of the recording alone.
      double peak = t + link.latency() + change.shift() + link.jitter() * random.nextGaussian();
      Activation answer = occurrence(link.source(), peak, random);
      if (random.nextDouble() < link.alpha() * change.strength()) {
        activations.add(answer);
      }
    }
    activations.removeIf(activation -> !(activation.onset() > 0 && activation.onset() < end));
    activations.sort(Comparator.comparingDouble(Activation::onset));
    return new Truth(List.copyOf(stimuli), List.copyOf(activations));
  }

  private static Activation occurrence(Source source, double time, Random random) {
    return new Activation(
        time, source.atom(), (float) (source.microvolts * (0.8 + 0.4 * random.nextDouble())));
  }
}
