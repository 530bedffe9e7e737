package io.neurodrip.core.pointprocess;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Activation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Seeded trains of stimuli and events. */
final class Trains {
  static final Legend ONE_ATOM = new Legend("one", List.of(""), List.of());

  private Trains() {}

  static double[] renewal(double duration, DoubleSupplier interval) {
    return DoubleStream.iterate(
            interval.getAsDouble(), t -> t < duration, t -> t + interval.getAsDouble())
        .toArray();
  }

  static double[] poisson(Random random, double rate, double duration) {
    return renewal(duration, () -> random.nextExponential() / rate);
  }

  /**
   * A Poisson number of events after each stimulus, at Gaussian delays within the default support.
   */
  static double[] caused(Random random, double[] stimuli, double alpha, double m, double sigma) {
    return Arrays.stream(stimuli)
        .flatMap(
            onset ->
                Arrays.stream(poisson(random, alpha, 1))
                    .map(
                        unused ->
                            onset
                                + DoubleStream.generate(() -> m + sigma * random.nextGaussian())
                                    .filter(delay -> delay >= 0.03 && delay <= 0.8)
                                    .findFirst()
                                    .orElseThrow()))
        .toArray();
  }

  static double[] merged(double[]... trains) {
    return Arrays.stream(trains).flatMapToDouble(Arrays::stream).sorted().toArray();
  }

  static AtomIntensity fit(double[] events, Map<String, double[]> stimuli, ObservedTime observed) {
    return new IntensityFit(observed, new TreeMap<>(stimuli), FitSettings.DEFAULTS)
        .fit(
            Arrays.stream(events).mapToObj(onset -> new Activation(onset, 0, 1)).toList(),
            ONE_ATOM,
            new WarmStarts())
        .atoms()
        .get(0);
  }
}
