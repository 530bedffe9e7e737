package io.neurodrip.jobs;

import io.neurodrip.connectors.wire.TakeSetup;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.experiment.Design;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.responses.Protocol;
import java.io.Serializable;
import java.time.Duration;
import org.apiguardian.api.API;

/**
 * What the job does with every recording. A recording keeps the settings that it started with.
 *
 * @param dictionary as a {@code .npz}; if empty, each recording learns its own
 * @param calibration the seconds that it learns from
 * @param silence after this long with no record, a recording is ended and its state freed
 * @param decoder as a {@code .npz}; if empty, there are no decisions until one is published
 * @param provisional whether activations are also published before they are final
 * @param montage what every analysis sees of the channels
 * @param protocol where the responses to some labels are recorded
 * @param design the pools of labels, and the contrasts and covariates that are asked for
 */
public record JobSettings(
    byte[] dictionary,
    DetectorSettings detector,
    LearningSettings learning,
    double calibration,
    WindowSettings windows,
    AlertRules alerts,
    Duration silence,
    AverageSettings averages,
    byte[] decoder,
    boolean provisional,
    Montage montage,
    Protocol protocol,
    Design design)
    implements Serializable {
  public static final Duration DEFAULT_SILENCE = Duration.ofHours(1);
  public static final double DEFAULT_CALIBRATION = 120;

  public JobSettings {
    BadInputException.requirePositive("--calibration", calibration);
  }

  /** With no pools, contrasts or covariates. */
  public JobSettings(
      byte[] dictionary,
      DetectorSettings detector,
      LearningSettings learning,
      double calibration,
      WindowSettings windows,
      AlertRules alerts,
      Duration silence,
      AverageSettings averages,
      byte[] decoder,
      boolean provisional,
      Montage montage,
      Protocol protocol) {
    this(
        dictionary,
        detector,
        learning,
        calibration,
        windows,
        alerts,
        silence,
        averages,
        decoder,
        provisional,
        montage,
        protocol,
        Design.NONE);
  }

  /** The same with another dictionary and other averages. */
  @API(status = API.Status.INTERNAL)
  public JobSettings with(byte[] archive, AverageSettings others) {
    return new JobSettings(
        archive,
        detector,
        learning,
        calibration,
        windows,
        alerts,
        silence,
        others,
        decoder,
        provisional,
        montage,
        protocol,
        design);
  }

  /** What a take's results are filed by. */
  @API(status = API.Status.INTERNAL)
  public TakeSetup setup(String began) {
    return new TakeSetup(
        began, montage, detector.channels(), windows.drivers(), windows.fit(), design);
  }

  /** With no protocol. */
  public JobSettings(
      byte[] dictionary,
      DetectorSettings detector,
      LearningSettings learning,
      double calibration,
      WindowSettings windows,
      AlertRules alerts,
      Duration silence,
      AverageSettings averages,
      byte[] decoder,
      boolean provisional,
      Montage montage) {
    this(
        dictionary,
        detector,
        learning,
        calibration,
        windows,
        alerts,
        silence,
        averages,
        decoder,
        provisional,
        montage,
        Protocol.NONE);
  }

  /** With the channels as they are recorded. */
  public JobSettings(
      byte[] dictionary,
      DetectorSettings detector,
      LearningSettings learning,
      double calibration,
      WindowSettings windows,
      AlertRules alerts,
      Duration silence,
      AverageSettings averages,
      byte[] decoder,
      boolean provisional) {
    this(
        dictionary,
        detector,
        learning,
        calibration,
        windows,
        alerts,
        silence,
        averages,
        decoder,
        provisional,
        Montage.AS_RECORDED);
  }

  /** With the usual averages, no decoder and only final activations. */
  public JobSettings(
      byte[] dictionary,
      DetectorSettings detector,
      LearningSettings learning,
      double calibration,
      WindowSettings windows,
      AlertRules alerts,
      Duration silence) {
    this(
        dictionary,
        detector,
        learning,
        calibration,
        windows,
        alerts,
        silence,
        AverageSettings.DEFAULTS,
        new byte[0],
        false);
  }
}
