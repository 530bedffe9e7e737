package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds the transients that begin to recur in a stream, and that no template fits. Sharp, lone
 * excursions are grouped by shape, and a group with enough evidence becomes a template. Its state
 * is bounded, and its results depend on the samples alone.
 */
@API(status = API.Status.INTERNAL)
public final class Growth {
  private static final int MAX_CLUSTERS = 16;
  private static final double MAX_SECONDS = 0.5;

  /** Five clean occurrences give this much, or a dozen faint ones. */
  private static final double NEEDED_EVIDENCE = 10;

  /**
   * A shape that is this like a template is that one, if its source is the same or noise makes up
   * the rest.
   */
  private static final double VARIANT = 0.7;

  /** A shape that is this like a rhythm is a burst of it, caught at one phase. */
  private static final double BURST = 0.78;

  /**
   * A shape whose sharpest part is this like that of a filtered step or spike of one sample is a
   * pop.
   */
  private static final double POP = 0.9;

  private final Flattening flattening;
  private final double sfreq;
  private final int atomLength;
  private final int learned;
  private final int length;
  private final int around;
  private final List<float[]> pops;
  private final Excursions excursions;
  private final List<Cluster> clusters = new ArrayList<>();

  /**
   * {@code impulse} is what the filters make of a single sample, at the middle of an atom's length.
   * The first so many templates were {@code learned}, and the others gained.
   */
  public Growth(int channels, double sfreq, Flattening flattening, float[] impulse, int learned) {
    this.learned = learned;
    this.flattening = flattening;
    this.sfreq = sfreq;
    atomLength = impulse.length;
    length = (int) Math.min(atomLength, MAX_SECONDS * sfreq);
    around = (int) Math.max(length, Sighting.SURROUNDING_SECONDS * sfreq) + 1;
    // The sharpest part of a step is that of an impulse, differenced once less.
    pops = List.of(Lines.unit(differenced(impulse)), Lines.unit(differenced(differenced(impulse))));
    excursions = new Excursions(channels, sfreq, length / 2, around);
  }

  private static float[] differenced(float[] line) {
    return Lines.of(line.length - 1, t -> line[t + 1] - line[t]);
  }

  /** Takes the frame that is the newest of a signal, and returns a template if it completes one. */
  public @Nullable Template add(
      float[] frame, boolean isUsable, RecentSignal recent, List<Template> known) {
    Excursions.Excursion due = excursions.add(frame, recent.next() - 1, isUsable);
    long from = due == null ? 0 : due.sample() - 2L * around;
    if (due == null || from < recent.first()) {
      return null;
    }
    double time = (double) due.sample() / sfreq;
    Cluster cluster =
        Sighting.of(recent.since(from), flattening, due.channel(), 2 * around, length)
            .map(sighting -> file(sighting, time))
            .orElse(null);
    if (cluster == null || cluster.evidence(time) < NEEDED_EVIDENCE) {
      return null;
    }
    cluster.dismiss();
    return isNews(cluster, known)
        ? cluster.template(new Survey(recent.since(recent.first()), flattening), atomLength)
        : null;
  }

  private Cluster file(Sighting sighting, double time) {
    Cluster.Match match =
        clusters.stream()
            .flatMap(cluster -> cluster.match(sighting).stream())
            .max(Comparator.comparingDouble(Cluster.Match::correlation))
            .orElse(null);
    if (match == null) {
      if (clusters.size() == MAX_CLUSTERS) {
        clusters.remove(
            Collections.min(clusters, Comparator.comparingDouble(one -> one.evidence(time))));
      }
      match = new Cluster.Match(new Cluster(), sighting, Cluster.MIN_CORRELATION);
      clusters.add(match.cluster());
    }
    match.cluster().add(match.aligned(), match.correlation(), time);
    return match.cluster();
  }

  private boolean isNews(Cluster cluster, List<Template> known) {
    Template shape = cluster.shape();
    float[] sharp = Lines.unit(differenced(differenced(shape.waveform())));
    double pop =
        pops.stream()
            .mapToDouble(
                one ->
                    IntStream.range(-length / 2, length / 2)
                        .mapToDouble(shift -> Math.abs(Lines.dot(sharp, one, shift)))
                        .max()
                        .orElse(0))
            .max()
            .orElseThrow();
    return pop < POP
        && IntStream.range(0, known.size())
            .noneMatch(k -> isKnown(known.get(k), k >= learned, shape, cluster.noiseShare()));
  }

  /** Whether a shape is only an occurrence of a template, with some share of noise. */
  private static boolean isKnown(
      Template template, boolean isGained, Template shape, double noiseShare) {
    double likeness = Likeness.of(template, shape);
    // Sightings of one waveform that share a phase of the background make a cluster of their own.
    boolean isNoise = isGained && 1 - likeness * likeness < noiseShare;
    boolean isVariant = likeness > VARIANT && (isNoise || Likeness.isOneSource(template, shape));
    boolean isBurst = template.profile().isRhythm() && likeness > BURST;
    return isBurst
        || (!template.profile().isBackground() && (isVariant || likeness > Likeness.KNOWN));
  }

  /** The template of the waveform near a sample; empty if the signal there is gone or faulty. */
  public Optional<Template> teach(RecentSignal recent, long sample) {
    if (sample < recent.first()
        || sample >= recent.next()
        || recent.next() - recent.first() < 4L * atomLength) {
      return Optional.empty();
    }
    Survey survey = new Survey(recent.since(recent.first()), flattening);
    return Example.of(survey, new long[] {sample - recent.first()}, length, atomLength)
        .map(one -> survey.profiled(survey.scan(List.of(one)).get(0)))
        // So short a signal cannot show that it is more than background, and the user has said so.
        .map(one -> one.with(one.profile().vouchedFor()));
  }

  public void transfer(StateTransfer state) {
    excursions.transfer(state);
    state.items(clusters, Cluster::new, cluster -> cluster.transfer(state));
  }
}
