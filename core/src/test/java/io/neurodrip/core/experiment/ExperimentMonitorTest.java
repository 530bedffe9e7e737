package io.neurodrip.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.LabelPools;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Eight channels of noise, with a rhythm of 10 Hz at C3, and waves that the stimuli add at Pz. */
class ExperimentMonitorTest {
  private static final int RATE = 100;
  private static final List<String> NAMES =
      List.of("Fp1", "Fz", "C3", "Cz", "C4", "Pz", "O1", "O2");
  private static final Layout LAYOUT =
      new Layout(
          RATE, NAMES.stream().map(name -> new Channel(name, ChannelType.EEG, "uV")).toList());
  private static final Design LEVEL = new Design(LabelPools.NONE, List.of(), List.of("level"));

  private final Random random = new Random(0);
  private final List<Alert> alerts = new ArrayList<>();
  private final List<Score> scores = new ArrayList<>();
  private AlertBoard board;
  private Intake intake;
  private ExperimentMonitor monitor;

  private float[] noise(int seconds) {
    float[] values = new float[seconds * RATE * 8];
    IntStream.range(0, values.length).forEach(i -> values[i] = (float) (5 * random.nextGaussian()));
    return values;
  }

  private static void add(float[] values, String channel, DoubleUnaryOperator wave) {
    for (int t = 0; t < values.length / 8; t++) {
      values[8 * t + NAMES.indexOf(channel)] += (float) wave.applyAsDouble((double) t / RATE);
    }
  }

  /** Each stimulus adds a bump of its own height at 0.3 s. */
  private float[] evoked(List<Stimulus> stimuli, ToDoubleFunction<Stimulus> height) {
    float[] values = noise((int) stimuli.get(stimuli.size() - 1).onset() + 5);
    for (Stimulus one : stimuli) {
      for (int t = 20; t < 40; t++) {
        values[8 * ((int) Math.round(one.onset() * RATE) + t) + NAMES.indexOf("Pz")] +=
            (float) height.applyAsDouble(one);
      }
    }
    return values;
  }

  private List<Stimulus> stimuli(int count, double apart, IntFunction<String> label) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Stimulus(
                    5 + apart * i,
                    label.apply(i),
                    i % 10 == 0 ? Map.of() : Map.of("level", 60 + random.nextDouble(20))))
        .toList();
  }

  private void build(Design design) {
    intake = new Intake(LAYOUT);
    monitor =
        new ExperimentMonitor(intake, design, AverageSettings.DEFAULTS.epoch(), board, scores::add);
  }

  /** Plays it in blocks of so many samples, and restores it after each if it {@code restores}. */
  private List<Answer> play(
      float[] values, List<Stimulus> stimuli, Design design, int size, boolean restores) {
    board = new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> alerts.add(alert));
    build(design);
    stimuli.forEach(monitor::add);
    Block all = new Block(0, Double.NaN, 8, values);
    for (long first = 0; first < all.end(); first += size) {
      Block block = all.slice(first, Math.min(all.end(), first + size));
      double time = (double) block.end() / RATE;
      intake.push(block);
      var unused = intake.tape.mend(Math.floor(time), label -> false);
      monitor.advance();
      intake.advance(time, time, time);
      if (restores) {
        StateWriter saved = new StateWriter();
        intake.transfer(saved, block.end());
        monitor.transfer(saved);
        build(design);
        StateReader state = new StateReader(saved.toBytes());
        intake.transfer(state, block.end());
        monitor.transfer(state);
      }
    }
    monitor.finish((double) all.end() / RATE);
    return monitor.answers();
  }

  private Answer answer(List<Answer> answers, Predicate<Question> wanted) {
    return answers.stream().filter(one -> wanted.test(one.question())).findFirst().orElseThrow();
  }

  @Test
  void twoLabelsAreContrastedUnaskedThoughTheyOverlapAndOneIsRare() {
    List<Stimulus> stimuli =
        stimuli(500, 0.55, i -> i == 0 ? "start" : random.nextInt(6) == 0 ? "odd" : "usual");
    Answer contrast =
        answer(
            play(
                evoked(stimuli, one -> one.label().equals("odd") ? -3 : 2),
                stimuli,
                Design.NONE,
                1000,
                false),
            Question::isContrast);

    assertThat(contrast.question().labels()).containsExactly("odd", "usual");
    assertThat(contrast.p()).isLessThan(1e-6);
    assertThat(contrast.effect()).isBetween(-5.5, -3.5);
    assertThat(contrast.settledAfter()).isBetween(5, 50);
    assertThat(contrast.place().channel()).isEqualTo("Pz");
    assertThat(new double[] {contrast.place().from(), contrast.place().to()})
        .containsExactly(new double[] {0.2, 0.4}, within(0.04));
    Picture.Waves waves = (Picture.Waves) monitor.picture(contrast).orElseThrow();
    assertThat(new double[] {waves.high()[12], waves.low()[12], waves.effect()[12]})
        .containsExactly(new double[] {-3, 2, -5}, within(waves.reach()[12]));
  }

  @Test
  void aThirdLabelEndsThatAndTagsPickTheSidesOfAnAskedOne() {
    List<Stimulus> stimuli =
        stimuli(
            120, 1, i -> List.of("tone/left", "flash/left", "tone/right").get(random.nextInt(3)));
    float[] values = evoked(stimuli, one -> one.label().startsWith("tone") ? 6 : 0);

    assertThat(play(values, stimuli, Design.NONE, 1000, false))
        .noneMatch(one -> one.question().isContrast());
    Answer asked =
        answer(
            play(
                values,
                stimuli,
                new Design(LabelPools.NONE, List.of(List.of("tone", "flash")), List.of()),
                1000,
                false),
            Question::isContrast);
    assertThat(asked.trials().get(0) + asked.trials().get(1)).isEqualTo(120);
    assertThat(asked.effect()).isBetween(4.0, 7.0);
  }

  @Test
  void aSlopeCostsOnlyTheTrialsWithNoNumberAndSurvivesADeadChannel() {
    List<Stimulus> stimuli = stimuli(300, 1, i -> "tone");
    float[] values =
        evoked(stimuli, one -> one.values().isEmpty() ? 100 : 0.4 * one.value("level"));
    add(values, "O1", time -> time > 100 ? Double.NaN : 0);
    Answer slope =
        answer(
            play(values, stimuli, LEVEL, 1000, false),
            one -> one.labels().equals(List.of("tone")) && one.band() == null);

    assertThat(monitor.asked()).containsExactly(slope.question());
    assertThat(slope.trials()).containsExactly(270);
    assertThat(slope.p()).isLessThan(1e-6);
    assertThat(slope.effect()).isBetween(0.3, 0.46);
  }

  @Test
  void aResponseThatAllTrialsShareIsNoEffectEvenInBlocksOfOverlappingTrials() {
    long small =
        IntStream.range(0, 60)
            .filter(
                run -> {
                  List<Stimulus> stimuli = stimuli(150, 0.3, i -> i / 25 % 2 == 0 ? "a" : "b");
                  return answer(
                              play(evoked(stimuli, one -> 5), stimuli, Design.NONE, 5000, false),
                              Question::isContrast)
                          .p()
                      < 0.05;
                })
            .count();
    assertThat(small).isLessThanOrEqualTo(7);
  }

  /** Cues come every 8 s, and halve the rhythm on a channel while they {@code act}. */
  private float[] halved(int seconds, String channel, DoublePredicate acts) {
    float[] values = noise(seconds);
    add(
        values,
        channel,
        time ->
            8
                * Math.sin(2 * Math.PI * 10 * time)
                * (acts.test(time) && (time + 3) % 8 > 0.3 && (time + 3) % 8 < 4 ? 0.5 : 1));
    return values;
  }

  @Test
  void aRhythmsFallIsFoundAndWatchedAndItsLossAndReturnAreTold() {
    play(halved(300, "C3", time -> true), stimuli(36, 8, i -> "move"), Design.NONE, 1000, false);
    Answer fall = answer(monitor.answers(), one -> one.band().low() == 8);

    assertThat(fall.place()).isEqualTo(new Place("C3", "", 0.5, 3.5, -1, "", true));
    assertThat(fall.effect()).isBetween(-0.75, -0.6);
    Picture.Spectrogram picture = (Picture.Spectrogram) monitor.picture(fall).orElseThrow();
    assertThat(
            new double[] {
              picture.changes()[3][4], picture.changes()[3][18], picture.changes()[12][18]
            })
        .containsExactly(new double[] {0, -0.7, 0}, within(0.35));
    assertThat(alerts).isEmpty();

    play(
        halved(700, "C3", time -> time < 400 || time > 560),
        stimuli(86, 8, i -> "move"),
        Design.NONE,
        1000,
        false);
    assertThat(alerts)
        .extracting(alert -> alert.subject().key())
        .containsExactly("response-lost/move/own-rhythm", "response-lost/move/own-rhythm");
    assertThat(alerts.get(0).time()).isBetween(400.0, 450.0);
    assertThat(alerts.get(1).active()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noiseOrADeadLeadOnAWatchedRhythmIsBlindnessAndNoLoss(boolean isDead) {
    float[] values = halved(500, "C3", time -> true);
    add(values, "C3", time -> time < 350 ? 0 : isDead ? Double.NaN : 80 * random.nextGaussian());
    play(values, stimuli(61, 8, i -> "move"), Design.NONE, 1000, false);

    assertThat(alerts)
        .extracting(alert -> alert.subject().key())
        .containsExactly("not-watched/move/own-rhythm");
  }

  @Test
  void aFallOnTheForeheadLooksLikeEyesAndIsNotWatched() {
    Answer fall =
        answer(
            play(
                halved(300, "Fp1", time -> true),
                stimuli(36, 8, i -> "move"),
                Design.NONE,
                1000,
                false),
            one -> one.band().low() == 8);
    assertThat(fall.isFound()).isTrue();
    assertThat(fall.place()).matches(place -> place.looksLike().equals("eyes") && !place.watched());
  }

  @Test
  void scoresAreTheSameAtAnyBlockSizeAndAcrossRestores() {
    List<Stimulus> stimuli = stimuli(80, 8, i -> i % 5 == 0 ? "left" : "right");
    float[] values = halved(650, "C3", time -> time < 480);
    List<Answer> whole = play(values, stimuli, LEVEL, values.length, false);
    List<Object> told = List.of(List.copyOf(scores), List.copyOf(alerts));
    scores.clear();
    alerts.clear();

    assertThat(play(values, stimuli, LEVEL, 333, true))
        .isEqualTo(whole)
        .anyMatch(one -> one.question().isContrast() && one.question().band() != null);
    assertThat(alerts).isNotEmpty();
    assertThat(List.of(scores, alerts)).isEqualTo(told);
  }
}
