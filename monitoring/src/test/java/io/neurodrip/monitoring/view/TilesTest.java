package io.neurodrip.monitoring.view;

import static io.neurodrip.monitoring.view.FedTake.alert;
import static io.neurodrip.monitoring.view.FedTake.json;
import static io.neurodrip.monitoring.view.FedTake.unwatched;
import static io.neurodrip.monitoring.view.FedTake.watched;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.Topic;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TilesTest {
  private final FedTake take = FedTake.responding();

  private List<String> tiles() {
    return List.of(take.tile("Signal"), take.tile("Response"), take.tile("Change"));
  }

  @Test
  void recentTrialsThatShowTheResponseMakeEveryTileGreen() {
    assertThat(tiles())
        .containsExactly(
            "good | ✓ Good | ",
            "good | ✓ Responding | tone at 177 ms",
            "good | ✓ No change | tone (a loss shows in 9 stimuli)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "not-watched/tone",
        "not-watched/touch",
        "no-stimuli/tone",
        "no-signal/gap",
        "mostly-masked",
        "bad-channel",
        "clock-mismatch",
        "a-kind-of-a-later-release"
      })
  void noTileIsGreenWhileAFaultStands(String key) {
    take.stand(alert(key, "medium"));

    assertThat(tiles()).noneMatch(tile -> tile.startsWith("good"));
    assertThat(take.tile("Response")).contains("Cannot tell", "evidence of " + key);
  }

  @Test
  void oneNoisyChannelShowsOnTheSignalAlone() {
    take.stand(alert("bad-channel/C3/noisy", "low"));

    assertThat(take.tile("Signal")).startsWith("low | ! Bad channel");
    assertThat(take.tile("Response")).contains("Responding");
  }

  @Test
  void greenEndsWhenTrialsStopComingAndReturnsWithThem() {
    take.play(25);
    assertThat(tiles()).noneMatch(tile -> tile.startsWith("good"));
    assertThat(take.tile("Response")).contains("no clean trial of tone");

    take.play(1, "tone");
    assertThat(tiles()).allMatch(tile -> tile.startsWith("good"));
  }

  @Test
  void maskedTrialsAreNoEvidence() {
    for (int i = 0; i < 25; i++) {
      take.play(1);
      take.trial("tone", true);
    }
    take.fit(0, "tone");

    assertThat(tiles()).noneMatch(tile -> tile.startsWith("good"));
  }

  @Test
  void aRareStimulusIsWaitedForLonger() {
    for (int i = 0; i < 20; i++) {
      take.play(29);
      take.play(1, "tone");
    }
    take.play(29);
    assertThat(take.tile("Response")).contains("Responding");

    take.play(150);
    assertThat(take.tile("Response")).contains("Cannot tell");
  }

  @Test
  void aSignalThatTheJobNoLongerJudgesIsNotGood() {
    take.time += 40;
    take.send(Topic.PREVIEWS, json("{'type':'traces'}").put("onset", take.time));
    take.trial("tone", false);

    assertThat(take.tile("Signal")).startsWith("unknown");
  }

  @Test
  void withNoNewSamplesNothingIsKnown() {
    take.time += 3;

    assertThat(take.tile("Signal")).startsWith("high | !!! No data");
    assertThat(tiles()).noneMatch(tile -> tile.startsWith("good"));
  }

  @Test
  void aFitFromBeforeARetakeIsNoEvidenceOfAResponse() {
    take.baselines = List.of(json("{'atom':3,'label':'tone'}"));
    take.play(1, "tone");
    take.stand(alert("response-lost/tone", "high"));
    assertThat(take.tile("Response")).startsWith("high | !!! Lost: tone");

    take.labels = List.of();
    take.stand();
    take.fit(0, "tone");
    assertThat(take.tile("Response")).startsWith("unknown");

    take.labels = List.of(unwatched("tone", 5));
    take.play(10, "tone");
    take.fit(0, "tone");
    assertThat(take.tile("Response")).startsWith("unknown");

    take.play(60, "tone");
    take.fit(65, "tone");
    assertThat(take.tile("Response")).isEqualTo("good | ✓ Responding | tone at 450 ms");
  }

  @Test
  void anAtomThatOneWindowFindsDrivenMayBeChanceAndIsNoEvidence() {
    take.labels = List.of(unwatched("tone", 70));
    take.play(5, "tone");
    take.fit(0, "tone");

    assertThat(take.tile("Response")).startsWith("unknown");
  }

  @Test
  void atomsDoNotSpeakForAnOwnResponseThatHasVanished() {
    take.baselines = List.of(json("{'atom':3,'label':'tone'}"));
    take.labels = List.of(watched("tone").putNull("latency"));
    take.play(5, "tone");
    take.fit(0, "tone");

    assertThat(take.tile("Response")).startsWith("unknown");
  }

  @Test
  void aLossShowsBesideAnotherLabelsFault() {
    take.stand(alert("response-lost/tone", "high"), alert("not-watched/touch", "medium"));

    assertThat(take.tile("Response")).contains("Lost: tone");
    assertThat(take.tile("Change")).startsWith("high | !!! Response lost | since 0:50");
  }

  @Test
  void aRealLabelIsShownAfterAnyNumberOfOneOffMarkers() {
    for (int round = 0; round < 5; round++) {
      String prefix = "marker " + round + ".";
      List<String> markers = IntStream.range(0, 64).mapToObj(i -> prefix + i).toList();
      take.labels = markers.stream().map(label -> unwatched(label, 1)).toList();
      take.play(1, markers.toArray(String[]::new));
      markers.forEach(label -> take.send(Topic.AVERAGES, json("{}").put("label", label)));
      assertThat(take.tile("Response")).startsWith("unknown").doesNotContain("No stimuli");
    }
    take.labels = List.of(watched("real"));
    take.play(3, "real");
    take.send(Topic.AVERAGES, "{'label':'real'}");

    assertThat(take.read(RecordingView::detail).at("/labels/responses/0/columns/0")).hasSize(3);
    assertThat(take.read(RecordingView::detail).path("averages").findValuesAsText("label"))
        .contains("real")
        .hasSizeLessThanOrEqualTo(128);
    assertThat(take.tile("Response")).isEqualTo("good | ✓ Responding | real at 177 ms");
  }

  @Test
  void aFaultShowsAndSoundsDuringCalibration() {
    FedTake early = new FedTake(new Overview(), "early");
    early.send(Topic.STATUS, "{'state':'collecting','progress':0.25}");
    early.play(5);
    assertThat(early.tile("Response")).contains("Calibrating", "25%");

    early.stand(alert("no-stimuli/tone", "medium"), alert("bad-channel/C3", "low"));
    assertThat(early.tile("Signal")).contains("Bad channel");
    assertThat(early.tile("Response")).contains("Cannot tell");
    assertThat(early.sound()).isEqualTo("medium");
  }

  @Test
  void withNoStimuliTheMiddleTileTellsOfTheEeg() {
    FedTake resting = new FedTake(new Overview(), "resting");
    resting.send(Topic.STATUS, "{'state':'coding'}");
    resting.play(10);
    resting.send(Topic.TRENDS, "{'time':10,'suppression_ratio':0.02,'spectral_edge':14.2}");
    resting.send(Topic.WATCH, "{'branch':'epochs','eeg_watched':['rhythmic-activity']}");

    assertThat(resting.tile("EEG")).isEqualTo("plain | Edge 14 Hz | suppression ratio 2%");
    assertThat(resting.tile("Change")).endsWith("No alert | watched: rhythmic activity");
  }

  @Test
  void anEndedRecordingIsNotGreen() {
    take.send(Topic.STATUS, "{'state':'finished','duration':60}");

    assertThat(tiles()).noneMatch(tile -> tile.startsWith("good"));
    assertThat(take.tile("Response")).contains("Responded");
  }
}
