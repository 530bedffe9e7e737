package io.neurodrip.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.simd.Kernels;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What coding costs as the problem grows, how near the CPU's peak it comes, and what an artifact
 * does to it. One warm thread.
 */
final class ScalingStudy {
  private static final int BLOCK = 20;
  private static final int REPEATS = 4;

  private ScalingStudy() {}

  private static double best(Runnable work) {
    return IntStream.range(0, REPEATS)
        .mapToDouble(
            run -> {
              long began = System.nanoTime();
              work.run();
              return (double) (System.nanoTime() - began) / 1e9;
            })
        .min()
        .orElseThrow();
  }

  private static double seconds(int channels, int atoms, double length, int duration) {
    Load load = new Load(channels, 1000, atoms, length);
    DetectorPlan plan =
        new DetectorPlan("load", load.layout, load.dictionary, DetectorSettings.DEFAULTS);
    return best(
        () -> {
          Detector detector = new Detector(plan, new Tally());
          LongStream.range(0, duration * 1000L / BLOCK)
              .forEach(index -> detector.push(load.block(index, BLOCK)));
        });
  }

  static void print(Tables tables) throws IOException {
    seconds(64, 20, 0.5, 240);
    double usual = seconds(64, 20, 0.5, 60);
    tables.head("conditioning, coding and masking", "ms", "times the first");
    BiConsumer<String, Double> row =
        (name, time) -> tables.row("%s|%.0f|%.1f", name, 1000 * time, time / usual);
    row.accept("64 channels at 1 kHz, 20 atoms of 0.5 s, 60 s", usual);
    row.accept("640 channels", seconds(640, 20, 0.5, 60));
    row.accept("200 atoms", seconds(64, 200, 0.5, 60));
    row.accept("atoms of 5 s", seconds(64, 20, 5, 60));
    row.accept("600 s", seconds(64, 20, 0.5, 600));
    printHops(tables);
    printPeak(tables);
  }

  private static void printHops(Tables tables) {
    Load load = new Load(64, 1000, 20, 0.5);
    Detector detector =
        new Detector(
            new DetectorPlan("load", load.layout, load.dictionary, DetectorSettings.DEFAULTS),
            new Tally());
    SplittableRandom random = new SplittableRandom(0);
    tables.head("time per hop of 40 ms", "median (ms)", "p99 (ms)", "worst (ms)");
    long index = 0;
    for (double microvolts : new double[] {0, 0, 60, 0, 2000}) {
      double[] times = new double[1500];
      for (int hop = 0; hop < times.length; hop++) {
        Block block = load.block(index++, 40);
        IntStream.range(0, block.values().length)
            .forEach(i -> block.values()[i] += (float) (microvolts * random.nextGaussian()));
        long began = System.nanoTime();
        detector.push(block);
        times[hop] = (double) (System.nanoTime() - began) / 1e6;
      }
      Arrays.sort(times);
      if (index == 3000 || microvolts > 0) {
        tables.row(
            "%s|%.2f|%.2f|%.2f",
            microvolts == 0
                ? "clean signal"
                : "a minute under " + (int) microvolts + " µV of noise",
            times[750],
            times[1485],
            times[1499]);
      }
    }
  }

  private static void printPeak(Tables tables) throws IOException {
    CodingCase meg = CodingCase.load("meg");
    Atoms atoms = meg.dictionary().atoms();
    Codebook book = new Codebook(atoms, Kernels.best());
    int rounds = 100;
    double time =
        best(
            () ->
                IntStream.range(0, rounds)
                    .forEach(
                        round -> book.correlate(meg.signal().values(), meg.signal().samples())));
    double useful =
        (double) rounds
            * meg.signal().samples()
            * atoms.count()
            * (atoms.channels() + atoms.length())
            / time;
    Process probe =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "benchmarks/probes/PeakRate.java")
            .start();
    double peak = Double.parseDouble(new String(probe.getInputStream().readAllBytes(), UTF_8));
    tables.head(
        "correlation of the MEG case", "useful multiply-adds a second", "the core's peak", "share");
    tables.row(
        "%s|%.1f G|%.1f G|%.0f%%",
        Kernels.best().description(), useful / 1e9, peak / 1e9, 100 * useful / peak);
  }
}
