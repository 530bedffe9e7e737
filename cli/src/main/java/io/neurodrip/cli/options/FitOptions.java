package io.neurodrip.cli.options;

import io.neurodrip.cli.options.internal.TypedNames;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.KernelFamily;
import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** How activations are fitted to stimuli. */
public final class FitOptions {
  @Option(
      names = "--drivers",
      split = ",",
      paramLabel = "LABEL",
      description = "Labels of the stimuli to fit. Default: all.")
  List<String> drivers = new ArrayList<>();

  @Option(
      names = "--support",
      paramLabel = "A,B",
      description = "Delays at which a stimulus can act. Default: 0.03,0.8.")
  Support support = Support.DEFAULT;

  @Option(
      names = "--kernel",
      paramLabel = "NAME",
      description =
          "Shape of the response: truncated-gaussian (default), raised-cosine or truncated-exponential.")
  KernelFamily kernel = KernelFamily.TRUNCATED_GAUSSIAN;

  @Option(
      names = "--fadin",
      description = "Fits by FaDIn, as the other kernels and --hawkes always do, and not by EM.")
  boolean fadin;

  @Option(names = "--hawkes", description = "Also fits how atoms excite each other.")
  boolean hawkes;

  @Option(
      names = "--periods",
      paramLabel = "A,B,C,D",
      description =
          "Edges of before, during and after a stimulus.%nDefault: -1.25,-0.25,0.25,1.25.")
  Periods periods = Periods.DEFAULT;

  public List<String> drivers() {
    return TypedNames.of(drivers).stream().map(Stimulus::canonical).toList();
  }

  public FitSettings settings() {
    return new FitSettings(support, kernel, fadin, hawkes, periods);
  }
}
