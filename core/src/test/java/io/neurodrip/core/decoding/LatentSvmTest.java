package io.neurodrip.core.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Stimulus;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class LatentSvmTest {
  private static final int WIDTH = 16;

  private static float[] trial(Random random, int length, int bumpAt, double size) {
    float[] trial = new float[length * WIDTH];
    for (int i = 0; i < trial.length; i++) {
      trial[i] =
          i % WIDTH > 1
              ? 0
              : (float)
                  (0.15 * random.nextGaussian()
                      + size * Math.exp(-Math.pow(i / WIDTH - bumpAt, 2) / 3));
    }
    return trial;
  }

  @Test
  void withNoShiftsItIsLiblinearsSvm() {
    Random random = new Random(1);
    int[] classes = IntStream.range(0, 120).map(i -> i % 4 == 0 ? 1 : 0).toArray();
    List<float[]> trials =
        Arrays.stream(classes).mapToObj(y -> trial(random, 10, 5, 0.15 * y)).toList();
    LatentSvm ours = new LatentSvm(new Shifts(WIDTH, 10, 0, 0), trials, classes, 0.5).train();
    // With w = w[1] − w[0], C doubles, and the constant shrinks by √2.
    Problem problem = new Problem();
    problem.l = 120;
    problem.n = 161;
    problem.bias = 0.5 / Math.sqrt(2);
    problem.y = Arrays.stream(classes).asDoubleStream().toArray();
    problem.x =
        trials.stream()
            .map(
                trial ->
                    IntStream.rangeClosed(0, 160)
                        .mapToObj(i -> new FeatureNode(i + 1, i < 160 ? trial[i] : problem.bias))
                        .toArray(Feature[]::new))
            .toArray(Feature[][]::new);
    Parameter parameter = new Parameter(SolverType.L2R_L1LOSS_SVC_DUAL, 1, 1e-5);
    parameter.setWeights(new double[] {120 / 180.0, 120 / 60.0}, new int[] {0, 1});
    Linear.disableDebugOutput();
    double[] theirs = Linear.train(problem, parameter).getFeatureWeights();
    double error =
        IntStream.range(0, 160)
            .mapToDouble(i -> Math.pow(ours.templates[1][i] - ours.templates[0][i] - theirs[i], 2))
            .sum();
    assertThat(Math.sqrt(error / Arrays.stream(theirs).map(w -> w * w).sum())).isLessThan(0.1);
  }

  @Test
  void theAucAndItsIntervalAreDeLongs() {
    // By hand: the placements are 2/3, 5/6 and 1 for one class, and 0, 0 and 1/2 for the other.
    Performance found = Performance.of(new double[] {-2, -1, 2}, new double[] {1, 2, 3});
    double reach = 1.96 * Math.sqrt(1 / 36.0 / 3 + 1 / 12.0 / 3) / (5 / 36.0);
    assertThat(found.auc()).isCloseTo(5 / 6.0, within(1e-12));
    assertThat(found.interval().low()).isCloseTo(1 / (1 + Math.exp(reach) / 5), within(1e-9));
    assertThat(found.accuracy()).isCloseTo(5 / 6.0, within(1e-12));
  }

  /** Three channels answer; the first two with one delay, and the third with its own. */
  private static Realignment realigned(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Trainer trainer =
        new Trainer(
            Stream.of("a", "b", "c").map(name -> new Channel(name, ChannelType.EEG, "V")).toList(),
            64,
            List.of("no", "yes"),
            Trainer.DEFAULT_BAND,
            new Span(0, 0.4),
            0.06);
    List<Stimulus> stimuli =
        IntStream.range(0, 160).mapToObj(i -> new Stimulus(i, i % 2 == 0 ? "no" : "yes")).toList();
    List<float[]> trials =
        stimuli.stream()
            .map(
                stimulus -> {
                  int shared = random.nextInt(7);
                  int[] peaks = {9 + shared, 18 + shared, 13 + random.nextInt(7)};
                  float[] trial = new float[3 * trainer.shape().length()];
                  for (int i = 0; i < trial.length; i++) {
                    trial[i] =
                        (float)
                            (1e-6
                                * (random.nextGaussian()
                                    + (stimulus.label().equals("yes") ? 3 : 0)
                                        * Math.exp(-Math.pow(i / 3 - peaks[i % 3], 2) / 3)));
                  }
                  trainer.add(stimulus, trial);
                  return trial;
                })
            .toList();
    Realignment realignment = new Realignment(trainer.train(share -> {}).decoder());
    IntStream.range(0, 160).forEach(i -> realignment.add(stimuli.get(i), trials.get(i)));
    return realignment;
  }

  @Test
  @Tag("long")
  void realigningSharpensAndSharedDelaysAreToldFromSeparateOnes() {
    Realignment realignment = realigned(0);
    assertThat(realignment.aligned().sharpness())
        .isGreaterThan(1.2 * realignment.unaligned().sharpness());
    assertThat(realignment.shuffled().sharpness()).isLessThan(realignment.unaligned().sharpness());
    double[][] patterns = {{1, 0, 0}, {0, 2, 0}, {0, 0, 1}};
    assertThat(
            realignment
                .share(
                    Realignment.filterOf(patterns, 0),
                    Realignment.filterOf(patterns, 1),
                    99,
                    share -> {})
                .p())
        .isEqualTo(0.01);
    assertThat(
            LongStream.range(0, 16)
                .mapToDouble(
                    seed -> realigned(seed).share(patterns[0], patterns[2], 19, share -> {}).p())
                .average()
                .orElseThrow())
        .isBetween(0.35, 0.7);
  }
}
