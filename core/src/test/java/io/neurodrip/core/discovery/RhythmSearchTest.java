package io.neurodrip.core.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Template;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RhythmSearchTest {
  private static final double RATE = 128;
  private static final int CHANNELS = 12;
  private static final int SAMPLES = 120 * (int) RATE;
  private static final float[] LEFT = around(4, 2);
  private static final float[] RIGHT = around(7, 2);
  private static final float[] EDGE = around(0, 0.4);

  private static float[] around(double channel, double width) {
    return Lines.unit(Lines.of(CHANNELS, c -> Math.exp(-Math.pow((c - channel) / width, 2) / 2)));
  }

  /** Adds a burst of about half a second every two to four seconds. */
  private static void addBursts(
      float[] values, Random random, float[] pattern, IntToDoubleFunction carrier) {
    for (int middle = 200; middle < SAMPLES - 200; middle += random.nextInt(256, 512)) {
      for (int t = middle - 80; t < middle + 80; t++) {
        double value = carrier.applyAsDouble(t) * Math.exp(-Math.pow((t - middle) / 25.0, 2) / 2);
        for (int c = 0; c < CHANNELS; c++) {
          values[t * CHANNELS + c] += (float) (value * pattern[c]);
        }
      }
    }
  }

  private static IntToDoubleFunction cosine(double size, double hz) {
    return t -> size * Math.cos(2 * Math.PI * hz * t / RATE);
  }

  private static List<Template> rhythms(float[] values, int count) {
    Survey survey = new Survey(new Frames(values, CHANNELS, new BitSet(), RATE), Flattening.NONE);
    return new RhythmSearch(survey, new float[] {1}, 2, 30).find(count, (int) RATE);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void twoRhythmsOfOneFrequencyComeApartAndMuscleGetsNone(long seed) {
    Random random = new Random(seed);
    float[] values = Lines.of(SAMPLES * CHANNELS, i -> random.nextGaussian());
    addBursts(values, random, LEFT, cosine(4, 10));
    addBursts(values, random, RIGHT, cosine(4, 10));
    // A motor unit fires at a steady rate, and has power far above that.
    addBursts(
        values, random, EDGE, t -> cosine(5, 22).applyAsDouble(t) + cosine(8, 37).applyAsDouble(t));

    List<Template> found = rhythms(values, 3);
    for (float[] pattern : List.of(LEFT, RIGHT)) {
      assertThat(found)
          .anySatisfy(
              one -> {
                assertThat(Lines.dot(one.pattern(), pattern)).isGreaterThan(0.97);
                assertThat(one.profile().frequency()).isCloseTo(10, within(0.5));
              });
    }
    assertThat(found).noneMatch(one -> Lines.dot(one.pattern(), EDGE) > 0.8);
  }

  @Test
  void channelsThatRepeatOneSignalAreOneSource() {
    Random random = new Random(1);
    float[] noise = Lines.of(SAMPLES, t -> random.nextGaussian());
    float[] values = Lines.of(SAMPLES * CHANNELS, i -> noise[i / CHANNELS] * LEFT[i % CHANNELS]);
    addBursts(values, random, LEFT, cosine(3, 18));
    assertThat(rhythms(values, 1))
        .singleElement()
        .satisfies(
            one -> {
              assertThat(Lines.dot(one.pattern(), LEFT)).isGreaterThan(0.999);
              assertThat(one.profile().frequency()).isCloseTo(18, within(0.7));
            });
  }

  @Test
  void silenceHasNoRhythm() {
    assertThat(rhythms(new float[SAMPLES * CHANNELS], 3)).isEmpty();
  }
}
