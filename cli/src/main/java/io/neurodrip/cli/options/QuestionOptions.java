package io.neurodrip.cli.options;

import io.neurodrip.core.experiment.Design;
import io.neurodrip.core.recording.LabelPools;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import picocli.CommandLine.Option;

/** What an experimenter asks about the stimuli. */
@API(status = API.Status.INTERNAL)
public final class QuestionOptions {
  @Option(
      names = "--contrast",
      split = ",",
      paramLabel = "A,B",
      hideParamSyntax = true,
      description =
          "Tests whether the responses to two labels differ; may be repeated. Default: the labels, if they are two.")
  List<String> contrasted = new ArrayList<>();

  @Option(
      names = "--covariate",
      split = ",",
      paramLabel = "NAME",
      description =
          "A number that the stimuli carry, such as a column of the events, to give the slope on.")
  List<String> covariates = new ArrayList<>();

  public Design design(LabelPools pools) {
    List<String> labels = TypedNames.of(contrasted);
    List<List<String>> pairs =
        IntStream.iterate(0, first -> first < labels.size(), first -> first + 2)
            .mapToObj(first -> labels.subList(first, Math.min(labels.size(), first + 2)))
            .toList();
    return new Design(pools, pairs, TypedNames.of(covariates));
  }

  /**
   * A whole recording's stimuli with only the numbers that are asked for. A notice names the
   * others.
   *
   * @throws BadInputException if the stimuli lack what is asked about
   */
  public List<Stimulus> applyTo(List<Stimulus> stimuli, List<String> drivers, Console console) {
    Design design = design(LabelPools.NONE);
    design.check(stimuli, drivers);
    design.unused(Design.valueNames(stimuli)).ifPresent(console::notice);
    return stimuli.stream().map(design::withCovariates).toList();
  }
}
