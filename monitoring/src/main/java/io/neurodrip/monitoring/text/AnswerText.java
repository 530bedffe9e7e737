package io.neurodrip.monitoring.text;

import static io.neurodrip.core.BadInputException.plain;
import static io.neurodrip.monitoring.text.Terminal.format;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.wire.AnswerRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.core.experiment.Question;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The answers to an experimenter's questions in sentences, for the terminal, the page and the
 * report alike.
 */
@API(status = API.Status.INTERNAL)
public final class AnswerText {
  private AnswerText() {}

  /** A paragraph for each kind of answer that a record has. */
  public static String of(JsonNode record) {
    AnswerRecord answers = Binding.read(record, AnswerRecord.class);
    return paragraph(
            answers.rhythms().stream().filter(AnswerText::isShown).map(one -> of(one, answers)))
        + paragraph(
            answers.contrasts().stream()
                .flatMap(one -> Stream.concat(of(one).stream(), ofAtoms(one))))
        + paragraph(answers.covariates().stream().filter(AnswerText::isShown).map(AnswerText::of));
  }

  private static String paragraph(Stream<String> sentences) {
    String lines = sentences.map(line -> Terminal.safe(line) + "\n").collect(Collectors.joining());
    return lines.isEmpty() ? "" : "\n" + lines;
  }

  /** The labels of a record that change a rhythm. */
  public static Stream<String> withARhythm(JsonNode record) {
    return Binding.read(record, AnswerRecord.class).rhythms().stream()
        .filter(one -> isFound(one.p()))
        .map(AnswerRecord.Rhythm::label);
  }

  private static boolean isFound(double p) {
    return p < LabelText.FOUND_BELOW_P;
  }

  public static boolean isShown(AnswerRecord.Rhythm rhythm) {
    return isFound(rhythm.p()) || rhythm.watched();
  }

  /** Of the many atoms, only those with a slope are. */
  public static boolean isShown(AnswerRecord.Covariate slope) {
    return slope.atom() < 0 || isFound(slope.p());
  }

  /**
   * A rhythm is measured against the time before its stimulus, which may hold the opposite change
   * of another label among the answers.
   */
  public static String of(AnswerRecord.Rhythm rhythm, AnswerRecord answers) {
    String opposite =
        answers.rhythms().stream()
            .filter(
                other ->
                    isFound(other.p())
                        && other.band().equals(rhythm.band())
                        && other.change() * rhythm.change() < 0)
            .map(
                other ->
                    " This may only be the end of what "
                        + other.label()
                        + " does, if that comes just before.")
            .findFirst()
            .orElse("");
    return format(
            "%s %s the power of %s: %s.",
            rhythm.label(), rhythm.change() < 0 ? "lowers" : "raises", band(rhythm), change(rhythm))
        + looks(rhythm)
        + opposite
        + (rhythm.watched() ? " It is watched." : "");
  }

  private static String looks(AnswerRecord.Rhythm rhythm) {
    return rhythm.looksLike().isEmpty() ? "" : " It looks like " + rhythm.looksLike() + ".";
  }

  private static String band(AnswerRecord.Rhythm rhythm) {
    return format("%.0f to %.0f Hz", rhythm.band().get(0), rhythm.band().get(1));
  }

  private static String change(AnswerRecord.Rhythm rhythm) {
    return format(
        "%+.0f%% [%+.0f, %+.0f] at %s from %s to %s s, %s",
        100 * rhythm.change(),
        100 * rhythm.changeCi().low(),
        100 * rhythm.changeCi().high(),
        rhythm.channel(),
        plain(rhythm.from()),
        plain(rhythm.to()),
        LabelText.chance(rhythm.p()));
  }

  /** Of its response, and of each rhythm that differs. */
  public static List<String> of(AnswerRecord.Contrast contrast) {
    if (contrast.trials().isEmpty()) {
      return List.of();
    }
    String counts =
        format(
            "%s (%d and %d trials): ",
            names(contrast), contrast.trials().get(0), contrast.trials().get(1));
    String response =
        Double.isNaN(contrast.p())
            ? "there are too few clean trials to tell."
            : format(
                    isFound(contrast.p())
                        ? "the responses differ, %s"
                        : "no difference of the responses found, %s",
                    LabelText.chance(contrast.p()))
                + (isFound(contrast.p())
                    ? "; "
                        + effect(contrast.size(), contrast.sizeCi(), contrast.unit())
                        + place(contrast.channel(), contrast.from(), contrast.to())
                    : "")
                + ". "
                + settling(contrast.settledAfter(), contrast.moreTrials(), " of the rarer label");
    return Stream.concat(
            Stream.of(counts + response),
            contrast.rhythms().stream()
                .filter(one -> isFound(one.p()))
                .map(
                    one ->
                        format(
                                "%s: the power of %s differs, %s.",
                                names(contrast), band(one), change(one))
                            + looks(one)))
        .toList();
  }

  private static String names(AnswerRecord.Contrast contrast) {
    return String.join(" against ", contrast.labels());
  }

  /** A sentence for each atom whose α differs. */
  public static Stream<String> ofAtoms(AnswerRecord.Contrast contrast) {
    List<String> found =
        contrast.atoms().stream()
            .filter(one -> isFound(one.p()))
            .map(
                one ->
                    format(
                        "%s: atom %d differs by %s, %s.",
                        names(contrast),
                        one.atom(),
                        effect(one.size(), one.sizeCi(), "events a stimulus"),
                        LabelText.chance(one.p())))
            .toList();
    return found.isEmpty() && contrast.trials().isEmpty() && !contrast.atoms().isEmpty()
        ? Stream.of(names(contrast) + ": no atom's α is found to differ.")
        : found.stream();
  }

  public static String of(AnswerRecord.Covariate slope) {
    String head =
        format(
            "%s of %s (%d trials): ",
            slope.name(),
            slope.label().equals(Question.ALL) ? "all labels" : slope.label(),
            slope.trials());
    if (slope.atom() >= 0) {
      return head
          + format(
              "atom %d changes by %s per unit, %s.",
              slope.atom(),
              effect(slope.slope(), slope.slopeCi(), "events a stimulus"),
              LabelText.chance(slope.p()));
    }
    return head
        + (Double.isNaN(slope.p())
            ? "there are too few clean trials with different values to tell."
            : (isFound(slope.p())
                    ? "the response changes by "
                        + effect(slope.slope(), slope.slopeCi(), slope.unit())
                        + " per unit"
                        + place(slope.channel(), slope.from(), slope.to())
                    : "no slope of the response found")
                + ", "
                + LabelText.chance(slope.p())
                + ". "
                + settling(slope.settledAfter(), slope.moreTrials(), ""));
  }

  private static String effect(double value, Binding.Bounds ends, String unit) {
    return format("%s [%s, %s] %s", digits(value), digits(ends.low()), digits(ends.high()), unit)
        .strip();
  }

  private static String digits(double value) {
    return Double.isFinite(value)
        ? (value > 0 ? "+" : "") + new BigDecimal(value).round(new MathContext(2)).toPlainString()
        : "-";
  }

  private static String place(String channel, double from, double to) {
    return format(
        to > 0.1 ? " at %s from %.0f to %.0f ms" : " at %s from %.1f to %.1f ms",
        channel,
        1000 * from,
        1000 * to);
  }

  private static String settling(int after, int more, String of) {
    return after >= 0
        ? "Settled after " + after + " trials" + of + "."
        : more > 0
            ? "Not settled: that would take about " + more + " more trials" + of + "."
            : "Not settled, and there is no trend.";
  }
}
