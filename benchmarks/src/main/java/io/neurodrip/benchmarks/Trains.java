package io.neurodrip.benchmarks;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.recording.Activation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Seeded trains of stimuli and events. */
final class Trains {
  /** How events come when nothing drives them. */
  enum Rhythm {
    POISSON,
    BURSTY,

    /** Bursts of 1 to 6 events, 0.1 s apart. */
    SHORT_BURSTS,
    HEARTBEAT
  }

  private Trains() {}

  static double[] renewal(double duration, DoubleSupplier interval) {
    return DoubleStream.iterate(
            interval.getAsDouble(), t -> t < duration, t -> t + interval.getAsDouble())
        .toArray();
  }

  static double[] spontaneous(Rhythm rhythm, SplittableRandom random, double duration) {
    double beat = random.nextDouble(0.7, 1.1);
    return switch (rhythm) {
      case POISSON -> renewal(duration, () -> random.nextExponential() / 0.8);
      case BURSTY ->
          renewal(
              duration,
              () ->
                  random.nextDouble() < 0.75
                      ? random.nextDouble(0.05, 0.15)
                      : 4.7 * random.nextExponential());
      case SHORT_BURSTS ->
          Arrays.stream(renewal(duration, () -> 4 * random.nextExponential()))
              .flatMap(
                  start ->
                      IntStream.range(0, random.nextInt(1, 7)).mapToDouble(i -> start + 0.1 * i))
              .sorted()
              .toArray();
      case HEARTBEAT -> {
        double[] time = {0};
        yield renewal(
            duration,
            () -> {
              double interval =
                  beat
                      * (1
                          + 0.04 * Math.sin(2 * Math.PI * time[0] / 4.2)
                          + 0.03 * random.nextGaussian());
              time[0] += interval;
              return interval;
            });
      }
    };
  }

  /** A Poisson number of events, at Gaussian delays. */
  static DoubleStream caused(
      SplittableRandom random, double onset, double alpha, double latency, double jitter) {
    return Arrays.stream(renewal(alpha, random::nextExponential))
        .map(unused -> onset + latency + jitter * random.nextGaussian());
  }

  static Response fit(
      DoubleStream events, double[] stimuli, ObservedTime observed, FitSettings settings) {
    return new IntensityFit(observed, Map.of("tone", stimuli), settings)
        .fit(
            events.mapToObj(onset -> new Activation(onset, 0, 1)).toList(),
            new Legend("", List.of(""), List.of()))
        .atoms()
        .get(0)
        .drivers()
        .get(0);
  }
}
