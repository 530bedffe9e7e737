package io.neurodrip.cli.options;

import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import picocli.CommandLine.Option;

/** Which stimuli are studied, and over which delays after them. */
@API(status = API.Status.INTERNAL)
public final class TaskOptions {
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
  public Support support = Support.DEFAULT;

  @Option(
      names = "--periods",
      paramLabel = "A,B,C,D",
      description =
          "Edges of before, during and after a stimulus.%nDefault: -1.25,-0.25,0.25,1.25.")
  public Periods periods = Periods.DEFAULT;

  public List<String> drivers() {
    return TypedNames.of(drivers).stream().map(Stimulus::canonical).toList();
  }
}
