package io.neurodrip.core.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.core.simulation.Truth;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetectorTest {
  private static final DetectorSettings DEFAULTS = DetectorSettings.DEFAULTS;
  private static final Scenario SCENARIO = Scenario.ordinary(1, 250, 70);
  private static final Layout LAYOUT = new Simulation(SCENARIO).layout();
  private static final Block SIGNAL = troubled();
  private static final Detected WHOLE = Detected.in(LAYOUT, DEFAULTS, SIGNAL);

  /** With an artifact, a dropout and a channel that goes flat. */
  private static Block troubled() {
    Block block = new Simulation(SCENARIO).read(Integer.MAX_VALUE);
    Arrays.fill(block.values(), 3000 * 32, 3100 * 32, Float.NaN);
    IntStream.range(15_000, 16_000).forEach(t -> block.values()[t * 32 + 4] = 3);
    return block;
  }

  private static Block[] cut(int size) {
    return LongStream.iterate(0, at -> at < SIGNAL.end(), at -> at + size)
        .mapToObj(at -> SIGNAL.slice(at, Math.min(SIGNAL.end(), at + size)))
        .toArray(Block[]::new);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 37, 5000})
  void blocksOfAnySizeGiveIdenticalResults(int size) {
    Detected found = Detected.in(LAYOUT, DEFAULTS, cut(size));
    assertThat(found.activations).hasSizeGreaterThan(100).isEqualTo(WHOLE.activations);
    assertThat(found.masks)
        .isEqualTo(WHOLE.masks)
        .extracting(Mask::reason)
        .contains("gap", "flat", "outlier");
  }

  @Test
  void savingAndRestoringAfterEveryBlockChangesNothing() {
    DetectorPlan plan = new DetectorPlan("test", LAYOUT, Simulation.dictionary(), DEFAULTS);
    Detected found = new Detected();
    Detector detector = new Detector(plan, found);
    for (Block block : cut(83)) {
      detector.push(block);
      StateWriter saved = new StateWriter();
      detector.transfer(saved);
      detector = new Detector(plan, found);
      detector.transfer(new StateReader(saved.toBytes()));
    }
    detector.finish();
    assertThat(found.activations).isEqualTo(WHOLE.activations);
    assertThat(found.masks).isEqualTo(WHOLE.masks);
  }

  @Test
  void nothingComesFromBeforeTheReportedProgress() {
    Detected found = new Detected();
    Detector detector =
        new Detector(new DetectorPlan("test", LAYOUT, Simulation.dictionary(), DEFAULTS), found);
    for (Block block : cut(11)) {
      double progress = detector.progress();
      detector.push(block);
      assertThat(found.activations).allMatch(activation -> activation.onset() >= progress);
      assertThat(found.masks)
          .allMatch(mask -> mask.onset() >= progress || !mask.coversAllChannels());
      found.activations.clear();
      found.masks.clear();
    }
    assertThat(detector.progress()).isBetween(68.5, 70.0);
  }

  @ParameterizedTest
  @CsvSource({"V,1e-6", "V,1e-14", "T,1e-14", "'',1e3"})
  void theScaleOfARecordingChangesNoEvent(String unit, float factor) {
    float[] scaled = SIGNAL.values().clone();
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] *= factor;
    }
    Layout layout =
        new Layout(
            250,
            LAYOUT.names().stream().map(name -> new Channel(name, ChannelType.EEG, unit)).toList());
    Detected found = Detected.in(layout, DEFAULTS, new Block(0, Double.NaN, 32, scaled));
    assertThat(found.activations).hasSameSizeAs(WHOLE.activations);
    assertThat(found.recall(WHOLE.activations, 1e-3)).isEqualTo(1);
    assertThat(found.masks).isEqualTo(WHOLE.masks);
  }

  @ParameterizedTest
  @ValueSource(doubles = {128, 256, 500, 1000.012})
  void theLatencyFoundIsWithinTenMillisecondsOfTheTruth(double sfreq) {
    Scenario scenario = Scenario.ordinary(2, sfreq, 300);
    Truth truth = new Simulation(scenario).truth();
    Detected found = Detected.in(scenario, DEFAULTS);
    IntensityFit fit =
        new IntensityFit(
            new ObservedTime(0, 300, found.masks),
            Stimuli.of(truth.stimuli(), List.of()).all(),
            FitSettings.DEFAULTS);
    Intensities fitted = fit.fit(found.activations, Legend.UNKNOWN);
    for (Scenario.Link link : Scenario.LINKS) {
      Response response =
          fitted.atoms().get(link.source().atom()).drivers().stream()
              .filter(one -> one.label().equals(link.label()))
              .findFirst()
              .orElseThrow();
      assertThat(response.driven()).isTrue();
      assertThat(response.latency()).isCloseTo(link.latency(), within(0.010));
      assertThat(response.alpha()).isCloseTo(link.alpha(), withinPercentage(20));
    }
  }
}
