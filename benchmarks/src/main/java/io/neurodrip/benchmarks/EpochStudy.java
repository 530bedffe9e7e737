package io.neurodrip.benchmarks;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.Performance;
import io.neurodrip.core.decoding.Trainer;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Averager;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.jspecify.annotations.Nullable;

/** The latent SVM on jittered trials, and the alerts of a small evoked potential. */
final class EpochStudy {
  private static final int CHANNELS = 8;
  private static final double RATE = 128;
  private static final double NERVE_RATE = 5000;
  private static final double NERVE_PERIOD = 1 / 4.7;
  private static final double CHANGE_AT = 300;
  static final AverageSettings NERVE =
      new AverageSettings(
          List.of(),
          new Band(30, 500),
          new Span(0, 0.06),
          new Span(0.014, 0.028),
          new Span(-0.001, 0.004),
          300);

  /** What follows a stimulus of the first class; the second's is always a wave. */
  enum Other {
    NOTHING,
    ELSEWHERE,
    INVERTED
  }

  /**
   * On trials that were not trained on; {@code correlation} is of the second class's delays with
   * the truth.
   */
  record Outcome(Performance latent, Performance plain, double correlation) {}

  private EpochStudy() {}

  /**
   * Two cycles of 8 Hz at 0.3 s ± 40 ms, under white noise that is larger. Half of 600 trials
   * teach.
   */
  static Outcome decode(Other other, boolean shuffled, long seed) {
    Random random = new Random(seed);
    List<Channel> channels =
        IntStream.range(0, CHANNELS)
            .mapToObj(c -> new Channel("E" + c, ChannelType.EEG, "uV"))
            .toList();
    List<Stimulus> stimuli =
        IntStream.range(0, 600)
            .mapToObj(
                i ->
                    new Stimulus(
                        2 + i + 0.1 * random.nextDouble(), random.nextBoolean() ? "a" : "b"))
            .toList();
    double[] delays = random.doubles(stimuli.size(), -0.04, 0.04).toArray();
    float[] values = new float[((int) (604 * RATE)) * CHANNELS];
    for (int at = 0; at < values.length; at++) {
      int sample = at / CHANNELS;
      int i = Math.max(0, Math.min(stimuli.size() - 1, (int) (sample / RATE) - 2));
      double time = sample / RATE - stimuli.get(i).onset() - 0.3 - delays[i];
      boolean isSecond = stimuli.get(i).label().equals("b");
      double size =
          (isSecond ? 1 : other == Other.NOTHING ? 0 : other == Other.INVERTED ? -1 : 1)
              * Math.exp(
                  -Math.pow(at % CHANNELS - (isSecond || other != Other.ELSEWHERE ? 2 : 5), 2) / 4);
      values[at] =
          (float)
              (10 * random.nextGaussian()
                  + 12 * size * Math.exp(-time * time / 0.005) * Math.cos(2 * Math.PI * 8 * time));
    }
    Trainer trainer =
        new Trainer(
            channels,
            RATE,
            List.of("a", "b"),
            Trainer.DEFAULT_BAND,
            Trainer.DEFAULT_EPOCH,
            Trainer.DEFAULT_SHIFT);
    List<float @Nullable []> trials = new ArrayList<>();
    new TrialCutter("study", new Layout(RATE, channels), trainer.shape())
        .cutAll(
            stimuli,
            each -> each.accept(new Block(0, Double.NaN, CHANNELS, values)),
            (stimulus, trial) -> trials.add(trial));
    List<Stimulus> labelled = new ArrayList<>(stimuli);
    if (shuffled) {
      Collections.shuffle(labelled, random);
    }
    IntStream.range(0, 300).forEach(i -> trainer.add(labelled.get(i), trials.get(i)));
    Decoder decoder = trainer.train(share -> {}).decoder();
    List<int[]> members =
        Stream.of("a", "b")
            .map(
                label ->
                    IntStream.range(300, 600)
                        .filter(i -> labelled.get(i).label().equals(label))
                        .toArray())
            .toList();
    BiFunction<Integer, ToDoubleFunction<Decoder.Decision>, double[]> of =
        (kind, figure) ->
            Arrays.stream(members.get(kind))
                .mapToObj(i -> decoder.decide(labelled.get(i), trials.get(i)))
                .mapToDouble(figure)
                .toArray();
    return new Outcome(
        Performance.of(of.apply(0, Decoder.Decision::score), of.apply(1, Decoder.Decision::score)),
        Performance.of(
            of.apply(0, Decoder.Decision::plainScore), of.apply(1, Decoder.Decision::plainScore)),
        new PearsonsCorrelation()
            .correlation(
                of.apply(1, Decoder.Decision::delay),
                Arrays.stream(members.get(1)).mapToDouble(i -> delays[i]).toArray()));
  }

  /**
   * The alerts of a 1.5 µV response at 20 ± 2 ms, after an artifact of 200 µV, under 5 µV of noise
   * from 30 to 500 Hz. After 5 minutes it has a share of its size, and a delay.
   */
  static List<Alert> nerve(
      long seed, double seconds, double share, double delay, AverageSettings options) {
    Layout layout = new Layout(NERVE_RATE, List.of(new Channel("CP3", ChannelType.EEG, "uV")));
    SplittableRandom random = new SplittableRandom(seed);
    Monitored own = new Monitored(layout, options);
    Averager averager =
        new Averager("study", layout, options, own.board, average -> {}, notice -> {});
    Filters colour = new Filters(NERVE_RATE, NERVE.band(), Mains.NONE, 1);
    double gain = 5 / noiseSize();
    float[] frame = new float[1];
    for (int i = 0; i * NERVE_PERIOD < seconds; i++) {
      double onset = i * NERVE_PERIOD;
      long first = (long) Math.ceil(onset * NERVE_RATE);
      float[] values =
          new float[(int) ((long) Math.ceil((i + 1) * NERVE_PERIOD * NERVE_RATE) - first)];
      for (int t = 0; t < values.length; t++) {
        double time = (double) (first + t) / NERVE_RATE - onset;
        double off = (time - 0.02 - (onset > CHANGE_AT ? delay : 0)) / 0.002;
        frame[0] = (float) (gain * random.nextGaussian());
        colour.apply(frame);
        values[t] =
            (float)
                (frame[0]
                    + (time < 0.002 ? 200 : 0)
                    - (Math.abs(off) > 6
                        ? 0
                        : 1.5 * (onset > CHANGE_AT ? share : 1) * Math.exp(-off * off / 2)));
      }
      Block block = new Block(first, Double.NaN, 1, values);
      own.add(new Stimulus(onset, "nerve"));
      own.push(block);
      own.trials.clear();
      averager.push(block);
      averager.add(new Stimulus(onset, "nerve"), new double[] {onset});
      averager.forgetBefore(onset);
    }
    return own.raised;
  }

  /** The root mean square of white noise of size 1 after the filter. */
  private static double noiseSize() {
    Filters filter = new Filters(NERVE_RATE, NERVE.band(), Mains.NONE, 1);
    return Math.sqrt(
        IntStream.range(0, 5000)
            .mapToDouble(
                t -> {
                  float[] frame = {t == 0 ? 1 : 0};
                  filter.apply(frame);
                  return frame[0] * frame[0];
                })
            .sum());
  }

  /**
   * Per run, the seconds from the change to its alert, ascending; infinite if that took over 5
   * minutes.
   */
  static double[] waits(AlertKind kind, int runs, AverageSettings options) {
    boolean drops = kind == AlertKind.EVOKED_AMPLITUDE || kind == AlertKind.RESPONSE_LOST;
    return IntStream.range(0, runs)
        .parallel()
        .mapToDouble(
            run ->
                nerve(run, 2 * CHANGE_AT, drops ? 0.3 : 1, drops ? 0 : 0.003, options).stream()
                    .filter(alert -> alert.subject().kind() == kind && alert.time() > CHANGE_AT)
                    .mapToDouble(alert -> alert.time() - CHANGE_AT)
                    .findFirst()
                    .orElse(Double.POSITIVE_INFINITY))
        .sorted()
        .toArray();
  }

  static void printDecoding(Tables tables) {
    tables.head(
        "the other class has; mean of 10 draws",
        "latent accuracy",
        "plain accuracy",
        "latent AUC",
        "delays against the truth");
    for (int row = 0; row <= Other.values().length; row++) {
      Other other = Other.values()[row % Other.values().length];
      boolean shuffled = row == Other.values().length;
      List<Outcome> all =
          LongStream.range(0, 10).mapToObj(seed -> decode(other, shuffled, seed)).toList();
      ToDoubleFunction<ToDoubleFunction<Outcome>> mean =
          figure -> all.stream().mapToDouble(figure).average().orElseThrow();
      tables.row(
          "%s|%.1f%%|%.1f%%|%.3f|%.2f",
          shuffled ? "labels shuffled" : other.name().toLowerCase(Locale.ROOT),
          100 * mean.applyAsDouble(one -> one.latent.accuracy()),
          100 * mean.applyAsDouble(one -> one.plain.accuracy()),
          mean.applyAsDouble(one -> one.latent.auc()),
          mean.applyAsDouble(Outcome::correlation));
    }
  }

  static void printEvoked(Tables tables) {
    tables.head("simulated: alert, 40 runs", "options", "median wait (s)", "90% (s)");
    for (AverageSettings options : List.of(NERVE, AverageSettings.DEFAULTS)) {
      for (AlertKind kind :
          List.of(
                  AlertKind.RESPONSE_LOST,
                  AlertKind.LATENCY_SHIFT,
                  AlertKind.EVOKED_AMPLITUDE,
                  AlertKind.EVOKED_LATENCY)
              .subList(0, options.isChosen() ? 4 : 2)) {
        double[] waits = waits(kind, 40, options);
        tables.row(
            "%s|%s|%.0f|%.0f", kind, options.isChosen() ? "given" : "none", waits[20], waits[36]);
      }
    }
    tables.head("stable recordings of 8 hours", "alerts in each");
    tables.row(
        "10|%s",
        IntStream.range(0, 10)
            .parallel()
            .mapToObj(run -> nerve(100 + run, 8 * 3600, 1, 0, NERVE).size())
            .toList());
  }
}
