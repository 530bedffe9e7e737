package io.neurodrip.core.pointprocess;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** When a few surrogates may stand for thousands. */
class ScoutsTest {
  private static final ObservedTime ALL = new ObservedTime(0, 240, List.of());

  private static double p(double[] events, double[] stimuli) {
    return Trains.fit(events, Map.of("tone", stimuli), ALL).drivers().get(0).p();
  }

  @Test
  void oneGreatBurstThatHappensToFollowAStimulusIsNoResponse() {
    Random random = new Random(1);
    int discoveries = 0;
    for (int run = 0; run < 30; run++) {
      double[] stimuli = Trains.renewal(238, () -> random.nextDouble(4, 6));
      double[] burst = random.doubles(60, 0.3, 0.35).map(delay -> stimuli[9] + delay).toArray();
      discoveries +=
          p(Trains.merged(Trains.poisson(random, 0.2, 240), burst), stimuli) < 0.002 ? 1 : 0;
    }
    // A shuffle puts the burst after a stimulus once in seven times, so four scouts would often
    // miss it.
    assertThat(discoveries).isLessThanOrEqualTo(2);
  }

  @Test
  void aPlainResponseGetsTheSmallestP() {
    Random random = new Random(2);
    double[] stimuli = Trains.renewal(238, () -> random.nextDouble(1, 2));
    assertThat(
            p(
                Trains.merged(
                    Trains.poisson(random, 0.5, 240),
                    Trains.caused(random, stimuli, 0.8, 0.3, 0.03)),
                stimuli))
        .isEqualTo(1 / 2000.0);
  }
}
