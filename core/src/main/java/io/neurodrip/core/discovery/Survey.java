package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.events.FalseRate;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Peak;
import io.neurodrip.core.events.Scanner;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/** A flattened signal with its background, in which templates are made and tried. */
final class Survey {
  /** The false rate, a minute, at which templates are tried. */
  private static final Scanner.Limits LIMITS = new Scanner.Limits(5, 0);

  /** With fewer channels, a spatial filter would only trade the waveform for noise. */
  static final int MIN_FILTERED_CHANNELS = 4;

  /** A transient's pattern is a mean of few patches, so its spatial filter is shrunk this much. */
  private static final double TRANSIENT_SHRINKAGE = 1;

  /** The median variance may be 0, so this share of the mean is added to it. */
  private static final double MEAN_SHARE = 0.01;

  /** About how many values of a waveform are free to follow the noise that it is learned from. */
  private static final int FREE_VALUES = 16;

  /** An occurrence is worth no more than one of this many standard deviations. */
  private static final double MAX_DEVIATIONS = 6;

  private static final int EXAMPLES = 3;
  private static final double EXAMPLE_SECONDS = 2;

  /** A template, with the level of its background, and its peaks in order of time. */
  record Tried(Template template, List<Peak> peaks) {}

  final Frames signal;
  final Spectra spectra;
  private final Flattening flattening;

  Survey(Frames signal, Flattening flattening) {
    this.signal = signal;
    this.flattening = flattening;
    spectra = new Spectra(signal);
  }

  /** A transient with the spatial filter that leaves least of the background in its band. */
  Template transientOf(float[] pattern, float[] waveform) {
    float[] v = Lines.unit(waveform);
    float[] filter =
        signal.channels() < MIN_FILTERED_CHANNELS
            ? pattern
            : spatialFilter(pattern, spectra.covariance(v), TRANSIENT_SHRINKAGE);
    return template(pattern, filter, v, 0);
  }

  /**
   * The weights that pass a pattern and least of a background with some covariance. Each variance
   * is taken to be larger by {@code shrinkage} times their median, so that the faintest components
   * are not trusted.
   */
  float[] spatialFilter(float[] pattern, DMatrixRMaj covariance, double shrinkage) {
    double[] variances =
        IntStream.range(0, covariance.numRows).mapToDouble(c -> covariance.get(c, c)).toArray();
    double added =
        shrinkage
                * (Quantiles.median(variances)
                    + MEAN_SHARE * Arrays.stream(variances).average().orElseThrow())
            + Float.MIN_NORMAL;
    DMatrixRMaj shrunk =
        CommonOps_DDRM.add(covariance, added, CommonOps_DDRM.identity(covariance.numRows), null);
    DMatrixRMaj filter = spectra.toComponents(pattern);
    if (!CommonOps_DDRM.solveSPD(shrunk, filter.copy(), filter)) {
      throw new IllegalStateException("the background's covariance is not positive definite");
    }
    return spectra.toChannels(filter);
  }

  /** A template that has not been tried, with the level that the spectra foretell. */
  Template template(float[] pattern, float[] filter, float[] waveform, double frequency) {
    DMatrixRMaj weights = spectra.toComponents(filter);
    float[] taps = frequency > 0 ? waveform : spectra.withoutRhythms(waveform, weights);
    Template made = Template.of(pattern, waveform, AtomProfile.untried(filter, taps, frequency));
    DMatrixRMaj scaled = spectra.toComponents(made.profile().filter());
    double variance =
        VectorVectorMult_DDRM.innerProdA(scaled, spectra.covariance(made.profile().taps()), scaled);
    return made.with(
        made.profile()
            .withLevel(Math.sqrt(Math.max(Float.MIN_NORMAL, (frequency > 0 ? 2 : 1) * variance))));
  }

  /** Finds each template's peaks in the good frames, as if there were no other. */
  List<Tried> scan(List<Template> templates) {
    if (templates.isEmpty()) {
      return List.of();
    }
    List<List<Peak>> peaks =
        Stream.<List<Peak>>generate(ArrayList::new).limit(templates.size()).toList();
    Scanner scanner =
        new Scanner(
            templates,
            LIMITS,
            signal.sfreq(),
            0,
            peak -> {
              if (signal.isGood(peak.at(), templates.get(peak.atom()).waveform().length)) {
                peaks.get(peak.atom()).add(peak);
              }
            });
    for (int t = 0; t < signal.samples(); t++) {
      scanner.push(signal.values(), t * signal.channels(), !signal.bad().get(t));
    }
    scanner.finish();
    return IntStream.range(0, templates.size())
        .mapToObj(
            k ->
                new Tried(
                    templates.get(k).with(templates.get(k).profile().withLevel(scanner.level(k))),
                    peaks.get(k)))
        .toList();
  }

  /**
   * By how many deviations each peak stands out, less what it owes to having shaped the template.
   */
  private double[] honest(Tried tried) {
    double free =
        tried.template.profile().isRhythm() ? 0 : FREE_VALUES + spectra.components() / 2.0;
    return tried.peaks.stream()
        .mapToDouble(peak -> peak.size() / peak.level())
        .map(z -> z - free / (tried.peaks.size() * z))
        .toArray();
  }

  /** The evidence that a transient is more than background, weighted by how well it fits. */
  double worth(Tried tried) {
    double threshold = new FalseRate(tried.template, signal.sfreq()).threshold(LIMITS.falseRate());
    double[] deviations = honest(tried);
    return IntStream.range(0, deviations.length)
        .filter(i -> deviations[i] > threshold)
        .mapToDouble(
            i ->
                tried.peaks.get(i).fit()
                    * (Math.pow(Math.min(MAX_DEVIATIONS, deviations[i]), 2)
                        - threshold * threshold))
        .sum();
  }

  /** A template with what its peaks say of it. */
  Template profiled(Tried tried) {
    Template template = tried.template;
    AtomProfile old = template.profile();
    FalseRate rate = new FalseRate(template, signal.sfreq());
    List<Peak> bySize =
        tried.peaks.stream().sorted(Comparator.comparingDouble(Peak::size)).toList();
    int count = bySize.size();
    int channel = Lines.peak(template.pattern());
    if (count == 0) {
      double size = rate.threshold(LIMITS.falseRate()) * old.level();
      return template.with(old.with(new AtomProfile.Usual(size, 0, 0, channel, new float[0][])));
    }
    // Half of the peaks are over their median. Less its Poisson error, one or two prove nothing.
    double larger = Math.max(0, count / 2.0 - Math.sqrt(count / 2.0));
    double expected =
        signal.minutes() * rate.perMinute(Math.max(1, Quantiles.median(honest(tried))));
    float[][] examples =
        bySize.subList(Math.max(0, Math.min(count - EXAMPLES, 3 * count / 4)), count).stream()
            .limit(EXAMPLES)
            .map(peak -> example(signal, flattening, channel, peak.at()))
            .toArray(float[][]::new);
    return template.with(
        old.with(
            new AtomProfile.Usual(
                bySize.get(count / 2).size(),
                Quantiles.median(bySize.stream().mapToDouble(Peak::fit).toArray()),
                Math.min(
                    AtomProfile.Usual.MAX_EXCESS, larger / Math.max(expected, Double.MIN_NORMAL)),
                channel,
                examples)));
  }

  /** One channel around a sample, as it was before it was flattened. */
  static float[] example(Frames signal, Flattening flattening, int channel, long middle) {
    int length = (int) (EXAMPLE_SECONDS * signal.sfreq());
    // The inverse filter settles in the first part, which is cut off.
    return Lines.placed(
        flattening.inverse().apply(signal.line(channel, middle, 2 * length)), length, 0);
  }
}
