package io.neurodrip.core.experiment;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;
import org.apiguardian.api.API;

/**
 * What one trial says to one question, by a filter of earlier trials. Every answer is made from
 * these alone.
 *
 * @param variant which of the spans and directions that are tried for the question
 * @param judged how far the recording had to be complete for it
 * @param side 1 for a trial of a contrast's second label, and otherwise 0
 * @param excess by how much the trial's number exceeds the mean of those before it; 1 for a label's
 *     own rhythm
 * @param value the same for its signal at the place, times the place's sign
 * @param weight of that value; 0 while there is no filter
 * @param evidence for the effect; with no effect it is symmetric about 0, whatever came before
 */
@API(status = API.Status.INTERNAL)
public record Score(
    Question question,
    int variant,
    double onset,
    double judged,
    int side,
    double excess,
    double value,
    double weight,
    double evidence,
    Place place) {
  /** Saves or restores some scores. */
  public static void transfer(StateTransfer state, Collection<Score> scores) {
    state.items(
        scores,
        () -> new Score(Question.BLANK, 0, 0, 0, 0, 0, 0, 0, 0, Place.UNKNOWN),
        one ->
            new Score(
                one.question.transfer(state),
                state.integer(one.variant),
                state.real(one.onset),
                state.real(one.judged),
                state.integer(one.side),
                state.real(one.excess),
                state.real(one.value),
                state.real(one.weight),
                state.real(one.evidence),
                one.place.transfer(state)));
  }
}
