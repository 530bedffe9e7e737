package io.neurodrip.benchmarks;

import io.neurodrip.connectors.wire.AnswerRecord;
import java.util.List;

/** An experimenter's questions to real recordings, through the job. */
final class ExperimentStudy {
  private ExperimentStudy() {}

  /** The epochs of 200 words, end to end. */
  static Signal words() {
    return Signal.of(ReferenceData.path("labelled/n400/subject04-epo.fif"));
  }

  static void print(Tables tables) {
    try (JobRun job = new JobRun("--covariate", "FAS")) {
      tables.head(
          "real: both fists of person", "band (Hz)", "change of power", "at", "p", "watched");
      for (boolean moves : List.of(true, false)) {
        for (int person : List.of(2, 3)) {
          for (AnswerRecord.Rhythm one :
              job.answers(Signal.fists(person, moves).asOneLabel("fist")).rhythms()) {
            tables.row(
                "%d, %s|%.0f to %.0f|%+.0f%%|%s %s|%.1g|%s",
                person,
                moves ? "moving" : "imagining",
                one.band().get(0),
                one.band().get(1),
                100 * one.change(),
                one.channel(),
                one.looksLike(),
                one.p(),
                one.watched() ? "yes" : "no");
          }
        }
      }
      tables.head("real", "effect", "at", "p", "settled after");
      AnswerRecord words = job.answers(words());
      row(tables, words.contrasts().get(0));
      AnswerRecord.Covariate slope = words.covariates().get(0);
      tables.row(
          "slope on FAS|%+.1f %s|%s, %.2f to %.2f s|%.1g|%d",
          slope.slope(),
          slope.unit(),
          slope.channel(),
          slope.from(),
          slope.to(),
          slope.p(),
          slope.settledAfter());
      for (String person : List.of("s1", "s3")) {
        row(tables, job.answers(Signal.real("speller/" + person + ".edf")).contrasts().get(0));
      }
      for (AnswerRecord.Rhythm one :
          job.answers(Signal.fists(2, false)).contrasts().get(0).rhythms()) {
        tables.row(
            "imagined left fist against right, %.0f to %.0f Hz|%+.0f%%|%s, %.1f to %.1f s|%.1g|",
            one.band().get(0),
            one.band().get(1),
            100 * one.change(),
            one.channel(),
            one.from(),
            one.to(),
            one.p());
      }
    }
  }

  private static void row(Tables tables, AnswerRecord.Contrast one) {
    tables.row(
        "%s|%+.1f %s|%s, %.2f to %.2f s|%.1g|%d",
        String.join(" against ", one.labels()),
        one.size(),
        one.unit(),
        one.channel(),
        one.from(),
        one.to(),
        one.p(),
        one.settledAfter());
  }
}
