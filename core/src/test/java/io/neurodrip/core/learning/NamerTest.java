package io.neurodrip.core.learning;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamerTest {
  private static final double RATE = 128;
  private static final float[] WAVE =
      Lines.unit(Lines.of(64, t -> (t - 32) * Math.exp(-Math.pow((t - 32) / 3.0, 2))));

  private static String name(List<String> channels, ChannelType type, double jitter, String place) {
    float[] u = Lines.unit(Lines.of(channels.size(), c -> 1 + c));
    Dictionary dictionary =
        new Dictionary(
            new Atoms.RankOne(new float[][] {u}, new float[][] {WAVE}),
            RATE,
            channels,
            null,
            new double[0],
            null);
    Random random = new Random(1);
    double[] train =
        DoubleStream.iterate(0, at -> at + Math.rint(RATE * (0.9 + jitter * random.nextGaussian())))
            .limit(jitter < 0 ? 0 : 80)
            .toArray();
    return new Namer(
            dictionary, channels.stream().map(name -> new Channel(name, type, "uV")).toList())
        .suggest(0, List.of(train), place);
  }

  @ParameterizedTest
  @CsvSource({"EEG,0.03,heartbeat?", "EEG,0,transient?", "ECG,0,heartbeat?", "EMG,0.03,muscle?"})
  void onlyWhatBeatsLikeAHeartIsCalledOne(ChannelType type, double jitter, String expected) {
    assertThat(name(List.of("X1", "X2"), type, jitter, "")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"FC3 FC4 C5 C6 CP3 CP4,transient?", "Fp1 Fp2 T7 T8 O1 O2,occipital transient?"})
  void aPlaceIsNamedOnlyIfTheElectrodesSurroundTheHead(String channels, String expected) {
    assertThat(name(List.of(channels.split(" ")), ChannelType.EEG, -1, "occipital"))
        .isEqualTo(expected);
  }
}
