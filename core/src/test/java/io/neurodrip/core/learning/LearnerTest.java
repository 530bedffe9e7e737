package io.neurodrip.core.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.neurodrip.core.detection.Detected;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.simulation.PlantedSignal;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LearnerTest {
  private static final DetectorSettings RAW = DetectorSettings.DEFAULTS.withRaw();

  private static Learner.Learned learn(
      Layout layout,
      Block signal,
      LearningSettings learning,
      DetectorSettings coding,
      boolean parallel) {
    Learner learner = new Learner(Map.of("r", layout), learning, coding);
    learner.begin(layout, List.of()).accept(signal);
    return learner.learn(parallel, share -> {});
  }

  private static Dictionary learn(
      PlantedSignal planted, boolean fullRank, long seed, boolean parallel) {
    return learn(
            planted.layout(),
            planted.signal(),
            new LearningSettings(4, 0.96, fullRank, List.of(), seed),
            RAW,
            parallel)
        .dictionary();
  }

  @ParameterizedTest
  @CsvSource({"0,false,0.99", "0.1,false,0.95", "0.1,true,0.95"})
  void plantedAtomsAreRecovered(double dirty, boolean fullRank, double wanted) {
    for (long seed = 0; seed < 3; seed++) {
      PlantedSignal planted = PlantedSignal.draw(seed, dirty);
      Atoms learned = learn(planted, fullRank, 0, true).atoms();
      assertThat(learned instanceof Atoms.FullRank).isEqualTo(fullRank);
      assertThat(PlantedSignal.recovery(planted.truth(), learned)).isGreaterThan(wanted);
    }
  }

  @Test
  void theSeedAloneSettlesTheResult() {
    PlantedSignal planted = PlantedSignal.draw(1, 0.1);
    assertThat(learn(planted, false, 7, true).id())
        .isEqualTo(learn(planted, false, 7, false).id())
        .isNotEqualTo(learn(planted, false, 8, true).id());
  }

  @Test
  void simulatedSourcesAreFoundSortedAndNamed() {
    Simulation simulation = new Simulation(Scenario.ordinary(1, 256, 150));
    Learner.Learned learned =
        learn(
            simulation.layout(),
            simulation.read(Integer.MAX_VALUE),
            LearningSettings.DEFAULTS,
            DetectorSettings.DEFAULTS,
            true);
    assertThat(learned.dictionary().names())
        .contains("blink?", "heartbeat?", "occipital alpha?", "left central beta?");
    assertThat(Arrays.stream(learned.shares()).boxed().toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(learned.dictionary().sfreq()).isEqualTo(128);
    assertThat(learned.dictionary().band()).isEqualTo(new Band(1, 30));
  }

  @Test
  void magnetometersAndGradiometersGetTheirOwnScales() {
    Block eeg = new Simulation(Scenario.ordinary(2, 300, 30)).read(Integer.MAX_VALUE);
    Layout meg =
        new Layout(
            300,
            IntStream.range(0, 32)
                .mapToObj(
                    c ->
                        c % 3 == 0
                            ? new Channel("M" + c, ChannelType.MAG, "fT")
                            : new Channel("G" + c, ChannelType.GRAD, "fT/cm"))
                .toList());
    Dictionary dictionary =
        learn(
                meg,
                eeg,
                new LearningSettings(3, null, false, List.of(), 0),
                DetectorSettings.DEFAULTS,
                true)
            .dictionary();
    assertThat(dictionary.sfreq()).isEqualTo(150);
    assertThat(dictionary.scale()[1] / dictionary.scale()[0]).isBetween(70.0, 140.0);
  }

  @Test
  void aLongRecordingIsSampledNotKept() {
    PlantedSignal planted = PlantedSignal.draw(3, 0);
    Learner learner =
        new Learner(
            Map.of("r", planted.layout()), new LearningSettings(2, 0.96, false, List.of(), 0), RAW);
    Consumer<Block> teach = learner.begin(planted.layout(), List.of());
    for (long lap = 0; lap < 40; lap++) {
      teach.accept(
          new Block(lap * planted.signal().samples(), Double.NaN, 2, planted.signal().values()));
    }
    Learner.Learned learned = learner.learn(true, share -> {});
    assertThat(learned.seconds()).isLessThan(2400);
    assertThat(PlantedSignal.recovery(planted.truth(), learned.dictionary().atoms()))
        .isGreaterThan(0.99);
  }

  @Test
  void signalThatCannotTeachIsRefusedByItsCause() {
    PlantedSignal planted = PlantedSignal.draw(0, 0);
    Layout layout = planted.layout();
    assertThatThrownBy(
            () ->
                learn(
                    layout, planted.signal().slice(0, 200), LearningSettings.DEFAULTS, RAW, false))
        .hasMessageContaining("too short");
    assertThatThrownBy(
            () ->
                learn(
                    layout,
                    new Block(0, Double.NaN, 2, new float[9000]),
                    LearningSettings.DEFAULTS,
                    RAW,
                    false))
        .hasMessageContaining("all flat");
    assertThatThrownBy(
            () ->
                new Learner(
                    Map.of(
                        "a",
                        layout,
                        "b",
                        new Layout(100, List.of(new Channel("Cz", ChannelType.EEG, "uV")))),
                    LearningSettings.DEFAULTS,
                    RAW))
        .hasMessageContaining("no channel in common");
  }

  @Test
  void trueAtomsAreCodedWhereTheBackgroundIsAlmostSilent() {
    PlantedSignal planted = PlantedSignal.draw(4, 0);
    Detected found = new Detected();
    Detector detector =
        new Detector(
            new DetectorPlan(
                "r",
                planted.layout(),
                new Dictionary(planted.truth(), 100, List.of(), null, new double[0], null),
                DetectorSettings.DEFAULTS),
            found);
    detector.push(planted.signal());
    detector.finish();
    // 0.4% of 50,000 samples, for each of two atoms.
    assertThat(found.activations).hasSizeBetween(340, 460);
    assertThat(new ObservedTime(0, 500, found.masks).total()).isGreaterThan(490);
  }
}
