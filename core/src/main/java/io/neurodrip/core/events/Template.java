package io.neurodrip.core.events;

import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.dictionary.Whitening;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * An atom as it lies in the flattened signal. Its pattern and waveform have a norm of 1, and the
 * filters of its profile pass them unchanged.
 *
 * @param quadrature of a rhythm, its waveform a quarter of a cycle later; of a transient, empty
 */
@API(status = API.Status.INTERNAL)
public record Template(float[] pattern, float[] waveform, float[] quadrature, AtomProfile profile) {
  /** With fewer channels than this, two sources cannot be told apart by their patterns. */
  private static final int MIN_SOURCE_CHANNELS = 4;

  private static final double SAME_SOURCE = 0.75;

  /** Whether two patterns over so many channels, with some correlation, are of one source. */
  public static boolean isOneSource(int channels, double correlation) {
    return channels >= MIN_SOURCE_CHANNELS && Math.abs(correlation) > SAME_SOURCE;
  }

  /** Scales a pattern, a waveform and a profile's filter as a template needs them. */
  public static Template of(float[] pattern, float[] waveform, AtomProfile profile) {
    float[] u = Lines.unit(pattern);
    float[] v = Lines.unit(waveform);
    float[] taps = profile.isRhythm() ? v : passing(Lines.placed(profile.taps(), v.length, 0), v);
    return new Template(
        u,
        v,
        profile.isRhythm() ? Lines.unit(Lines.quadrature(v)) : new float[0],
        profile.withFilters(passing(profile.filter(), u), taps));
  }

  /**
   * A filter scaled to pass a shape unchanged. One that hardly passes it, as on a part of its
   * channels, gives way to the shape.
   */
  private static float[] passing(float[] filter, float[] shape) {
    double passed = Lines.dot(filter, shape);
    return passed > 0.01 * Lines.norm(filter) ? Lines.scaled(filter, 1 / passed) : shape;
  }

  /** Those of a whitened dictionary. */
  public static List<Template> of(Dictionary dictionary) {
    Whitening whitening = Objects.requireNonNull(dictionary.whitening());
    Atoms.RankOne atoms = (Atoms.RankOne) dictionary.atoms();
    return IntStream.range(0, atoms.count())
        .mapToObj(
            k ->
                of(
                    atoms.u()[k],
                    whitening.flattening().apply(atoms.v()[k]),
                    whitening.profiles().get(k)))
        .toList();
  }

  /** Some templates as atoms of one length, as they are in the flattened signal. */
  public static Atoms.RankOne flattened(List<Template> templates, int length) {
    return new Atoms.RankOne(
        templates.stream().map(Template::pattern).toArray(float[][]::new),
        templates.stream()
            .map(one -> Lines.placed(one.waveform, length, 0))
            .toArray(float[][]::new));
  }

  /** Its waveform as it is at the sensors, with a norm of 1. */
  public float[] atSensors(Flattening flattening, int length) {
    return Lines.unit(flattening.inverse().apply(Lines.placed(waveform, length, 0)));
  }

  /**
   * This template's profile as a dictionary stores it, with the taps padded to the atoms' length.
   */
  public AtomProfile profile(int length) {
    return profile.withFilters(profile.filter(), Lines.placed(profile.taps(), length, 0));
  }

  public Template with(AtomProfile other) {
    return new Template(pattern, waveform, quadrature, other);
  }

  /** The correlation of this rhythm's waveform, at its best phase, with another's. */
  public double resemblance(Template other) {
    return Math.hypot(Lines.dot(waveform, other.waveform), Lines.dot(quadrature, other.waveform));
  }

  /** The size that this template finds in another, whose middle lies so many samples later. */
  double sizeIn(Template other, int shift) {
    double leak = Lines.dot(profile.filter(), other.pattern);
    double inPhase = leak * Lines.dot(profile.taps(), other.waveform, shift);
    if (profile.isRhythm()) {
      return Math.hypot(inPhase, leak * Lines.dot(quadrature, other.waveform, shift));
    }
    return other.profile.isRhythm()
        ? Math.hypot(inPhase, leak * Lines.dot(profile.taps(), other.quadrature, shift))
        : inPhase;
  }
}
