package io.neurodrip.core.epochs;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Learns how long after their time a take's stimuli come, so that their trials wait for them. One
 * late stimulus, such as a typed marker, changes nothing: the second latest of about the last
 * minute counts.
 */
@API(status = API.Status.INTERNAL)
public final class Lateness {
  private static final double MAX_SECONDS = 30;
  private static final double MARGIN_SECONDS = 1;

  /** The present and the last period count. Each has at least so many seconds and stimuli. */
  private static final double PERIOD_SECONDS = 30;

  private static final int PERIOD_STIMULI = 4;

  /** The two greatest delays of the last period, and of the present one. */
  private final double[] greatest = new double[4];

  private double began;
  private int stimuli;

  /** How far the input would be complete if no stimulus came late. */
  private double punctual;

  /** Takes a new stimulus. One of minutes ago is more likely a repeat. */
  void add(double onset) {
    if (++stimuli > PERIOD_STIMULI && punctual > began + PERIOD_SECONDS) {
      System.arraycopy(greatest, 2, greatest, 0, 2);
      Arrays.fill(greatest, 2, 4, 0);
      began = punctual;
      stimuli = 1;
    }
    if (punctual - onset < Intake.KEPT_SECONDS) {
      greatest[2] = Math.max(greatest[2], punctual - onset);
      Arrays.sort(greatest, 2, 4);
    }
  }

  /** The seconds to wait. */
  public double seconds() {
    double second =
        Math.max(Math.max(greatest[0], greatest[2]), Math.min(greatest[1], greatest[3]));
    return second > 0 ? Math.min(MAX_SECONDS, second + MARGIN_SECONDS) : 0;
  }

  /** How far the input is complete, given how far it would be if no stimulus came late. */
  public double complete(double ifPunctual) {
    punctual = ifPunctual;
    return punctual - seconds();
  }

  void transfer(StateTransfer state) {
    state.fill(greatest);
    began = state.real(began);
    stimuli = state.integer(stimuli);
    punctual = state.real(punctual);
  }
}
