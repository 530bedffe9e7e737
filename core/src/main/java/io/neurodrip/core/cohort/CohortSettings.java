package io.neurodrip.core.cohort;

import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Support;
import java.util.List;
import org.apiguardian.api.API;

/**
 * How a population is studied.
 *
 * @param similarity the spatial and temporal correlation that a group needs
 * @param drivers the labels of the task; none for all
 * @param support the delays at which a latency is sought
 */
@API(status = API.Status.INTERNAL)
public record CohortSettings(
    double similarity, List<String> drivers, Periods periods, Support support) {
  /** The chance of any false finding among all pauses, and among all trends. */
  public static final double LEVEL = 0.05;
}
