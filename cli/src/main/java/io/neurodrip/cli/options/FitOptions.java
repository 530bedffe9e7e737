package io.neurodrip.cli.options;

import io.neurodrip.core.BadInputException;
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
      description = "Shape of the response: truncated-gaussian.")
  String kernel = "truncated-gaussian";

  public List<String> drivers() {
    return CodingOptions.names(drivers).stream().map(Stimulus::canonical).toList();
  }

  public Support support() {
    if (!kernel.equals("truncated-gaussian")) {
      throw new BadInputException("--kernel must be truncated-gaussian, not " + kernel);
    }
    return support;
  }
}
