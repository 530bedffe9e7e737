package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.events.Peak;
import io.neurodrip.core.events.Rivalry;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Learns the templates of a signal: first those that were asked for, then rhythms, then transients.
 */
@API(status = API.Status.INTERNAL)
public final class TemplateSearch {
  /** Rhythms take at most this share of the atoms. */
  private static final double RHYTHM_SHARE = 0.6;

  /** The high-pass bends the spectrum up to this many times its edge. */
  private static final double LOW_EDGE = 2;

  private static final double MIN_HZ = 0.5;
  private static final int JOINT_ROUNDS = 8;
  private static final int MIN_PEAKS = 3;

  /**
   * A template with the samples at which it won, in order, and the energy that it explains there.
   */
  public record Found(Template template, double[] train, double energy) {}

  private final Flattening flattening;
  private final Survey survey;
  private final double lowHz;
  private final double highHz;
  private final int length;
  private final int longest;
  private final float[] impulse;
  private final List<Template> asked = new ArrayList<>();

  /**
   * Flattens a band-passed signal in place, and keeps its power.
   *
   * @param impulse the response of the band-pass to a single sample
   * @param length of a transient, in samples
   * @param longest the most samples of a rhythm
   */
  public TemplateSearch(Frames signal, Band band, float[] impulse, int length, int longest) {
    this.length = length;
    this.longest = longest;
    this.impulse = impulse;
    double bottom = Math.max(MIN_HZ, band.low());
    double top = Math.max(2 * bottom, Math.min(band.high(), 0.4 * signal.sfreq()));
    lowHz = LOW_EDGE * bottom;
    highHz = top;
    Spectra before = new Spectra(signal).before(impulse);
    double exponent = PowerLaw.under(before.power(), before.hzPerBin, lowHz, highHz).exponent();
    Flattening slope =
        Flattening.of(Math.max(0, Math.min(2, exponent)), bottom, top, signal.sfreq());
    double power = usualPower(signal);
    signal.flatten(slope);
    double gain = Math.sqrt(power / usualPower(signal));
    signal.flatten(Flattening.NONE.times(gain));
    flattening = slope.times(gain);
    survey = new Survey(signal, flattening);
  }

  private static double usualPower(Frames signal) {
    double[] energies =
        IntStream.range(0, signal.samples())
            .mapToDouble(signal::energy)
            .filter(energy -> energy > 0)
            .toArray();
    return energies.length == 0 ? 1 : Quantiles.select(energies, energies.length, 0.75);
  }

  public Flattening flattening() {
    return flattening;
  }

  /** Adds a template that stays as it is, from a pattern and a flattened waveform. */
  public void add(float[] pattern, float[] waveform) {
    asked.add(survey.transientOf(pattern, waveform));
  }

  /** Adds a template of the waveform near some samples, unless none of them is in good signal. */
  public boolean addExample(long[] marks) {
    return Example.of(survey, marks, length, longest).map(asked::add).isPresent();
  }

  /**
   * So many templates, of which those that were added come first. Unless it {@code fills}, there
   * are fewer if no more waveforms recur.
   */
  public List<Found> find(int count, boolean fills, boolean seeksRhythms, DoubleConsumer progress) {
    List<Template> all = new ArrayList<>(asked);
    if (seeksRhythms) {
      all.addAll(
          new RhythmSearch(survey, impulse, lowHz, highHz)
              .find((int) (RHYTHM_SHARE * (count - all.size())), longest));
    }
    int fixed = all.size();
    all.addAll(new Pursuit(survey, length, all).find(count - fixed, fills, progress));
    for (int round = 0; round < JOINT_ROUNDS; round++) {
      List<Survey.Tried> won = contest(all);
      for (int k = fixed; k < all.size(); k++) {
        Survey.Tried one = won.get(k);
        all.set(
            k, one.peaks().size() < MIN_PEAKS ? one.template() : Averaging.refined(survey, one));
      }
      if (!fills) {
        dropCopies(all, fixed);
      }
    }
    return contest(all).stream()
        .map(
            one ->
                new Found(
                    survey.profiled(one),
                    one.peaks().stream().mapToDouble(Peak::at).toArray(),
                    one.peaks().stream().mapToDouble(peak -> peak.size() * peak.size()).sum()))
        .toList();
  }

  /** Refined on their own places, two templates of one waveform grow alike. The later one goes. */
  private static void dropCopies(List<Template> templates, int fixed) {
    for (int k = templates.size() - 1; k >= fixed; k--) {
      Template shape = templates.get(k);
      if (templates.stream().limit(k).anyMatch(other -> Likeness.isCopyOf(other, shape))) {
        templates.remove(k);
      }
    }
  }

  /** Each template with the peaks that it wins against the others. */
  private List<Survey.Tried> contest(List<Template> templates) {
    List<Survey.Tried> tried = survey.scan(templates);
    List<Peak> all = tried.stream().flatMap(one -> one.peaks().stream()).toList();
    Set<Peak> winners = Set.copyOf(Rivalry.winners(all, templates, survey.signal.sfreq()));
    return tried.stream()
        .map(
            one ->
                new Survey.Tried(
                    one.template(), one.peaks().stream().filter(winners::contains).toList()))
        .toList();
  }
}
