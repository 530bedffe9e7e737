package io.neurodrip.core.experiment;

import io.neurodrip.core.responses.Estimate;
import io.neurodrip.core.statistics.Interval;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The answer to a question over some trials. What cannot be estimated is NaN.
 *
 * @param trials the clean ones of each of its labels
 * @param effect at its place: the first label less the second, or the slope. Of a band's power it
 *     is the change, so that −0.3 is a fall by 30%
 * @param p for the hypothesis of no effect, allowing for all variants and bands that were tried
 * @param settledAfter the trials of the rarer label after which an effect was settled, or −1
 * @param moreTrials about how many more of them that would take; −1 if there is no trend
 */
@API(status = API.Status.INTERNAL)
public record Answer(
    Question question,
    int variant,
    Place place,
    List<Integer> trials,
    double effect,
    Interval interval,
    double p,
    int settledAfter,
    int moreTrials) {

  /** That of a question which has had no clean trial. */
  public static Answer none(Question question) {
    return new Tally().answer(question, 0, 1);
  }

  public boolean isFound() {
    return p < Estimate.FOUND_BELOW_P;
  }
}
