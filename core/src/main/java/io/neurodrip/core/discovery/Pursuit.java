package io.neurodrip.core.discovery;

import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Peak;
import io.neurodrip.core.events.Rivalry;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.statistics.Eigen;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Finds transients one after another.
 *
 * <ol>
 *   <li>Candidates start from strong patches, and from smooth bumps in the strongest spatial
 *       directions. No single patch shows a small source among many channels, and a bump does.
 *   <li>Each candidate is replaced by the average of the places where it stands out, a few times.
 *   <li>The candidate that is worth most is taken. The places that it explains are lost to the
 *       others, unless they fit clearly better, and so a waveform gets one template.
 * </ol>
 */
final class Pursuit {
  private static final int PATCHES = 32;

  /** The standard deviations of the bumps, as shares of a template's length. */
  private static final double[] BUMPS = {0.04, 0.1, 0.2};

  private static final int DIRECTIONS = 5;
  private static final int FIRST_ROUNDS = 5;
  private static final int MIN_PEAKS = 3;

  private static final int MAX_PER_SOURCE = 2;

  /** With fewer candidates left than this, the starts are tried again. */
  private static final int FEW_CANDIDATES = 16;

  /** A candidate that stands out by this many deviations is no burst, whatever its spectrum. */
  private static final double LARGE = 8;

  /** The least share of a smaller candidate's energy that lies outside the spectrum's peaks. */
  private static final double MIN_APERIODIC = 0.75;

  /** A waveform has one sign if its peaks' third moment is this many times its negative's. */
  private static final double ONE_SIGN = 1.5;

  /** A candidate keeps a place that is taken only if its size there is this many times as large. */
  private static final double ADVANTAGE = 1.12;

  /** Of candidates that are more alike than this, only the best is pursued. */
  private static final double SAME = 0.97;

  /** A candidate that is more like a template than this may be that template with noise. */
  private static final double VARIANT = 0.6;

  /** Such a candidate must differ from the template by this many of the background's deviations. */
  private static final double MIN_DIFFERENCE = 5;

  private final Survey survey;
  private final int length;
  private final List<Survey.Tried> taken = new ArrayList<>();

  /** Looks for transients of a length, beside some templates that are there already. */
  Pursuit(Survey survey, int length, List<Template> present) {
    this.survey = survey;
    this.length = length;
    taken.addAll(survey.scan(present));
  }

  /**
   * At most so many transients, the worthiest first. If it {@code fills}, any start makes up their
   * number.
   */
  List<Template> find(int count, boolean fills, DoubleConsumer progress) {
    List<Template> starts = Stream.concat(patches(), bumps()).toList();
    List<Template> candidates = starts;
    List<Template> found = new ArrayList<>();
    for (int round = 0; found.size() < count; round++) {
      List<Survey.Tried> ranked = ranked(candidates);
      if (ranked.isEmpty()) {
        break;
      }

      if (round >= FIRST_ROUNDS) {
        Survey.Tried best = ranked.remove(0);
        found.add(best.template());
        taken.add(best);
        ranked.replaceAll(this::unexplained);
        if (ranked.size() < FEW_CANDIDATES) {
          // A frequent waveform has drawn the candidates to itself. With it taken, they start
          // again.
          ranked.addAll(ranked(starts));
        }
      }
      candidates =
          ranked.stream()
              .filter(one -> one.peaks().size() >= MIN_PEAKS)
              .map(one -> Averaging.refined(survey, one))
              .filter(one -> !isBurst(one) && !isVariant(one))
              .toList();
      progress.accept((round + 1.0) / (FIRST_ROUNDS + count));
    }
    while (fills && found.size() < count) {
      Template unlike =
          Collections.min(
              starts,
              Comparator.comparingDouble(
                  start ->
                      found.stream().mapToDouble(one -> Likeness.of(one, start)).max().orElse(0)));
      found.add(unlike);
    }
    return found;
  }

  /**
   * Whether a candidate is a burst of one of the rhythms, caught at one phase. A frequent transient
   * makes a peak in the spectrum too, but no bursts.
   */
  private boolean isBurst(Template candidate) {
    List<Template> rhythms =
        taken.stream()
            .filter(one -> one.peaks().size() >= MIN_PEAKS)
            .map(Survey.Tried::template)
            .filter(one -> one.profile().isRhythm())
            .toList();
    if (rhythms.isEmpty()) {
      return false;
    }
    float[] quiet =
        survey.spectra.withoutRhythms(
            candidate.waveform(), survey.spectra.toComponents(candidate.profile().filter()));
    return rhythms.stream().anyMatch(rhythm -> Likeness.isBurstOf(rhythm, candidate))
        || (candidate.profile().standsOut() < LARGE
            && Lines.dot(quiet, candidate.waveform()) < MIN_APERIODIC
            && !hasOneSign(candidate));
  }

  /** A rhythm's bursts come at every phase, so they match a waveform and its negative alike. */
  private boolean hasOneSign(Template candidate) {
    Template negative =
        survey.transientOf(candidate.pattern(), Lines.scaled(candidate.waveform(), -1));
    double[] moments =
        survey.scan(List.of(candidate, negative)).stream()
            .mapToDouble(
                one -> one.peaks().stream().mapToDouble(peak -> Math.pow(peak.size(), 3)).sum())
            .toArray();
    return moments[0] > ONE_SIGN * moments[1];
  }

  /**
   * Whether a candidate differs from a taken transient by little, or by no more than the noise, or
   * its source has enough.
   */
  private boolean isVariant(Template candidate) {
    double deviations = candidate.profile().standsOut();
    List<Template> transients =
        taken.stream()
            .map(Survey.Tried::template)
            .filter(one -> !one.profile().isRhythm())
            .toList();
    if (transients.stream().filter(one -> Likeness.isOneSource(one, candidate)).count()
        >= MAX_PER_SOURCE) {
      return true;
    }
    return transients.stream()
        .mapToDouble(one -> Likeness.of(one, candidate))
        .anyMatch(
            like ->
                like > Likeness.KNOWN
                    || (like > VARIANT
                        && (1 - like * like) * deviations * deviations
                            < MIN_DIFFERENCE * MIN_DIFFERENCE));
  }

  /** The candidates that recur and differ, with the peaks that are theirs, the worthiest first. */
  private List<Survey.Tried> ranked(List<Template> candidates) {
    List<Survey.Tried> all = survey.scan(candidates).stream().map(this::unexplained).toList();
    double[] worths = all.stream().mapToDouble(survey::worth).toArray();
    List<Survey.Tried> ranked = new ArrayList<>();
    for (int k : Ranks.descending(0, worths.length, i -> worths[i])) {
      Survey.Tried one = all.get(k);
      if (one.peaks().size() >= MIN_PEAKS
          && ranked.stream()
              .noneMatch(better -> Likeness.of(better.template(), one.template()) > SAME)) {
        ranked.add(one);
      }
    }
    return ranked;
  }

  /** A candidate without the peaks that a taken template explains, or a larger peak of its own. */
  private Survey.Tried unexplained(Survey.Tried candidate) {
    List<Survey.Tried> rivals = new ArrayList<>(taken);
    rivals.add(candidate);
    List<Peak> left = new ArrayList<>(candidate.peaks());
    for (Survey.Tried rival : rivals) {
      double advantage = rival.equals(candidate) ? 1 : ADVANTAGE;
      long[] ends = rival.peaks().stream().mapToLong(Peak::to).toArray();
      left.removeIf(
          peak -> {
            int found = Arrays.binarySearch(ends, peak.at() - length);
            return rival.peaks().subList(found < 0 ? -found - 1 : found, ends.length).stream()
                .takeWhile(other -> other.from() < peak.at() + length)
                .anyMatch(
                    other ->
                        advantage * Rivalry.claim(rival.template(), other) > peak.size()
                            && Rivalry.explains(
                                rival.template(),
                                other,
                                candidate.template(),
                                peak,
                                survey.signal.sfreq()));
          });
    }
    return new Survey.Tried(candidate.template(), left);
  }

  /** The strongest frames of stretches of one length, from the very strongest to the usual. */
  private Stream<Template> patches() {
    Frames signal = survey.signal;
    double[] energy = IntStream.range(0, signal.samples()).mapToDouble(signal::energy).toArray();
    int[] middles =
        IntStream.range(0, energy.length / length)
            .map(i -> Ranks.largest(i * length, (i + 1) * length, t -> energy[t]))
            .filter(at -> energy[at] > 0 && signal.isGood(at, length))
            .filter(
                at ->
                    IntStream.range(at - length / 4, at + length / 4)
                        .allMatch(t -> energy[t] <= energy[at]))
            .toArray();
    int[] order = Ranks.descending(0, middles.length, i -> energy[middles[i]]);
    return IntStream.range(0, PATCHES)
        .map(i -> i + (int) (order.length * 0.6 * Math.pow((double) i / PATCHES, 3)))
        .filter(rank -> rank < order.length)
        .mapToObj(rank -> patch(middles[order[rank]]));
  }

  /** The transient of one good patch, whose middle frame shows its pattern. */
  private Template patch(long middle) {
    return Averaging.at(
        survey, new long[] {middle}, survey.signal.overTime(new float[] {1}, middle), length);
  }

  private Stream<Template> bumps() {
    List<Template> bumps = new ArrayList<>();
    int middle = length / 2;
    for (double width : BUMPS) {
      // Ricker's wavelet has no mean, as a band-passed signal has none.
      float[] bump =
          Lines.of(
              length,
              t -> {
                double square = Math.pow((t - middle) / (width * length), 2);
                return (1 - square) * Math.exp(-square / 2);
              });
      DMatrixRMaj directions = Eigen.of(survey.spectra.covariance(bump)).vectors();
      for (int k = 0; k < Math.min(DIRECTIONS, directions.numRows); k++) {
        float[] pattern =
            survey.spectra.toChannels(
                CommonOps_DDRM.transpose(CommonOps_DDRM.extractRow(directions, k, null), null));
        bumps.add(survey.transientOf(pattern, bump));
        bumps.add(survey.transientOf(pattern, Lines.scaled(bump, -1)));
      }
    }
    return bumps.stream();
  }
}
