package io.neurodrip.core.learning;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.dictionary.Whitening;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import java.util.Collections;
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

  private static String name(String channels, float[] u, float[] v, AtomProfile... profiles) {
    float[][] patterns =
        Collections.nCopies(profiles.length, Lines.unit(u)).toArray(float[][]::new);
    float[][] waveforms =
        Collections.nCopies(profiles.length, Lines.unit(v)).toArray(float[][]::new);
    Dictionary dictionary =
        new Dictionary(
            new Atoms.RankOne(patterns, waveforms),
            RATE,
            List.of(channels.split(" ")),
            null,
            DoubleStream.generate(() -> 1).limit(u.length).toArray(),
            1.0,
            null,
            List.of(),
            List.of(),
            new Whitening(Flattening.NONE, List.of(profiles)));
    return new Namer(dictionary, List.of()).suggest(0, List.of(new double[0]), "");
  }

  private static AtomProfile large(int channels, double hz) {
    return AtomProfile.untried(new float[channels], new float[64], hz)
        .with(AtomProfile.Usual.ofSize(8));
  }

  @ParameterizedTest
  @CsvSource({"1,0.8,blink?", "1,0.2,eye movement?", "1,-1,eye movement?"})
  void aBlinkIsOnBothSides(float left, float right, String expected) {
    float[] slow = Lines.of(64, t -> Math.exp(-Math.pow((t - 32) / 12.0, 2)));
    assertThat(
            name(
                "Fp1 Fp2 C3 C4 O1 O2",
                new float[] {left, right, 0.1f, 0.1f, 0, 0},
                slow,
                large(6, 0)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"20,spike?", "10,transient?"})
  void aPointedCycleOfARhythmIsNoSpike(double rhythmHz, String expected) {
    assertThat(name("X1", new float[] {1}, WAVE, large(1, 0), large(1, rhythmHz)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"X1,spike?", "X1 X2 X3 X4,transient?"})
  void norIsAWaveOfARhythmsOwnSource(String channels, String expected) {
    int count = channels.split(" ").length;
    assertThat(name(channels, Lines.of(count, c -> 1), WAVE, large(count, 0), large(count, 20)))
        .isEqualTo(expected);
  }
}
