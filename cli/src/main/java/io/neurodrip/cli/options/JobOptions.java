package io.neurodrip.cli.options;

import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.recording.LabelPools;
import io.neurodrip.core.responses.Protocol;
import io.neurodrip.jobs.JobSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the job does with a recording. */
public final class JobOptions {
  @Option(
      names = "--dictionary",
      paramLabel = "F.npz",
      description = "The atoms to look for. Default: learned from each recording's start.")
  @Nullable Path dictionaryFile;

  @Mixin WindowOptions windows;
  @Mixin QuestionOptions questions;
  @Mixin MontageOptions montage;
  @Mixin CodingOptions coding;

  @Option(
      names = "--calibration",
      paramLabel = "S",
      description = "With no dictionary, the time to learn one from. Default: 120.")
  double calibration = JobSettings.DEFAULT_CALIBRATION;

  @Mixin LearningOptions learning;

  @Option(
      names = "--alerts",
      paramLabel = "RULE=VALUE",
      description = "Changes an alert rule, such as suppression.ratio=0.2 or rate-change=off.")
  Map<String, String> alerts = new LinkedHashMap<>();

  @Mixin AverageOptions averages;

  @Option(
      names = "--protocol",
      paramLabel = "F.yaml",
      description =
          "A settings file whose key protocol gives each label's sites. That of --config is read too.")
  @Nullable Path protocolFile;

  @Option(
      names = "--decoder",
      paramLabel = "F.npz",
      description = "Decides each stimulus's trial, as made by train.")
  @Nullable Path decoderFile;

  @Mixin RuleOptions rules;

  @Option(
      names = "--provisional",
      description = "Also publishes activations before they are final.")
  boolean provisional;

  public @Nullable Dictionary dictionary() {
    return dictionaryFile == null ? null : DictionaryFile.read(dictionaryFile);
  }

  public JobSettings settings(@Nullable Dictionary dictionary, boolean live, Duration silence) {
    return settings(dictionary, live, silence, LabelPools.NONE);
  }

  /** What is asked about the stimuli. */
  @API(status = API.Status.INTERNAL)
  public QuestionOptions questions() {
    return questions;
  }

  /** The settings of a job that pools the labels of its stimuli itself. */
  @API(status = API.Status.INTERNAL)
  public JobSettings settings(
      @Nullable Dictionary dictionary, boolean live, Duration silence, LabelPools pools) {
    int atoms =
        dictionary != null
            ? dictionary.atoms().count()
            : Objects.requireNonNullElse(learning.atoms, 0);
    IntensityFit.checkSize(windows.settings().fit(), atoms);
    return new JobSettings(
        dictionary == null ? new byte[0] : DictionaryFile.encode(dictionary),
        coding.settings(),
        learning.settings(),
        calibration,
        windows.settings(),
        new AlertRules(alerts, live),
        silence,
        averages.settings(),
        decoderFile == null ? new byte[0] : ModelFile.encode(rules.read(decoderFile)),
        provisional,
        montage.montage().or(dictionary == null ? List.of() : dictionary.montage()),
        protocolFile == null ? Protocol.NONE : ProtocolFile.read(protocolFile),
        questions.design(pools));
  }
}
