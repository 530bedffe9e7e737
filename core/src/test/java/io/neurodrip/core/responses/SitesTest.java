package io.neurodrip.core.responses;

import static io.neurodrip.core.simulation.Spine.Kind.CAUTERY;
import static io.neurodrip.core.simulation.Spine.Kind.CORD_INJURY;
import static io.neurodrip.core.simulation.Spine.Kind.CORTICAL_DELAY;
import static io.neurodrip.core.simulation.Spine.Kind.DEAD_STIMULATOR;
import static io.neurodrip.core.simulation.Spine.Kind.DEEPENING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.simulation.Spine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Four simulated limbs, and scalp responses with two parts. */
class SitesTest {
  private static final String LEG = "right tibial";
  private static final String ARM = "left median";
  private static final int ONSET = 330;

  private static Site site(
      String label,
      String name,
      Site.Kind kind,
      String channel,
      double from,
      double to,
      String peakName) {
    return new Site(
        label,
        name,
        kind,
        List.of(channel),
        new Span(from, to),
        peakName,
        null,
        null,
        null,
        Map.of());
  }

  private static final Protocol ARMS =
      new Protocol(
          List.of(
              site(ARM, "erb", Site.Kind.CONTROL, "EP1", 0.006, 0.013, "N9"),
              site(ARM, "neck", Site.Kind.EVOKED, "Cv5", 0.010, 0.017, "N13"),
              site(ARM, "cortex", Site.Kind.EVOKED, "CP4-Fpz", 0.016, 0.026, "N20"),
              site("right median", "erb", Site.Kind.CONTROL, "EP2", 0.006, 0.013, "N9"),
              site("right median", "cortex", Site.Kind.EVOKED, "CP3-Fpz", 0.016, 0.026, "N20")));

  /** With a protocol, only its labels are watched. A test may act before each second. */
  private static Monitor played(
      Protocol protocol, int seconds, ObjIntConsumer<Monitor> act, Spine.Incident... incidents) {
    Spine spine = new Spine(1, List.of(incidents), 0, 0);
    Monitor monitor = new Monitor(spine.layout(), AverageSettings.DEFAULTS, protocol);
    for (int second = 0; second < seconds; second++) {
      act.accept(monitor, second);
      spine.stimuli(second, second + 1).forEach(monitor::add);
      monitor.push(spine.read((int) Spine.RATE));
    }
    return monitor;
  }

  private static Monitor arms(int seconds, Spine.Incident... incidents) {
    return played(ARMS, seconds, (monitor, second) -> {}, incidents);
  }

  private static List<SiteState> sitesOf(Monitor monitor, String label) {
    return monitor.responses.states().stream()
        .filter(one -> one.label().equals(label))
        .findFirst()
        .orElseThrow()
        .sites();
  }

  @Test
  void withNoOptionALossAboveAHealthyNerveIsRaisedForThatLimbAlone() {
    Monitor monitor =
        played(
            Protocol.NONE,
            620,
            (running, second) -> {
              if (second % 97 == 0) {
                running.restart();
              }
            },
            new Spine.Incident(CORD_INJURY, LEG, 480, 200));

    assertThat(monitor.sounded())
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.subject().key()).isEqualTo("response-lost/" + LEG);
              assertThat(alert.time()).isBetween(480.0, 560.0);
              assertThat(alert.site()).contains("CPz").doesNotContain("PF");
              assertThat(alert.message()).endsWith("still there at PF2");
            });
    assertThat(sitesOf(monitor, ARM))
        .extracting(SiteState::name)
        .containsExactly("EP1", "Cv5", "CP4");
    for (String arm : ARMS.labels()) {
      assertThat(sitesOf(monitor, arm).get(2).standing().latency()).isCloseTo(0.020, within(0.001));
    }
  }

  /** In these draws, the first few hundred trials of a leg make its wave look twice as large. */
  @ParameterizedTest
  @ValueSource(longs = {14, 22})
  void aFaintPartWhoseBaselineWasLuckyRaisesNothing(long seed) {
    Spine spine = new Spine(seed, List.of(), 0, 0);
    Monitor monitor = new Monitor(spine.layout(), AverageSettings.DEFAULTS);
    for (int second = 0; second < 210; second++) {
      spine.stimuli(second, second + 1).forEach(monitor::add);
      monitor.push(spine.read((int) Spine.RATE));
    }
    assertThat(sitesOf(monitor, LEG)).extracting(SiteState::name).contains("Cv5");
    assertThat(monitor.sounded()).isEmpty();
  }

  /** In this draw, the neck and the cortex of a leg are one watched part until about 200 s. */
  @Test
  void aPartThatComesApartRaisesNothing() {
    Spine spine = new Spine(10, List.of(), 0, 0);
    Block signal = spine.read((int) (800 * Spine.RATE));
    Monitor monitor = new Monitor(spine.layout(), AverageSettings.DEFAULTS);
    for (int second = 0; second < 240; second++) {
      spine.stimuli(second, second + 1).forEach(monitor::add);
      monitor.push(signal.slice((long) (second * Spine.RATE), (long) ((second + 1) * Spine.RATE)));
    }
    assertThat(sitesOf(monitor, "left tibial")).extracting(SiteState::name).contains("Cv5");
    assertThat(monitor.posted).isEmpty();
  }

  @Test
  void aLossAboveTheControlSiteIsThePatients() {
    Monitor monitor = arms(ONSET + 200, new Spine.Incident(CORD_INJURY, ARM, ONSET, 70));

    assertThat(monitor.story()).containsExactly("response-lost/" + ARM, "-response-lost/" + ARM);
    assertThat(monitor.sounded().get(0).site()).isEqualTo("neck and cortex");
    assertThat(monitor.sounded().get(0).message()).endsWith("still there at erb");
  }

  @Test
  void aDeadStimulatorIsTechnicalAndLeavesNoLossBehind() {
    List<SiteState> meanwhile = new ArrayList<>();
    Monitor monitor =
        played(
            ARMS,
            ONSET + 200,
            (running, second) ->
                meanwhile.addAll(second == ONSET + 110 ? sitesOf(running, ARM) : List.of()),
            new Spine.Incident(DEAD_STIMULATOR, ARM, ONSET, 120));

    assertThat(meanwhile).extracting(SiteState::verdict).containsExactly("lost", "usual", "usual");
    assertThat(meanwhile.get(2).standing().reason()).isEqualTo("its stimulus has failed");

    assertThat(monitor.story())
        .containsExactly("stimulus-failed/" + ARM, "-stimulus-failed/" + ARM);
    assertThat(monitor.sounded().get(0).time()).isBetween(ONSET + 0.0, ONSET + 30.0);
    assertThat(monitor.sounded().get(0).subject().kind().category()).isEqualTo("technical");
  }

  @Test
  void aCorticalDelayOfATenthIsSeenBesideASteadyNerve() {
    Monitor monitor = arms(ONSET + 200, new Spine.Incident(CORTICAL_DELAY, ARM, ONSET, 200));

    assertThat(monitor.sounded())
        .extracting(alert -> alert.subject().key(), Alert::site)
        .containsExactly(tuple("latency-shift/" + ARM, "cortex"));
  }

  @Test
  void allLimbsAtOnceAreOneAlertAndALimbThatThenVanishesSoundsAgain() {
    Monitor monitor =
        arms(
            ONSET + 420,
            new Spine.Incident(DEEPENING, "", ONSET, 500),
            new Spine.Incident(CORD_INJURY, ARM, ONSET + 300, 200));

    assertThat(monitor.sounded())
        .extracting(alert -> alert.subject().key())
        .containsExactly("response-lost/all-limbs", "response-lost/" + ARM);
    assertThat(monitor.sounded().get(0).message()).contains("anaesthetic", "blood pressure");
    assertThat(monitor.sounded().get(1).time()).isGreaterThan(ONSET + 300);
  }

  @Test
  void cauteryLeavesNoChannelBehindAHighPassForShorted() {
    Monitor monitor = arms(150, new Spine.Incident(CAUTERY, "", 100, 13));

    assertThat(monitor.posted).isEmpty();
    assertThat(sitesOf(monitor, ARM).get(0).standing().clarity()).isGreaterThan(1);
  }

  @Test
  void trainsToTheHeadCostNoLimbItsBaseline() {
    Spine spine = new Spine(1, List.of(), 10, 0);
    Monitor monitor = new Monitor(spine.layout(), AverageSettings.DEFAULTS);
    List<Integer> trials = new ArrayList<>();
    for (int second = 0; second < 90; second++) {
      spine.stimuli(second, second + 1).forEach(monitor::add);
      monitor.push(spine.read((int) Spine.RATE));
      monitor.responses.states().stream()
          .filter(one -> one.label().equals(LEG) && one.time() > 25)
          .forEach(one -> trials.add(one.baselineTrials()));
    }

    assertThat(monitor.notices).anyMatch(notice -> notice.contains(Spine.MOTOR));
    assertThat(trials).isNotEmpty().isSorted();
    assertThat(sitesOf(monitor, Spine.MOTOR))
        .extracting(SiteState::name)
        .containsExactly("APB1", "APB2", "AH1", "AH2");
    assertThat(monitor.posted).isEmpty();
  }

  @Test
  void aMarkerStaysOnThePeakThatItIsMovedTo() {
    Monitor monitor =
        played(
            ARMS,
            260,
            (running, second) -> {
              if (second == 200) {
                assertThat(sitesOf(running, ARM).get(2).standing().latency())
                    .isCloseTo(0.020, within(0.001));
                running.responses.movePeak(ARM, "cortex", 0.026);
                running.restart();
              }
            });

    assertThat(sitesOf(monitor, ARM).get(2).standing().latency()).isCloseTo(0.025, within(0.0012));
    assertThatThrownBy(() -> monitor.responses.movePeak(ARM, "elbow", 0.02))
        .hasMessageContaining("at elbow");
  }

  private static Scene scalp(DoubleUnaryOperator early, DoubleUnaryOperator late) {
    return new Scene(6, 128, 500, 4)
        .stimulated(1, 1.3, "tone")
        .planted(
            "tone",
            c -> 1 - c / 6.0,
            (onset, time) -> -22 * early.applyAsDouble(onset) * Scene.bell(time, 0.11, 0.018))
        .planted(
            "tone",
            c -> 0.4 + c / 10.0,
            (onset, time) -> 7 * late.applyAsDouble(onset) * Scene.bell(time, 0.38, 0.05));
  }

  @Test
  void aLateWaveThatGoesIsRaisedThoughALargerEarlyOneStays() {
    Monitor monitor = scalp(onset -> 1, onset -> onset < 350 ? 1 : 0).played();

    assertThat(monitor.sounded())
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.time()).isBetween(350.0, 420.0);
              assertThat(alert.site()).matches("E\\d from [23]\\d\\d to \\d+ ms");
            });
    assertThat(monitor.fit("tone", 420, 500).estimate().size()).isGreaterThan(0.75);
  }

  @Test
  void aResponseThatHasFallenAndThenVanishesSoundsAgain() {
    DoubleUnaryOperator size = onset -> onset < 280 ? 1 : onset < 400 ? 0.42 : 0;

    assertThat(scalp(size, size).played().sounded())
        .extracting(
            alert -> alert.message().replaceAll("( at .*|:.*)", ""), alert -> alert.time() > 400)
        .containsExactly(
            tuple("response to tone has fallen", false), tuple("response to tone is gone", true));
  }

  @Test
  void aProtocolIsCheckedAgainstItsRecording() {
    Layout layout = new Spine(0, List.of(), 0, 0).layout();
    Function<Site, ThrowingCallable> check =
        site -> () -> new Protocol(List.of(site)).check(layout, "or-3");

    assertThatThrownBy(
            check.apply(site(LEG, "cortex", Site.Kind.EVOKED, "CPz-Fz", 0.033, 0.055, "")))
        .hasMessageStartingWith(
            "the protocol's site cortex of right tibial names CPz-Fz, which or-3 lacks (it has EP1");
    assertThatThrownBy(check.apply(site(LEG, "cortex", Site.Kind.EVOKED, "CPz", 0.033, 0.0335, "")))
        .hasMessageContaining("too few samples at 2500 Hz");
    assertThatThrownBy(check.apply(site(LEG, "knee", Site.Kind.CONTROL, "PF2", 0.006, 0.013, "")))
        .hasMessageContaining("no other site");
  }
}
