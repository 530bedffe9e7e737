package io.neurodrip.connectors.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.experiment.Answer;
import io.neurodrip.core.experiment.Picture;
import io.neurodrip.core.experiment.Question;
import io.neurodrip.core.pointprocess.AlphaSlope;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.statistics.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The answers to an experimenter's questions as JSON: the lists {@code rhythms}, {@code contrasts}
 * and {@code covariates}.
 */
@API(status = API.Status.INTERNAL)
public final class AnswerRecords {
  private AnswerRecords() {}

  /**
   * Each label's rhythms, and each question that is {@code asked}, whether or not it has an answer.
   * The pictures' maps are of the {@code channels}.
   */
  public static ObjectNode of(
      List<Question> asked,
      List<Answer> answers,
      Function<Answer, Optional<Picture>> pictures,
      List<Channel> channels) {
    ObjectNode record = Json.object();
    ArrayNode rhythms = record.putArray("rhythms");
    ArrayNode contrasts = record.putArray("contrasts");
    ArrayNode covariates = record.putArray("covariates");
    for (Answer answer : answers) {
      if (answer.question().isOwnRhythm() && !Double.isNaN(answer.p())) {
        ObjectNode item =
            ofBand(rhythms.addObject().put("label", answer.question().labels().get(0)), answer)
                .put("trials", answer.trials().get(0));
        item.put("watched", answer.place().watched());
        pictures.apply(answer).ifPresent(picture -> put(item.putObject("picture"), picture));
      }
    }
    for (Question question : asked) {
      Answer answer =
          answers.stream().filter(one -> one.question().equals(question)).findFirst().orElse(null);
      ObjectNode item =
          named((question.isContrast() ? contrasts : covariates).addObject(), question);
      ofResponse(item, answer != null ? answer : Answer.none(question));
      Optional.ofNullable(answer)
          .flatMap(pictures)
          .ifPresent(picture -> put(item.putObject("picture"), picture));
      if (question.isContrast()) {
        ArrayNode bands = item.putArray("rhythms");
        answers.stream()
            .filter(
                one ->
                    one.question().band() != null
                        && one.question().labels().equals(question.labels())
                        && !Double.isNaN(one.p()))
            .forEach(one -> ofBand(bands.addObject(), one));
      }
    }
    if (!record.findValues("picture").isEmpty()) {
      Numbers.addPlaces(record.putArray("channels"), channels);
    }
    return record;
  }

  /**
   * Adds how the atoms' α follow each question. A contrast that such a record lacks is added too.
   */
  public static ObjectNode withAtoms(ObjectNode record, Map<Question, List<AlphaSlope>> slopes) {
    ArrayNode contrasts = record.withArrayProperty("contrasts");
    ArrayNode covariates = record.withArrayProperty("covariates");
    slopes.forEach(
        (question, ofAtoms) -> {
          if (question.isContrast()) {
            ObjectNode name = named(Json.object(), question);
            ObjectNode item =
                contrasts
                    .valueStream()
                    .filter(one -> one.path("labels").equals(name.path("labels")))
                    .map(ObjectNode.class::cast)
                    .findFirst()
                    .orElseGet(() -> named(contrasts.addObject(), question));
            ArrayNode atoms = item.putArray("atoms");
            ofAtoms.forEach(slope -> put(atoms.addObject(), "size", slope));
          } else {
            ofAtoms.forEach(slope -> put(named(covariates.addObject(), question), "slope", slope));
          }
        });
    return record;
  }

  private static ObjectNode named(ObjectNode item, Question question) {
    if (question.isContrast()) {
      question.labels().forEach(item.putArray("labels")::add);
      return item;
    }
    return item.put("label", question.labels().get(0)).put("name", question.covariate());
  }

  private static void put(ObjectNode item, String field, AlphaSlope slope) {
    item.put("atom", slope.atom()).put("trials", slope.stimuli());
    put(item, field, slope.slope(), slope.interval(), slope.p());
  }

  private static void put(
      ObjectNode item, String field, double effect, Interval interval, double p) {
    Json.put(item, field, effect);
    Json.put(item, field + "_ci", interval);
    Json.put(item, "p", p);
  }

  private static void put(ObjectNode item, String field, Answer answer) {
    put(item, field, answer.effect(), answer.interval(), answer.p());
    item.put("channel", text(answer.place().channel()));
    Json.put(item, "from", answer.place().from());
    Json.put(item, "to", answer.place().to());
  }

  private static ObjectNode ofBand(ObjectNode item, Answer answer) {
    Band band = requireNonNull(answer.question().band());
    item.putArray("band").add(band.low()).add(band.high());
    put(item, "change", answer);
    return item.put("looks_like", text(answer.place().looksLike()));
  }

  private static void ofResponse(ObjectNode item, Answer answer) {
    if (answer.question().isContrast()) {
      answer.trials().forEach(item.putArray("trials")::add);
    } else {
      item.put("trials", answer.trials().get(0));
    }
    put(item, answer.question().isContrast() ? "size" : "slope", answer);
    putSettling(
        item.put("unit", text(answer.place().unit())), answer.settledAfter(), answer.moreTrials());
  }

  /** A count that is not known is −1. */
  static void putSettling(ObjectNode item, int settledAfter, int moreTrials) {
    item.put("settled_after", settledAfter < 0 ? null : Integer.valueOf(settledAfter));
    item.put("more_trials", moreTrials < 0 ? null : Integer.valueOf(moreTrials));
  }

  private static @Nullable String text(String text) {
    return text.isEmpty() ? null : text;
  }

  private static void put(ObjectNode item, Picture picture) {
    if (picture instanceof Picture.Waves waves) {
      item.put("from", Seconds.rounded(waves.from())).put("step", Seconds.rounded(waves.step()));
      Numbers.addRounded(item.putArray("high"), waves.high());
      Numbers.addRounded(item.putArray("low"), waves.low());
      Numbers.addRounded(item.putArray("effect"), waves.effect());
      Numbers.addRounded(item.putArray("reach"), waves.reach());
      Numbers.addRounded(item.putArray("map"), waves.map());
    } else if (picture instanceof Picture.Spectrogram power) {
      item.put("from", power.from()).put("step", power.step());
      Numbers.addRounded(item.putArray("frequencies"), power.frequencies());
      ArrayNode rows = item.putArray("changes");
      Arrays.stream(power.changes())
          .forEach(
              row ->
                  Numbers.addRounded(
                      rows.addArray(),
                      Arrays.stream(row).map(change -> Math.rint(100 * change) / 100).toArray()));
      Numbers.addRounded(item.putArray("course"), power.course());
      Numbers.addRounded(item.putArray("map"), power.map());
    }
  }
}
