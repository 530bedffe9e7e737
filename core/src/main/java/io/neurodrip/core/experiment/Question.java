package io.neurodrip.core.experiment;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.state.StateTransfer;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One thing that is asked of a recording's trials.
 *
 * @param labels two for a contrast, and otherwise one; {@link #ALL} stands for all together
 * @param covariate empty unless it asks for a slope
 * @param band null if it is about the response that is locked in phase, and otherwise the band
 *     whose power it is about
 */
@API(status = API.Status.INTERNAL)
public record Question(List<String> labels, String covariate, @Nullable Band band) {
  public static final String ALL = "*";

  static final Question BLANK = new Question(List.of(), "", null);

  /** The order in which answers are given. */
  static final Comparator<Question> ORDER =
      Comparator.comparing(Question::covariate)
          .thenComparing(one -> String.join("\n", one.labels))
          .thenComparingDouble(one -> one.band == null ? 0 : one.band.low());

  static Question contrast(List<String> pair) {
    return new Question(pair, "", null);
  }

  public boolean isContrast() {
    return labels.size() == 2;
  }

  /** Whether it asks how one label changes a rhythm. */
  public boolean isOwnRhythm() {
    return labels.size() == 1 && band != null;
  }

  Question in(@Nullable Band other) {
    return new Question(labels, covariate, other);
  }

  /**
   * The number on which a stimulus's trial is regressed; NaN if the question is not about it. In a
   * contrast it is 1 for the first label and 0 for the second.
   */
  double number(Stimulus stimulus) {
    String label = stimulus.label();
    if (!isContrast()) {
      return labels.contains(ALL) || labels.contains(label)
          ? stimulus.value(covariate)
          : Double.NaN;
    }
    boolean isFirst = Tags.standsFor(labels.get(0), label);
    boolean isSecond = Tags.standsFor(labels.get(1), label);
    return labels.contains(label)
        ? 1 - labels.indexOf(label)
        : isFirst == isSecond ? Double.NaN : isFirst ? 1 : 0;
  }

  Question transfer(StateTransfer state) {
    Band edges = Objects.requireNonNullElse(band, new Band(0, 1));
    return new Question(
        state.texts(labels),
        state.text(covariate),
        state.flag(band != null)
            ? new Band(state.real(edges.low()), state.real(edges.high()))
            : null);
  }
}
