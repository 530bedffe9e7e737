package io.neurodrip.cli.options;

import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.core.decoding.DecisionRules;
import io.neurodrip.core.decoding.DecoderModel;
import java.nio.file.Path;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a decoder's scores become answers. They are kept in its file, and each flag changes one. */
@API(status = API.Status.INTERNAL)
public final class RuleOptions {
  @Option(
      names = "--every",
      paramLabel = "S",
      description = "Decides rhythms continuously, this often. Default: 0, after each stimulus.")
  @Nullable Double every;

  @Option(
      names = "--confidence",
      paramLabel = "P",
      description = "Answers none unless a class is this likely. Default: 0.")
  @Nullable Double confidence;

  @Option(
      names = "--certainty",
      paramLabel = "P",
      description = "Selects an option once it is this likely. Default: 0.99.")
  @Nullable Double certainty;

  public DecisionRules over(DecisionRules rules) {
    return new DecisionRules(
        Objects.requireNonNullElse(every, rules.every()),
        Objects.requireNonNullElse(confidence, rules.confidence()),
        Objects.requireNonNullElse(certainty, rules.certainty()));
  }

  /** A decoder's file, with the flags' rules. */
  public DecoderModel read(Path file) {
    DecoderModel model = ModelFile.read(file);
    return model.with(over(model.rules()));
  }
}
