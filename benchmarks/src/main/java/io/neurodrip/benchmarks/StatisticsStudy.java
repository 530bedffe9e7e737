package io.neurodrip.benchmarks;

import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.KernelFamily;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The level of the test, and the coverage of the intervals. */
final class StatisticsStudy {
  private static final int RUNS = 4000;
  private static final double WINDOW = 120;

  /** The shares of runs with p under 0.05 and under 0.01. */
  record Level(double at5, double at1) {
    static Level of(DoubleStream ps) {
      double[] all = ps.toArray();
      return new Level(
          (double) Arrays.stream(all).filter(p -> p < 0.05).count() / all.length,
          (double) Arrays.stream(all).filter(p -> p < 0.01).count() / all.length);
    }
  }

  /** The shares of runs whose interval holds the truth. */
  record Coverage(double alpha, double latency, double change) {}

  private StatisticsStudy() {}

  private static Stream<SplittableRandom> runs(int count, long seed) {
    return new SplittableRandom(seed)
        .splits(count).map(SplittableRandom.class::cast).toList().parallelStream();
  }

  static Level level(Trains.Rhythm rhythm, boolean jittered, int count) {
    return Level.of(
        runs(count, jittered ? 1 : 2)
            .mapToDouble(
                random -> {
                  double period =
                      rhythm == Trains.Rhythm.SHORT_BURSTS ? 1.5 : random.nextDouble(1, 3);
                  double[] stimuli =
                      Trains.renewal(
                          WINDOW, () -> period * (jittered ? random.nextDouble(0.7, 1.3) : 1));
                  return Trains.fit(
                          Arrays.stream(Trains.spontaneous(rhythm, random, WINDOW)),
                          stimuli,
                          new ObservedTime(0, WINDOW, List.of()),
                          FitSettings.DEFAULTS)
                      .p();
                }));
  }

  /**
   * With {@code once}, a stimulus is answered once or not at all, which is steadier than the model.
   */
  static Coverage coverage(Trains.Rhythm rhythm, boolean once, FitSettings settings, int count) {
    List<Response[]> fits =
        runs(count, 3)
            .map(
                random -> {
                  double[] stimuli =
                      Arrays.copyOf(Trains.renewal(400, () -> random.nextDouble(1, 3)), 100);
                  ObservedTime observed = new ObservedTime(0, stimuli[99] + 2, List.of());
                  double[] spontaneous = Trains.spontaneous(rhythm, random, observed.end());
                  double[] caused =
                      Arrays.stream(stimuli)
                          .flatMap(
                              onset ->
                                  once
                                      ? DoubleStream.of(onset + 0.4 + 0.05 * random.nextGaussian())
                                          .filter(t -> random.nextDouble() < 0.8)
                                      : Trains.caused(random, onset, 0.8, 0.4, 0.05))
                          .toArray();
                  double[] sparse = IntStream.range(0, 100).mapToDouble(i -> 2 + 3.0 * i).toArray();
                  DoubleStream halved =
                      Arrays.stream(Trains.spontaneous(rhythm, random, 302))
                          .filter(t -> Math.abs(t % 3 - 2) > 0.25 || random.nextBoolean());
                  return new Response[] {
                    Trains.fit(
                        DoubleStream.concat(Arrays.stream(spontaneous), Arrays.stream(caused)),
                        stimuli,
                        observed,
                        settings),
                    Trains.fit(halved, sparse, new ObservedTime(0, 302, List.of()), settings)
                  };
                })
            .toList();
    ToDoubleFunction<Predicate<Response[]>> share =
        holds -> (double) fits.stream().filter(holds).count() / count;
    return new Coverage(
        share.applyAsDouble(fit -> fit[0].alphaInterval().contains(0.8)),
        share.applyAsDouble(fit -> fit[0].latencyInterval().contains(0.4)),
        share.applyAsDouble(fit -> fit[1].rates().during().interval().contains(-0.5)));
  }

  /** Every atom of the real recording, against random stimuli. */
  static Level realLevel(boolean periodic, int count) {
    Path edf = ReferenceData.path("recordings/eeglab-visual/eeglab_data.edf");
    List<Activation> activations = new ArrayList<>();
    List<Mask> masks = new ArrayList<>();
    try (Recording recording = Recordings.open(edf, null, notice -> {})) {
      Detector detector =
          new Detector(
              new DetectorPlan(
                  "eeg",
                  recording.layout(),
                  DictionaryFile.read(edf.resolveSibling("dictionary.npz")),
                  DetectorSettings.DEFAULTS),
              new Findings() {
                @Override
                public void activation(Activation activation) {
                  activations.add(activation);
                }

                @Override
                public void mask(Mask mask) {
                  masks.add(mask);
                }
              });
      recording.forEachBlock(recording.samples(), detector::push);
      detector.finish();
      double duration = recording.duration();
      return Level.of(
          runs(count, 4)
              .mapToDouble(
                  random -> {
                    int atom = random.nextInt(12);
                    double period = random.nextDouble(1, 4);
                    double[] stimuli =
                        periodic
                            ? Trains.renewal(duration, () -> period)
                            : random.doubles(80, 0, duration).sorted().toArray();
                    return Trains.fit(
                            activations.stream()
                                .filter(one -> one.atom() == atom)
                                .mapToDouble(Activation::onset),
                            stimuli,
                            new ObservedTime(0, duration, masks),
                            FitSettings.DEFAULTS)
                        .p();
                  }));
    }
  }

  static void print(Tables tables) {
    tables.head("no response, " + RUNS + " runs", "stimuli", "p < 0.05", "p < 0.01");
    for (boolean jittered : new boolean[] {false, true}) {
      for (Trains.Rhythm rhythm : Trains.Rhythm.values()) {
        Level level = level(rhythm, jittered, RUNS);
        tables.row(
            "%s|%s|%.1f%%|%.1f%%",
            rhythm.name().toLowerCase(Locale.ROOT).replace('_', ' '),
            jittered ? "jittered" : "periodic",
            100 * level.at5,
            100 * level.at1);
      }
      Level real = realLevel(!jittered, RUNS);
      tables.row(
          "real EEG|%s|%.1f%%|%.1f%%",
          jittered ? "random" : "periodic", 100 * real.at5, 100 * real.at1);
    }
    tables.head("100 stimuli, " + RUNS + " runs", "α", "latency", "a halved rate");
    BiConsumer<String, Coverage> row =
        (name, found) ->
            tables.row(
                "%s|%.1f%%|%.1f%%|%.1f%%",
                name, 100 * found.alpha, 100 * found.latency, 100 * found.change);
    row.accept(
        "the model's own events",
        coverage(Trains.Rhythm.POISSON, false, FitSettings.DEFAULTS, RUNS));
    row.accept(
        "the same, by FaDIn",
        coverage(
            Trains.Rhythm.POISSON,
            false,
            new FitSettings(
                Support.DEFAULT, KernelFamily.TRUNCATED_GAUSSIAN, true, false, Periods.DEFAULT),
            RUNS));
    row.accept(
        "at most one answer to a stimulus",
        coverage(Trains.Rhythm.POISSON, true, FitSettings.DEFAULTS, RUNS));
    row.accept(
        "a bursty background", coverage(Trains.Rhythm.BURSTY, false, FitSettings.DEFAULTS, RUNS));
  }
}
