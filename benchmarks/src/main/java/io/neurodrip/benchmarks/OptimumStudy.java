package io.neurodrip.benchmarks;

import io.neurodrip.core.pointprocess.AtomIntensity;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.statistics.Normal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * Whether a window's fit finds its maximum, on the DriPP paper's simulation: a baseline of 0.8
 * events a second, and two labels with an α of 0.8 at 0.4 s, one wide and one sharp.
 */
final class OptimumStudy {
  private static final double WINDOW = 120;
  private static final double ALPHA = 0.8;
  private static final double LATENCY = 0.4;
  private static final Support SUPPORT = Support.DEFAULT;
  private static final int STARTS = 24;

  /** The windows whose fit is 0.5 short of the best of many starts, and whose intervals hold α. */
  record Outcome(long fallShort, long wideHolds, long sharpHolds) {}

  private record Window(double shortfall, boolean wideHolds, boolean sharpHolds) {}

  private OptimumStudy() {}

  static Outcome of(int windows) {
    List<Window> all =
        IntStream.range(0, windows).parallel().mapToObj(OptimumStudy::window).toList();
    return new Outcome(
        all.stream().filter(one -> one.shortfall > 0.5).count(),
        all.stream().filter(Window::wideHolds).count(),
        all.stream().filter(Window::sharpHolds).count());
  }

  private static Window window(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    // Each label takes 60% of the places on its own grid.
    double[][] stimuli =
        DoubleStream.of(1, 1.4)
            .mapToObj(
                step ->
                    Arrays.stream(Trains.renewal(WINDOW - 1, () -> step))
                        .filter(onset -> random.nextDouble() < 0.6)
                        .toArray())
            .toArray(double[][]::new);
    double[] events =
        Stream.of(
                Arrays.stream(Trains.spontaneous(Trains.Rhythm.POISSON, random, WINDOW)),
                caused(stimuli[0], 0.2, random),
                caused(stimuli[1], 0.05, random))
            .flatMapToDouble(times -> times)
            .sorted()
            .toArray();
    AtomIntensity fit =
        new IntensityFit(
                new ObservedTime(0, WINDOW, List.of()),
                new TreeMap<>(Map.of("a", stimuli[0], "b", stimuli[1])),
                FitSettings.DEFAULTS)
            .fitQuickly(
                Arrays.stream(events).mapToObj(onset -> new Activation(onset, 0, 1)).toList())
            .atoms()
            .get(0);
    return new Window(
        fit.nll() - bestOfMany(events, stimuli, random),
        fit.drivers().get(0).alphaInterval().contains(ALPHA),
        fit.drivers().get(1).alphaInterval().contains(ALPHA));
  }

  private static DoubleStream caused(double[] onsets, double sigma, SplittableRandom random) {
    return Arrays.stream(onsets)
        .flatMap(
            onset ->
                Arrays.stream(Trains.renewal(ALPHA, random::nextExponential))
                    .map(
                        unused ->
                            onset
                                + DoubleStream.generate(
                                        () -> LATENCY + sigma * random.nextGaussian())
                                    .filter(
                                        delay -> delay >= SUPPORT.from() && delay <= SUPPORT.to())
                                    .findFirst()
                                    .orElseThrow()));
  }

  /**
   * The least negative log-likelihood that a general optimiser finds, which shares no code with EM.
   */
  private static double bestOfMany(double[] events, double[][] stimuli, SplittableRandom random) {
    double[][][] delays =
        Arrays.stream(stimuli)
            .map(
                onsets ->
                    Arrays.stream(events)
                        .mapToObj(
                            event ->
                                Arrays.stream(onsets)
                                    .map(onset -> event - onset)
                                    .filter(
                                        delay -> delay >= SUPPORT.from() && delay <= SUPPORT.to())
                                    .toArray())
                        .toArray(double[][]::new))
            .toArray(double[][][]::new);
    // The parameters are the logarithm of the baseline, and per label ln α, m and ln σ.
    MultivariateFunction nll =
        x -> {
          double[] intensity = new double[events.length];
          Arrays.fill(intensity, Math.exp(x[0]));
          double expected = Math.exp(x[0]) * WINDOW;
          for (int label = 0; label < stimuli.length; label++) {
            double alpha = Math.exp(x[1 + 3 * label]);
            double m = Math.max(SUPPORT.from(), Math.min(SUPPORT.to(), x[2 + 3 * label]));
            double sigma = Math.max(0.01, Math.min(2, Math.exp(x[3 + 3 * label])));
            double height =
                alpha
                    / sigma
                    / Normal.between((SUPPORT.from() - m) / sigma, (SUPPORT.to() - m) / sigma);
            for (int e = 0; e < events.length; e++) {
              for (double delay : delays[label][e]) {
                intensity[e] += height * Normal.density((delay - m) / sigma);
              }
            }
            expected += alpha * stimuli[label].length;
          }
          return expected - Arrays.stream(intensity).map(Math::log).sum();
        };
    return Stream.generate(
            () ->
                new double[] {
                  0,
                  -0.5,
                  random.nextDouble(0.1, 0.7),
                  random.nextDouble(-4.5, -1),
                  -0.5,
                  random.nextDouble(0.3, 0.5),
                  random.nextDouble(-4, -2)
                })
        .limit(STARTS)
        .mapToDouble(
            start ->
                new SimplexOptimizer(new SimpleValueChecker(0, 1e-3, 3000))
                    .optimize(
                        MaxEval.unlimited(),
                        new ObjectiveFunction(nll),
                        GoalType.MINIMIZE,
                        new InitialGuess(start),
                        new NelderMeadSimplex(new double[] {0.3, 0.3, 0.03, 0.3, 0.3, 0.03, 0.3}))
                    .getValue())
        .min()
        .orElseThrow();
  }

  static void print(Tables tables) {
    tables.head(
        "simulated windows of 120 s",
        "0.5 short of the best of " + STARTS + " starts",
        "α held, wide",
        "α held, sharp");
    for (int windows : List.of(100, 1000)) {
      Outcome outcome = of(windows);
      tables.row("%d|%d|%d|%d", windows, outcome.fallShort, outcome.wideHolds, outcome.sharpHolds);
    }
  }
}
