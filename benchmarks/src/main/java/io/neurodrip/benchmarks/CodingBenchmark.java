package io.neurodrip.benchmarks;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.simd.Kernels;
import java.io.IOException;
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
import org.openjdk.jmh.infra.Blackhole;

/** Codes a reference case. The time includes building the tables. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 6, time = 1)
@Measurement(iterations = 10, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class CodingBenchmark {
  @Param({"eeg", "meg"})
  public String data;

  @Param({"simd", "scalar"})
  public String kernels;

  /** If not, λ is out of every atom's reach, which leaves all the work but the solver's. */
  @Param("true")
  public boolean solves = true;

  private CodingCase problem;

  @Setup
  public void load() throws IOException {
    problem = solves ? CodingCase.load(data) : CodingCase.load(data).withNoCodes();
  }

  private Codebook book() {
    return new Codebook(
        problem.dictionary().atoms(), kernels.equals("simd") ? Kernels.best() : Kernels.scalar());
  }

  private int hop() {
    return problem.dictionary().atoms().length() / 2;
  }

  @Benchmark
  public void halfAnAtom(Blackhole codes) {
    problem.code(book(), hop(), (position, atom, value) -> codes.consume(value));
  }

  /** As the job does it: at the default hop, filtered, scaled and masked. */
  @Benchmark
  public int live() {
    Tally tally = new Tally();
    Detector detector =
        new Detector(
            new DetectorPlan(
                data,
                problem.layout(),
                problem.dictionary(),
                DetectorSettings.DEFAULTS.withBand(new Band(1, 45)),
                same -> book()),
            tally);
    detector.push(problem.signal());
    detector.finish();
    return tally.activations;
  }
}
