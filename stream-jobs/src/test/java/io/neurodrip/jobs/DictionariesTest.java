package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.jobs.control.ModelVersions;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dictionaries that are published while a recording runs. */
class DictionariesTest extends CodingScene {
  @Test
  void aPublishedDictionaryTakesOverAtItsSampleAndNothingMixes() throws Exception {
    open(DictionaryFile.encode(TRUE));
    seconds("r", 0, 12);
    publish("", OTHER, 3232L);
    job.restart(Duration.ZERO);
    seconds("r", 12, 20);
    job.restart(Duration.ZERO);
    seconds("r", 20, 50);
    finish();
    assertThat(job.on(Topic.ACTIVATIONS))
        .anyMatch(one -> one.path("onset").asDouble() > 45)
        .allMatch(
            one ->
                one.path("dictionary")
                    .asText()
                    .equals((one.path("onset").asDouble() < 25.25 ? TRUE : OTHER).id()));
    assertThat(job.on(Topic.INTENSITIES))
        .extracting(
            one -> one.path("start").asDouble(),
            one -> one.path("end").asDouble(),
            one -> one.path("dictionary").asText())
        .containsSequence(tuple(0.0, 25.25, TRUE.id()), tuple(25.25, 30.0, OTHER.id()));
  }

  @Test
  void whereDictionariesTakeOverDoesNotDependOnHowFarTheCodingHasCome() throws Exception {
    open(new byte[0]);
    // No time passes, so all of this waits behind the learning, as after a restart.
    seconds("r", 0, 30);
    publish("r", TRUE, null);
    seconds("r", 30, 35);
    publish("r", OTHER, 128L * 40);
    seconds("r", 35, 36);
    job.restart(Duration.ZERO);
    seconds("r", 36, 50);
    finish();
    assertThat(takeovers()).containsExactly(0.0, 30.0, 40.0);
  }

  @Test
  void aPublicationTakesOverThoughItHasTheOffsetOfOneThatTheLogLost() throws Exception {
    open(DictionaryFile.encode(TRUE));
    secondsInTime(0, 10);
    job.controls = 50;
    job.appended = 10_500;
    publish("r", OTHER, null);
    secondsInTime(10, 30);
    job.restart(Duration.ZERO);
    job.controls = 20;
    job.appended = 30_500;
    publish("r", TRUE, null);
    // The source delivers again what was read ahead.
    job.controls = 20;
    publish("r", TRUE, null);
    secondsInTime(30, 50);
    finish();
    assertThat(takeovers()).containsExactly(0.0, 10.0, 30.0);
  }

  private List<Double> takeovers() {
    return job.on(Topic.DICTIONARIES).stream().map(one -> one.path("onset").asDouble()).toList();
  }

  @Test
  void everyPublicationTakesOverThoughTheSamplesLagBehindAllOfThem() throws Exception {
    open(DictionaryFile.encode(TRUE));
    secondsInTime(0, 5);
    job.appended = 10_500;
    publish("r", OTHER, null);
    job.appended = 30_500;
    publish("r", TRUE, null);
    publish("r", OTHER, 128L * 40);
    job.restart(Duration.ZERO);
    secondsInTime(5, 50);
    finish();
    assertThat(takeovers()).containsExactly(0.0, 10.0, 30.0, 40.0);
  }

  @Test
  void aScheduleHoldsFromTheStartAndOneThatIsCancelledSaysSo() throws Exception {
    open(DictionaryFile.encode(TRUE));
    publish("later", TRUE, 128L * 5);
    publish("", OTHER, null);
    publish("later", TRUE, 128L * 10);
    publish("later", OTHER, 128L * 30);
    publish("later", OTHER, 128L * 20);
    start("later");
    seconds("later", 0, 40);
    assertThat(job.on(Topic.DICTIONARIES))
        .filteredOn(one -> one.path("recording").asText().equals("later"))
        .extracting(one -> one.path("onset").asInt(), one -> one.path("dictionary").asText())
        .containsExactly(tuple(0, OTHER.id()), tuple(10, TRUE.id()), tuple(20, OTHER.id()));
    assertThat(job.on(Topic.STATUS))
        .map(status -> status.path("message").asText())
        .filteredOn(message -> message.contains("will not take over"))
        .singleElement()
        .asString()
        .contains("at sample 3840");
  }

  @Test
  void aReplacedDictionaryIsForgottenWithItsSuccessor() throws Exception {
    open(DictionaryFile.encode(TRUE));
    publish("later", OTHER, null);
    publish("later", TRUE, null);
    for (int other = 0; other < ModelVersions.KEPT; other++) {
      publish("other " + other, TRUE, null);
    }
    start("later");
    assertThat(job.on(Topic.DICTIONARIES))
        .hasSize(2)
        .allMatch(one -> one.path("dictionary").asText().equals(TRUE.id()));
  }

  @Test
  void oneThatIsPublishedDuringTheCollectingCodesFromTheStart() throws Exception {
    open(new byte[0]);
    seconds("r", 0, 10);
    publish("r", TRUE, null);
    seconds("r", 10, 15);
    finish();
    assertThat(job.on(Topic.DICTIONARIES))
        .extracting(one -> one.path("dictionary").asText(), one -> one.path("sample").asInt())
        .containsExactly(tuple(TRUE.id(), 0));
  }

  @Test
  void aDictionaryThatDoesNotFitChangesNothing() throws Exception {
    open(DictionaryFile.encode(TRUE));
    job.control("r", "{\"type\":\"dictionary\",\"npz\":\"AAAA\"}".getBytes(UTF_8));
    publish(
        "r",
        new Dictionary(
            new Atoms.RankOne(new float[][] {{1}}, new float[][] {{1, 0}}),
            128,
            List.of("X1"),
            null,
            new double[0],
            null),
        null);
    seconds("r", 0, 15);
    finish();
    assertThat(job.on(Topic.REJECTED)).hasSize(1);
    assertThat(states()).contains("refused", "finished");
    assertThat(job.on(Topic.ACTIVATIONS))
        .isNotEmpty()
        .allMatch(one -> one.path("dictionary").asText().equals(TRUE.id()));
  }
}
