package io.neurodrip.connectors.tables;

import org.apiguardian.api.API;

/**
 * What a table of events may need to know of its recording. What is unknown is NaN.
 *
 * @param measured when the measurement began, in seconds since 1970
 * @param firstSeconds how long after that the first sample is
 */
@API(status = API.Status.INTERNAL)
public record RecordingClock(double sfreq, double measured, double firstSeconds) {
  public static final RecordingClock UNKNOWN =
      new RecordingClock(Double.NaN, Double.NaN, Double.NaN);
}
