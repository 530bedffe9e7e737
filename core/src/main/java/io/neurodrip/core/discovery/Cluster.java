package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The latest sightings of one shape, and the evidence that it recurs. */
final class Cluster {
  private static final int KEPT = 16;
  private static final int EXAMPLES = 3;

  /** A member may differ from the mean by this share of its energy, beside the noise. */
  private static final double MISFIT = 0.12;

  private static final double NOISE_ALLOWANCE = 2;
  static final double MIN_CORRELATION = 0.55;

  /** Members are at most this many times larger or smaller than the mean. */
  private static final double SIZE_RATIO = 1.8;

  /** One sighting adds at most this much evidence, which a correlation of 0.975 gives. */
  private static final double MAX_EVIDENCE = 3;

  /** Evidence fades with this time constant. */
  private static final double MEMORY_SECONDS = 600;

  /** A sighting as it fits the mean. */
  record Match(Cluster cluster, Sighting aligned, double correlation) {}

  private final List<Sighting> members = new ArrayList<>();
  private float[] pattern = {};
  private float[] waveform = {};
  private double evidence;
  private double lastSeen;

  /** How a sighting fits, if it is of this shape. */
  Optional<Match> match(Sighting sighting) {
    double spatial = Lines.dot(pattern, sighting.pattern());
    if (Math.abs(spatial) < MIN_CORRELATION) {
      return Optional.empty();
    }
    Sighting signed = sighting.moved(0, Math.signum(spatial));
    Sighting aligned =
        signed.moved(Lines.bestShift(waveform, signed.waveform(), waveform.length / 6), 1);
    double size = Lines.norm(aligned.waveform());
    double ratio = size / Lines.norm(waveform);
    double correlation =
        Math.abs(spatial) * Lines.dot(Lines.unit(waveform), aligned.waveform()) / size;
    double allowed =
        MISFIT + NOISE_ALLOWANCE * sighting.noise() * (1 + 1.0 / members.size()) / (size * size);
    return correlation > MIN_CORRELATION
            && 1 - correlation * correlation < allowed
            && ratio < SIZE_RATIO
            && ratio > 1 / SIZE_RATIO
        ? Optional.of(new Match(this, aligned, correlation))
        : Optional.empty();
  }

  /** Takes a member. The closer it is to the mean, the less likely that is by chance. */
  void add(Sighting member, double correlation, double time) {
    evidence =
        evidence(time)
            + Math.min(MAX_EVIDENCE, -Math.log1p(-Math.min(0.99, correlation * correlation)));
    lastSeen = time;
    members.add(member);
    if (members.size() > KEPT) {
      members.remove(0);
    }
    average();
  }

  private void average() {
    pattern = Lines.unit(sum(Sighting::pattern));
    waveform = Lines.scaled(sum(Sighting::waveform), 1.0 / members.size());
  }

  private float[] sum(Function<Sighting, float[]> part) {
    float[] sum = new float[part.apply(members.get(0)).length];
    members.forEach(one -> Kernels.best().addScaled(1, part.apply(one), 0, sum, 0, sum.length));
    return sum;
  }

  double evidence(double time) {
    return evidence * StrictMath.exp((lastSeen - time) / MEMORY_SECONDS);
  }

  /** The energy of a usual member's background, relative to that of the mean. */
  double noiseShare() {
    return Quantiles.median(members.stream().mapToDouble(Sighting::noise).toArray())
        / Lines.dot(waveform, waveform);
  }

  /** Drops the evidence, and goes on gathering members. */
  void dismiss() {
    evidence = 0;
  }

  /** Its mean, with no spatial filter or level yet. */
  Template shape() {
    float[] mean = Averaging.mean(members.stream().map(Sighting::waveform).toList());
    double sign = Math.signum(pattern[Lines.peak(pattern)]);
    float[] signed = Lines.scaled(pattern, sign);
    return Template.of(
        signed, Lines.scaled(mean, sign), AtomProfile.untried(signed, new float[0], 0));
  }

  /** Its mean as a template for the background of a survey. */
  Template template(Survey survey, int length) {
    Template shape = shape();
    Template made =
        survey
            .scan(
                List.of(
                    survey.transientOf(shape.pattern(), Lines.placed(shape.waveform(), length, 0))))
            .get(0)
            .template();
    double size =
        Quantiles.median(
            members.stream()
                .mapToDouble(one -> Math.abs(Lines.dot(shape.waveform(), one.waveform())))
                .toArray());
    double fit =
        size
            * size
            / Quantiles.median(
                members.stream()
                    .mapToDouble(
                        one ->
                            Lines.dot(one.waveform(), one.waveform())
                                + one.noise() * (length - waveform.length) / waveform.length)
                    .toArray());
    float[][] examples =
        members.stream()
            .skip(Math.max(0, members.size() - EXAMPLES))
            .map(Sighting::example)
            .toArray(float[][]::new);
    return made.with(
        made.profile()
            .with(
                new AtomProfile.Usual(
                    size,
                    fit,
                    AtomProfile.Usual.MAX_EXCESS,
                    Lines.peak(made.pattern()),
                    examples)));
  }

  Cluster transfer(StateTransfer state) {
    state.items(members, () -> Sighting.NONE, one -> one.transfer(state));
    evidence = state.real(evidence);
    lastSeen = state.real(lastSeen);
    average();
    return this;
  }
}
