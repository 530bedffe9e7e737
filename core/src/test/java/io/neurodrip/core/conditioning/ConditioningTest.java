package io.neurodrip.core.conditioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simd.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConditioningTest {
  private static double gain(Filters filters, double hz, double sfreq) {
    float[] frame = new float[1];
    double energy = 0;
    for (int t = 0; t < 20 * sfreq; t++) {
      frame[0] = (float) Math.sin(2 * Math.PI * hz * t / sfreq);
      filters.apply(frame);
      energy += t >= 10 * sfreq ? frame[0] * frame[0] : 0;
    }
    return Math.sqrt(2 * energy / (10 * sfreq));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 1, 6, 30, 55})
  void theBandPassHasAButterworthsGain(double hz) {
    DoubleUnaryOperator warp = f -> Math.tan(Math.PI * f / 128);
    double low = warp.applyAsDouble(1);
    double high = warp.applyAsDouble(30);
    double at = warp.applyAsDouble(hz);
    double expected = 1 / Math.sqrt(1 + Math.pow((at * at - low * high) / (at * (high - low)), 4));
    assertThat(gain(new Filters(128, new Band(1, 30), Mains.NONE, 1), hz, 128))
        .isCloseTo(expected, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"50,0", "60,0", "150,0", "40,1", "75,1"})
  void mainsIsNotchedOut(double hz, double expected) {
    assertThat(gain(new Filters(500, Conditioning.ALL, Mains.BOTH, 1), hz, 500))
        .isCloseTo(expected, within(0.02));
  }

  private static double[] resampled(double from, double to, double hz) {
    Resampler resampler = new Resampler(from, to, Double.POSITIVE_INFINITY, 1, 0, Kernels.best());
    DoubleStream.Builder out = DoubleStream.builder();
    for (int t = 0; t < 4 * from; t++) {
      resampler.push(
          new float[] {(float) Math.sin(2 * Math.PI * hz * t / from)}, frame -> out.add(frame[0]));
    }
    return out.build().toArray();
  }

  @Property(tries = 40, seed = "5")
  void resamplingAtAnyRatioKeepsAWaveInItsPlace(
      @ForAll @DoubleRange(min = 90, max = 5000) double from,
      @ForAll @DoubleRange(min = 90, max = 500) double to) {
    double hz = 0.3 * Math.min(from, to);
    double[] out = resampled(from, to, hz);
    assertThat(out.length).isGreaterThan((int) (3.5 * to));
    for (int j = (int) to; j < out.length; j++) {
      assertThat(out[j]).isCloseTo(Math.sin(2 * Math.PI * hz * j / to), within(2e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {65, 100, 127, 400})
  void whatWouldAliasIsStopped(double hz) {
    assertThat(
            Arrays.stream(resampled(1000.012, 128, hz))
                .skip(128)
                .map(Math::abs)
                .max()
                .orElseThrow())
        .isLessThan(1e-3);
  }

  @ParameterizedTest
  @CsvSource({
    "uV,V,1e-6",
    "µV,V,1e-6",
    "mV,V,1e-3",
    "microvolts,V,1e-6",
    "fT,T,1e-15",
    "fT/cm,T/m,1e-13",
    "%,%,1"
  })
  void unitsBecomeSi(String text, String base, double factor) {
    assertThat(Unit.parse(text).base()).isEqualTo(base);
    assertThat(Unit.parse(text).factor()).isCloseTo(factor, withinPercentage(1e-9));
  }

  private static ChannelChoice match(List<String> wanted, String... names) {
    Layout layout =
        new Layout(
            100,
            Arrays.stream(names)
                .map(
                    name ->
                        new Channel(
                            name, name.equals("Status") ? ChannelType.STIM : ChannelType.EEG, "uV"))
                .toList());
    Dictionary dictionary =
        new Dictionary(
            new Atoms.RankOne(new float[1][2], new float[1][4]),
            100,
            List.of("Cz", "Pz"),
            null,
            new double[0],
            null);
    return ChannelChoice.match(layout, dictionary, wanted, "or-3");
  }

  @Test
  void channelsAreMatchedByNameInAnyOrderOrCase() {
    assertThat(match(List.of(), "Status", "EEG PZ-Ref", "C3", "cz").inRecording())
        .containsExactly(3, 1);
    assertThat(match(List.of(), "ch1", "ch2").inRecording()).containsExactly(0, 1);
    assertThat(match(List.of("Pz"), "C3", "Pz").inDictionary()).containsExactly(1);
    assertThatThrownBy(() -> match(List.of(), "C3", "Pz"))
        .hasMessageContaining("needs channel Cz, which or-3 lacks (it has C3, Pz)");
  }
}
