package io.neurodrip.benchmarks;

import io.neurodrip.connectors.tables.ActivationsTable;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.KernelFamily;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A cold fit of each reference case, as {@code fit} does it: with its tests, intervals and
 * histograms.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 6, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class FitBenchmark {
  @Param({"driven", "hawkes"})
  public String data;

  private List<Activation> activations;
  private IntensityFit fit;

  @Setup
  public void load() {
    Path folder = ReferenceData.path("point-process/" + data + "-10000s");
    boolean hawkes = data.equals("hawkes");
    activations = ActivationsTable.read(folder.resolve("activations.tsv"), notice -> {});
    fit =
        new IntensityFit(
            new ObservedTime(0, 10_000, List.of()),
            Stimuli.of(
                    hawkes
                        ? List.of()
                        : EventsTable.read(folder.resolve("events.tsv"), notice -> {}),
                    List.of())
                .all(),
            hawkes
                ? new FitSettings(
                    new Support(0, 1), KernelFamily.RAISED_COSINE, true, true, Periods.DEFAULT)
                : FitSettings.DEFAULTS);
  }

  @Benchmark
  public Intensities whole() {
    return fit.fit(activations, Legend.UNKNOWN);
  }

  /** The parameters alone, which is all that the peers give. */
  @Benchmark
  public double[] estimate() {
    return fit.likelihoods(activations);
  }
}
