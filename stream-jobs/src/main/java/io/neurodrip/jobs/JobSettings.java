package io.neurodrip.jobs;

import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import java.io.Serializable;
import java.time.Duration;

/**
 * What the job does with every recording. A recording keeps the settings that it started with.
 *
 * @param dictionary as a {@code .npz}
 * @param silence after this long with no record, a recording is ended and its state freed
 */
public record JobSettings(
    byte[] dictionary, DetectorSettings detector, WindowSettings windows, Duration silence)
    implements Serializable {
  public static final Duration DEFAULT_SILENCE = Duration.ofHours(1);
}
