package io.neurodrip.connectors.kafka;

import java.util.Locale;

/** The topics. Each record's key is its recording's id. */
public enum Topic {
  SAMPLES,
  STIMULI,
  /** Dictionaries and decoders for the job to take, and instructions. */
  CONTROL,
  /** The dictionary of each recording, whenever one takes over. */
  DICTIONARIES,
  ACTIVATIONS,
  MASKS,
  INTENSITIES,
  ALERTS,
  /** Each recording's standing alerts and baselines, whenever they change. */
  WATCH,
  TRENDS,
  DECISIONS,
  /** The running evoked average of each label. */
  AVERAGES,
  /** How each stimulus's trial matched its label's own response. */
  RESPONSES,
  /** What users have noted. */
  NOTES,
  /** Activations before they are final. */
  PROVISIONAL,
  /** Traces and stimuli to look at. */
  PREVIEWS,
  /** What the job has counted and timed. */
  METERS,
  /** What the job does with each recording: started, a notice, finished, failed. */
  STATUS,
  REJECTED,
  /** The option that a series of flashes has picked. */
  SELECTIONS,
  /** How a training in the stream stands, and its decoder. */
  TRAINING;

  /** Its name after the prefix. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Only samples are heavy enough to be worth reading in parallel. */
  int partitions() {
    return this == SAMPLES ? 8 : 1;
  }
}
