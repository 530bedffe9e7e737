package io.neurodrip.cli.options;

import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.KernelFamily;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How activations are fitted to stimuli. */
public final class FitOptions {
  @Mixin TaskOptions task;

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

  public List<String> drivers() {
    return task.drivers();
  }

  public FitSettings settings() {
    return new FitSettings(task.support, kernel, fadin, hawkes, task.periods);
  }
}
