package io.neurodrip.core.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whitened dictionaries, from their learning to their growth, on simulated signal. */
class WhitenedTest {
  private static double spindle(double t) {
    return 22 * PinkScene.bell(t / 0.25) * Math.cos(2 * Math.PI * 13 * t);
  }

  private static double spike(double t) {
    return -130 * PinkScene.bell(t / 0.014) - 50 * PinkScene.bell((t - 0.2) / 0.06);
  }

  private static final class Run implements Findings {
    final List<Activation> activations = new ArrayList<>();
    final List<Mask> masks = new ArrayList<>();
    final DetectorPlan plan;
    List<Double> gained = List.of();
    Detector detector;

    Run(PinkScene scene, Dictionary dictionary) {
      this(scene.layout, dictionary);
    }

    Run(Layout layout, Dictionary dictionary) {
      plan = new DetectorPlan("scene", layout, dictionary, DetectorSettings.DEFAULTS);
      detector = new Detector(plan, this);
    }

    Run whole(PinkScene scene, double seconds) {
      detector.push(scene.between(0, seconds));
      detector.finish();
      return this;
    }

    void restore() {
      StateWriter saved = new StateWriter();
      detector.transfer(saved);
      detector = new Detector(plan, this);
      detector.transfer(new StateReader(saved.toBytes()));
    }

    @Override
    public void activation(Activation activation) {
      activations.add(activation);
    }

    @Override
    public void mask(Mask mask) {
      masks.add(mask);
    }

    @Override
    public boolean wantsGrowth() {
      return true;
    }

    @Override
    public void grown(Dictionary grown, List<Double> onsets) {
      gained = onsets;
    }

    double score(int atom, double[] times, double from, double tolerance) {
      double[] onsets =
          activations.stream()
              .filter(one -> one.atom() == atom && one.onset() > from)
              .mapToDouble(Activation::onset)
              .toArray();
      double[] due = Arrays.stream(times).filter(time -> time > from).toArray();
      return 2.0
          * Arrays.stream(due)
              .filter(
                  time ->
                      Arrays.stream(onsets).anyMatch(onset -> Math.abs(onset - time) < tolerance))
              .count()
          / (due.length + onsets.length);
    }

    int best(double[] times, double tolerance) {
      return Ranks.largest(
          0, detector.dictionary().atoms().count(), atom -> score(atom, times, 0, tolerance));
    }
  }

  @Test
  void spindlesUnderASlowBackgroundGetOneAtomAndOneActivationEach() {
    PinkScene scene = new PinkScene(1, 300);
    double[] times = scene.plant(new float[] {1}, 5, 6, WhitenedTest::spindle);
    Dictionary dictionary = scene.learn();
    Run run = new Run(scene, dictionary).whole(scene, 300);
    int atom = run.best(times, 0.3);
    assertThat(run.score(atom, times, 120, 0.3)).isGreaterThan(0.9);
    assertThat(dictionary.names().get(atom)).isEqualTo("spindle?");
    assertThat(
            run.activations.stream()
                .filter(one -> one.atom() == atom)
                .mapToDouble(Activation::duration)
                .average()
                .orElseThrow())
        .isBetween(0.5, 1.5);
    assertThat(dictionary.whitening().profiles().get(atom).usual().examples()).hasNumberOfRows(3);
  }

  @Test
  void noiseAloneIsCalledBackgroundAndNothingGrowsFromIt() {
    PinkScene scene = new PinkScene(1, 1200);
    Dictionary dictionary = scene.learn();
    Run run = new Run(scene, dictionary).whole(scene, 1200);
    assertThat(dictionary.whitening().profiles()).allMatch(AtomProfile::isBackground);
    assertThat(run.gained).isEmpty();
    assertThat(
            run.activations.stream()
                .collect(Collectors.groupingBy(Activation::atom, Collectors.counting()))
                .values())
        .allMatch(count -> count < 1.3 * 5 * 20);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void aSmallSourceIsFoundAmong64ChannelsAndALargeOneTakesAtMostTwoAtoms(int seed) {
    PinkScene scene = new PinkScene(64, 180, seed);
    float[] small = scene.pattern();
    float[] large = scene.pattern();
    double[] times = scene.plant(small, 3, 1.5, t -> 40 * PinkScene.bell(t / 0.03));
    scene.plant(large, 4, 4, t -> 1500 * PinkScene.bell(t / 0.07));
    Dictionary dictionary = scene.learn();
    Run run = new Run(scene, dictionary).whole(scene, 180);
    int atom = run.best(times, 0.05);
    float[][] patterns = ((Atoms.RankOne) dictionary.atoms()).u();
    assertThat(run.score(atom, times, 120, 0.05)).isGreaterThan(0.8);
    assertThat(Math.abs(Lines.dot(patterns[atom], small))).isGreaterThan(0.6);
    assertThat(
            IntStream.range(0, patterns.length)
                .filter(
                    k ->
                        !dictionary.whitening().profiles().get(k).isBackground()
                            && Math.abs(Lines.dot(patterns[k], large)) > 0.9)
                .count())
        .isBetween(1L, 2L);
  }

  @Test
  void aSpikeThatBeginsToRecurBecomesOneAtomWhateverTheBlocksAndRestores() {
    PinkScene scene = new PinkScene(1, 400);
    double[] times = scene.plant(new float[] {1}, 150, 3, WhitenedTest::spike);
    Dictionary dictionary = scene.learn();
    Run run = new Run(scene, dictionary).whole(scene, 400);
    int atom = dictionary.atoms().count();
    assertThat(run.gained).singleElement().matches(onset -> onset > 150 && onset < 230);
    assertThat(run.score(atom, times, run.gained.get(0) + 3, 0.03)).isGreaterThan(0.9);
    assertThat(AtomNames.legend(run.detector.dictionary()).name(atom)).isEqualTo("spike?");

    Run disturbed = new Run(scene, dictionary);
    Random random = new Random(2);
    for (double at = 0, next; at < 400; at = next) {
      next = Math.min(400, at + (1 + random.nextInt(300)) / 128.0);
      disturbed.detector.push(scene.between(at, next));
      disturbed.restore();
    }
    disturbed.detector.finish();
    assertThat(disturbed.activations).isEqualTo(run.activations);
    assertThat(disturbed.masks).isEqualTo(run.masks);
    assertThat(disturbed.detector.dictionary().id()).isEqualTo(run.detector.dictionary().id());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aWaveThatComesEachSecondInWhiteNoiseIsNoRhythm(int seed) {
    Random random = new Random(seed);
    Layout layout = new PinkScene(2, 1).layout;
    Block all =
        new Block(
            0,
            Double.NaN,
            2,
            Lines.of(
                2 * 30 * 128,
                i ->
                    7 * random.nextGaussian()
                        + 30 * PinkScene.bell(((i >> 1) / 128.0 % 1 - 0.3) / 0.021)));
    Learner learner =
        new Learner(
            Map.of("toy", layout),
            new LearningSettings(2, null, false, List.of(), 0, true),
            DetectorSettings.DEFAULTS);
    learner.begin(layout, List.of()).accept(all);
    Run run = new Run(layout, learner.learn(false, share -> {}).dictionary());
    run.detector.push(all);
    run.detector.finish();
    double[] times = IntStream.range(0, 30).mapToDouble(second -> second + 0.3).toArray();
    assertThat(run.score(run.best(times, 0.03), times, 0, 0.03)).isGreaterThan(0.9);
  }

  @Test
  void whatTheSimulatedPatientAlwaysHadIsNoNews() {
    Simulation simulation = new Simulation(new Scenario(0, 128, 300, List.of(), List.of()));
    Block all = simulation.read(Integer.MAX_VALUE);
    Learner learner =
        new Learner(
            Map.of("sim", simulation.layout()),
            LearningSettings.DEFAULTS,
            DetectorSettings.DEFAULTS);
    learner.begin(simulation.layout(), List.of()).accept(all.slice(0, 120 * 128));
    Run run = new Run(simulation.layout(), learner.learn(false, share -> {}).dictionary());
    run.detector.push(all);
    assertThat(run.activations).isNotEmpty();
    assertThat(run.gained).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pop", "glitch", "cautery"})
  void faultsThatRecurAreNoNews(String fault) {
    PinkScene scene = new PinkScene(1, 600);
    Random random = new Random(4);
    scene.plant(
        new float[] {1},
        150,
        3,
        switch (fault) {
          case "pop" -> t -> t < 0 ? 0 : 150 * Math.exp(-t / 0.25);
          case "glitch" -> t -> t >= 0 && t < 1.0 / PinkScene.RATE ? 250 : 0;
          default -> t -> Math.abs(t) < 0.4 ? 200 * random.nextGaussian() : 0;
        });
    assertThat(new Run(scene, scene.learn()).whole(scene, 600).gained).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneExampleInTheStreamTeachesAnAtomThatFindsItsLike(boolean isRhythm) {
    PinkScene scene = new PinkScene(1, 300);
    double[] times =
        scene.plant(
            new float[] {1},
            130,
            6,
            isRhythm ? t -> 1.5 * spindle(t / 2.1) * PinkScene.bell(t / 0.4) : WhitenedTest::spike);
    Run run = new Run(scene, scene.learn());
    run.detector.push(scene.between(0, 135));
    assertThatThrownBy(() -> run.detector.teach(60, "mine")).hasMessageContaining("last 20 s");
    run.detector.teach(130.05, "mine");
    run.restore();
    run.detector.push(scene.between(135, 300));
    run.detector.finish();
    int atom = run.plan.atoms().count();
    assertThat(run.detector.dictionary().names().get(atom)).isEqualTo("mine");
    assertThat(run.detector.dictionary().whitening().profiles().get(atom).isRhythm())
        .isEqualTo(isRhythm);
    assertThat(run.score(atom, times, 135, isRhythm ? 0.4 : 0.05)).isGreaterThan(0.8);
  }

  @Test
  void examplesGivenToTheLearnerGetAnAtomOfTheirName() {
    PinkScene scene = new PinkScene(8, 240);
    double[] times = scene.plant(scene.pattern(), 20, 25, t -> 2 * spike(t));
    Dictionary dictionary =
        scene.learn(new Stimulus(times[0] - 0.04, "mine"), new Stimulus(times[1] + 0.06, "mine"));
    assertThat(
            new Run(scene, dictionary)
                .whole(scene, 240)
                .score(dictionary.names().indexOf("mine"), times, 0, 0.05))
        .isGreaterThan(0.85);
    assertThatThrownBy(() -> scene.learn(new Stimulus(0.01, "edge")))
        .hasMessageContaining("no example of edge lies in clean signal");
  }
}
