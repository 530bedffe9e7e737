package io.neurodrip.core.discovery;

import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Peak;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Makes a template from occurrences that a user has pointed at. */
final class Example {
  /** A mark may miss the peak of its waveform by this much. */
  private static final double AIM_SECONDS = 0.12;

  private static final int ROUNDS = 3;

  /** A template that has become less like its examples than this has found something else. */
  private static final double MIN_LIKENESS = 0.75;

  private Example() {}

  /** The template of the waveform near some samples; empty if none of them is in good signal. */
  static Optional<Template> of(Survey survey, long[] marks, int length, int longest) {
    Frames signal = survey.signal;
    int aim = (int) Math.ceil(AIM_SECONDS * signal.sfreq());
    long[] good = Arrays.stream(marks).filter(at -> signal.isGood(at, length + 2 * aim)).toArray();
    if (good.length == 0) {
      return Optional.empty();
    }
    int first = Ranks.largest((int) good[0] - aim, (int) good[0] + aim + 1, signal::energy);
    if (signal.energy(first) == 0) {
      return Optional.empty();
    }
    float[] filter = signal.overTime(new float[] {1}, first);
    float[] line = signal.overChannels(filter, first, length);
    long[] aligned =
        Arrays.stream(good)
            .map(
                at ->
                    at
                        + Lines.bestShift(
                            signal.overChannels(filter, at, length + 2 * aim), line, aim))
            .toArray();
    Template shown = Averaging.at(survey, aligned, filter, length);
    return Optional.of(
        RhythmSearch.likeOf(shown, signal.sfreq(), longest)
            .map(
                one ->
                    survey.template(
                        one.pattern(),
                        one.profile().filter(),
                        one.waveform(),
                        one.profile().frequency()))
            .orElseGet(() -> refined(survey, shown)));
  }

  /** Averages in the occurrences that are most like the examples, while it stays like them. */
  private static Template refined(Survey survey, Template shown) {
    Template best = shown;
    for (int round = 0; round < ROUNDS; round++) {
      Survey.Tried tried = survey.scan(List.of(best)).get(0);
      double largest = tried.peaks().stream().mapToDouble(Peak::fit).max().orElse(0);
      List<Peak> like =
          tried.peaks().stream().filter(peak -> peak.fit() > largest * MIN_LIKENESS).toList();
      Template next =
          like.isEmpty()
              ? best
              : Averaging.refined(survey, new Survey.Tried(tried.template(), like));
      best = Likeness.of(shown, next) >= MIN_LIKENESS ? next : best;
    }
    return best;
  }
}
