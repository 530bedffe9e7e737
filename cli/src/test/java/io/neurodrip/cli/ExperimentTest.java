package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.wire.AnswerRecord;
import io.neurodrip.connectors.wire.Binding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An experimenter's questions, through the commands. */
@Timeout(value = 3, unit = TimeUnit.MINUTES)
class ExperimentTest {
  @TempDir Path folder;

  /** Codes 1 and 2 are followed by an event as often as their level says, and code 9 never. */
  private Outcome fit(Object... options) throws IOException {
    Random random = new Random(0);
    StringBuilder events = new StringBuilder("onset;trial_type;Level;rt;note\n");
    StringBuilder activations = new StringBuilder("onset\tatom\n");
    for (int i = 1; i < 600; i++) {
      int code = List.of(1, 2, 9).get(i % 3);
      int level = random.nextInt(10);
      events.append(
          "%d;%d;%s;0,%d;ok\n".formatted(i, code, i % 20 == 0 ? "missed" : level + ",5", 100 + i));
      activations.append(i + random.nextDouble()).append("\t0\n");
      if (code != 9 && random.nextInt(10) < level) {
        activations.append(i + 0.2 + 0.02 * random.nextGaussian()).append("\t0\n");
      }
    }
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "fit",
                    Files.writeString(folder.resolve("a.tsv"), activations),
                    "--duration",
                    600,
                    "--events",
                    Files.writeString(folder.resolve("e.csv"), events)),
                Arrays.stream(options))
            .toArray());
  }

  @Test
  void fitPoolsCodesAndGivesTheSlopeAndTheContrastOfAlpha() throws IOException {
    Path settings =
        Files.writeString(
            folder.resolve("s.yaml"),
            "label:\n  go: [1-2, 77]\n  stop: 9\ncontrast: [[go, stop]]\ncovariate: level\n");
    Outcome outcome = fit("--config", settings, "--json");
    AnswerRecord answers = Binding.read(outcome.json(), AnswerRecord.class);

    assertThat(outcome.err())
        .contains(
            "--label names 77, but the stimuli are labelled 1, 2, 9",
            "numbers that are not used: rt;");
    assertThat(answers.contrasts().get(0).atoms())
        .singleElement()
        .matches(one -> one.sizeCi().low() < 0.45 && one.sizeCi().high() > 0.45 && one.p() < 1e-4);
    assertThat(answers.covariates())
        .filteredOn(one -> one.label().equals("go"))
        .singleElement()
        .matches(
            one -> one.trials() == 380 && one.slopeCi().low() < 0.1 && one.slopeCi().high() > 0.1);
    assertThat(fit("--config", settings).out())
        .contains(
            "go against stop: atom 0 differs by +0.",
            "level of go (380 trials): atom 0 changes by +0.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--covariate note|the numbers that vary among the stimuli are Level, rt",
        "--contrast 1|--contrast needs two different labels",
        "--contrast 1,3|--contrast names 3, but the stimuli are labelled 1, 2, 9",
        "--contrast 1,2 --drivers 1,9|both must be among --drivers",
        "--label go=|--label needs a name and its labels"
      })
  void whatTheStimuliLackIsRefused(String options, String complaint) throws IOException {
    Outcome outcome = fit((Object[]) options.split(" ", -1));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(complaint);
  }

  @Test
  @Tag("long")
  void realWordsDifferAndFollowTheirAssociationInTheTerminalTheFilesAndTheReport()
      throws Exception {
    Outcome run =
        Outcome.done(
            "run",
            TestData.path("labelled/n400/subject04-epo.fif"),
            "--covariate",
            "FAS",
            "--slide",
            60,
            "--out",
            folder);
    AnswerRecord summary =
        Binding.read(TestData.json(folder.resolve("summary.json")), AnswerRecord.class);

    assertThat(run.out())
        .contains(
            "related against unrelated",
            "the responses differ",
            "FAS of all labels (200 trials): the response changes by +");
    assertThat(run.err()).contains("reaction-time");
    assertThat(List.of(summary.contrasts().get(0).p(), summary.covariates().get(0).p()))
        .allMatch(p -> p < 0.01);
    try (Browser browser = new Browser()) {
      browser.driver.get(folder.resolve("report.html").toUri().toString());
      browser.awaitText(".answer.found", "Slope on FAS");
      browser.await(
          "document.querySelector('.answer.found').querySelectorAll('.plot canvas').length == 2");
      assertThat(browser.faults()).isEmpty();
    }
  }
}
