package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Peak;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Makes a transient from its occurrences. */
final class Averaging {
  /** A peak that leaves this many times as much as the better ones is of another waveform. */
  private static final double MISFIT_RATIO = 2;

  /** A peak with this share of the better ones' fit is always taken. */
  private static final double MAX_NEEDED_FIT = 0.75;

  private static final int MAX_PEAKS = 200;

  /** The share of the length, at each end, over which a waveform fades. */
  private static final double TAPER = 0.15;

  /** A waveform is compared with its error over this share of its length, to either side. */
  private static final double NEIGHBOURHOOD = 1 / 16.0;

  private Averaging() {}

  /** The template that the best-fitting peaks of another share. There must be a peak. */
  static Template refined(Survey survey, Survey.Tried tried) {
    Template old = tried.template();
    double[] fits = tried.peaks().stream().mapToDouble(Peak::fit).toArray();
    double fit = Quantiles.select(fits, fits.length, 0.75);
    List<Peak> pure =
        tried.peaks().stream()
            .filter(
                peak -> peak.fit() >= Math.min(MAX_NEEDED_FIT * fit, 1 - MISFIT_RATIO * (1 - fit)))
            .toList();
    int kept = Math.min(MAX_PEAKS, pure.size());
    long[] middles =
        IntStream.range(0, kept).mapToLong(i -> pure.get(i * pure.size() / kept).at()).toArray();
    Template made = at(survey, middles, old.profile().filter(), old.waveform().length);
    double size = Quantiles.median(pure.stream().mapToDouble(Peak::size).toArray());
    return made.with(
        made.profile()
            .withLevel(Math.min(made.profile().level(), 2 * old.profile().level()))
            .with(AtomProfile.Usual.ofSize(size)));
  }

  /** The transient that good patches share, as a spatial filter sees them. Each counts alike. */
  static Template at(Survey survey, long[] middles, float[] filter, int length) {
    Frames signal = survey.signal;
    List<float[]> lines =
        Arrays.stream(middles).mapToObj(at -> signal.overChannels(filter, at, length)).toList();
    float[] waveform = mean(lines.stream().map(Lines::unit).toList());
    float[] taps = survey.spectra.withoutRhythms(waveform, survey.spectra.toComponents(filter));
    float[] pattern = new float[signal.channels()];
    for (int i = 0; i < middles.length; i++) {
      float weight = (float) (1 / (Lines.norm(lines.get(i)) + Float.MIN_NORMAL));
      Kernels.best()
          .addScaled(weight, signal.overTime(taps, middles[i]), 0, pattern, 0, pattern.length);
    }
    double sign = Math.signum(pattern[Lines.peak(pattern)]);
    return survey.transientOf(
        Lines.scaled(pattern, sign),
        Lines.scaled(Lines.placed(waveform, length, -offCentre(waveform)), sign));
  }

  /** The mean of some lines, faded at its ends and where it does not exceed its own error. */
  static float[] mean(List<float[]> lines) {
    int length = lines.get(0).length;
    int count = lines.size();
    float[] mean = new float[length];
    lines.forEach(line -> Kernels.best().addScaled(1f / count, line, 0, mean, 0, length));
    double scatter =
        lines.stream().mapToDouble(line -> Lines.dot(line, line)).sum()
            - count * Lines.dot(mean, mean);
    double error = count > 1 ? scatter / (count - 1) / count / length : 0;
    int reach = (int) Math.ceil(NEIGHBOURHOOD * length);
    return Lines.of(
        length,
        t -> {
          double power =
              IntStream.range(Math.max(0, t - reach), Math.min(length, t + reach + 1))
                  .mapToDouble(i -> mean[i] * mean[i])
                  .average()
                  .orElseThrow();
          double fromEdge = Math.min(t, length - 1 - t) + 0.5;
          return mean[t]
              * power
              / (power + error + Float.MIN_NORMAL)
              * Math.sin(Math.PI / 2 * Math.min(1, fromEdge / (TAPER * length)));
        });
  }

  /** The samples by which the centre of a waveform's energy lies after its middle. */
  private static int offCentre(float[] waveform) {
    int middle = waveform.length / 2;
    double moment =
        IntStream.range(0, waveform.length)
            .mapToDouble(t -> (double) waveform[t] * waveform[t] * (t - middle))
            .sum();
    return (int) (moment / (Lines.dot(waveform, waveform) + Float.MIN_NORMAL));
  }
}
