package io.neurodrip.core.experiment;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Adds up scores, of a window or of a whole recording, and gives each question's answer. */
@API(status = API.Status.INTERNAL)
public final class Answers {
  /** By question and variant. */
  private final Map<Question, Map<Integer, Tally>> tallies = new TreeMap<>(Question.ORDER);

  /** The answers that some scores give, which are in order. */
  public static List<Answer> of(Collection<Score> scores) {
    Answers answers = new Answers();
    scores.forEach(answers::add);
    return answers.all();
  }

  void add(Score score) {
    tallies
        .computeIfAbsent(score.question(), key -> new TreeMap<>())
        .computeIfAbsent(score.variant(), key -> new Tally())
        .add(score);
  }

  void retain(Predicate<Question> wanted) {
    tallies.keySet().removeIf(wanted.negate());
  }

  List<Answer> all() {
    return tallies.keySet().stream().map(this::to).toList();
  }

  /** The answers in each band for some labels. */
  List<Answer> ofBands(List<String> labels) {
    return bandsOf(labels).map(this::to).toList();
  }

  private Stream<Question> bandsOf(List<String> labels) {
    return tallies.keySet().stream()
        .filter(one -> one.band() != null && one.labels().equals(labels));
  }

  /** That of the variant which is watched, or else of the surest. */
  private Answer to(Question question) {
    int tried =
        question.band() == null
            ? 1
            : (int)
                bandsOf(question.labels())
                    .flatMap(one -> requireNonNull(tallies.get(one)).values().stream())
                    .filter(tally -> !Double.isNaN(tally.t()))
                    .count();
    return requireNonNull(tallies.get(question)).entrySet().stream()
        .map(variant -> variant.getValue().answer(question, variant.getKey(), tried))
        .min(
            Comparator.comparing((Answer one) -> !one.place().watched())
                .thenComparingDouble(Answer::p))
        .orElseThrow();
  }

  void transfer(StateTransfer state) {
    state.entries(
        tallies,
        Question.BLANK,
        question -> question.transfer(state),
        TreeMap::new,
        variants -> {
          state.entries(variants, 0, state::integer, Tally::new, tally -> tally.transfer(state));
          return variants;
        });
  }
}
