package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Interval;
import java.util.List;

/** The profile likelihood of one drive's α: the best fit of all else, with that α held. */
final class AlphaProfile {
  private static final int MAX_STEPS = 5;

  /** An end is found to this share of the deviations that are wanted. */
  private static final double TOLERANCE = 0.04;

  private final DrivenModel model;
  private final Drive drive;
  private final double[] events;
  private final double seconds;

  AlphaProfile(DrivenModel model, Drive drive, double[] events, double seconds) {
    this.model = model;
    this.drive = drive;
    this.events = events;
    this.seconds = seconds;
  }

  /**
   * The 95% interval. The likelihood takes the events for Poisson, so it is followed for as many of
   * its own standard errors as the {@code sandwich} interval spans, which allows for bursts.
   */
  Interval interval(Interval sandwich, double poissonError) {
    double reach = (sandwich.high() - sandwich.low()) / 2;
    double wanted = reach / poissonError;
    return wanted > 0 && Double.isFinite(wanted)
        ? new Interval(end(-reach, wanted), end(reach, wanted))
        : sandwich;
  }

  /** The root of the deviance is nearly straight in α, so a few proportional steps find an end. */
  private double end(double firstStep, double wanted) {
    double step = firstStep;
    for (int tried = 0; tried < MAX_STEPS; tried++) {
      step = Math.max(step, -drive.alpha());
      double reached = deviations(drive.alpha() + step);
      if (Math.abs(reached - wanted) < TOLERANCE * wanted
          || (drive.alpha() + step == 0 && reached < wanted)) {
        break;
      }
      step *= Math.max(0.5, Math.min(2, wanted / reached));
    }
    return drive.alpha() + step;
  }

  /** A larger α may fit better with a much wider kernel, which EM would not reach from here. */
  private double deviations(double alpha) {
    int index = model.drives().indexOf(drive);
    Kernel wider = drive.kernel().moved(1, Math.log(Math.max(1, 2 * alpha / drive.alpha())));
    double nll = Double.POSITIVE_INFINITY;
    for (Kernel kernel :
        alpha > drive.alpha() ? List.of(drive.kernel(), wider) : List.of(drive.kernel())) {
      List<Drive> start = model.drivesWith(index, new Drive(drive.driver(), alpha, kernel));
      nll = Math.min(nll, DrivenModel.fit(events, seconds, start, index).nll());
    }
    return Math.sqrt(2 * Math.max(0, nll - model.nll()));
  }
}
