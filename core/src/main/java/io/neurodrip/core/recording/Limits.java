package io.neurodrip.core.recording;

import org.apiguardian.api.API;

/**
 * What one recording may ask of the job. The manual's operations page lists these with the others.
 */
public final class Limits {
  /** A block further ahead than this is a mistake, and would make all real ones look old. */
  public static final double MAX_GAP_SECONDS = 86_400;

  /** How late the first block that the job sees may lie. */
  public static final double MAX_START_SECONDS = 366 * 86_400;

  /** How far a stimulus may lie ahead of the samples. */
  public static final double MAX_AHEAD_SECONDS = 7 * 86_400;

  /**
   * The largest record on the topic of stimuli, as each may have to be kept until its samples come.
   */
  public static final int MAX_STIMULUS_BYTES = 1 << 16;

  /** The most numbers that a file gives each stimulus. */
  @API(status = API.Status.INTERNAL)
  public static final int MAX_VALUES = 64;

  /** The most characters in a label, a channel's name or a unit. */
  public static final int MAX_NAME = 200;

  private Limits() {}

  /** A name that is cut to its limit. */
  public static String shortened(String name) {
    return name.length() <= MAX_NAME
        ? name
        : name.substring(
            0, MAX_NAME - (Character.isHighSurrogate(name.charAt(MAX_NAME - 1)) ? 1 : 0));
  }
}
