package io.neurodrip.core.simulation;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Plays a scenario as 32 channels of EEG in µV, a block at a time. */
public final class Simulation {
  private static final double DICTIONARY_RATE = 128;
  private static final Band BAND = new Band(0.5, 40);
  private static final Source[] SOURCES = Source.values();

  /** Movement is noise under this frequency; muscle is the white noise that is added to it. */
  private static final double MOVEMENT_HZ = 3;

  private final Scenario scenario;
  private final Truth truth;
  private final Background background;
  private final Random artifactNoise;
  private final double[][] topographies =
      Arrays.stream(SOURCES).map(Source::topography).toArray(double[][]::new);
  private final double[] frame = new double[Cap.NAMES.size()];
  private final double[] movement = new double[frame.length];
  private long next;
  private int firstActivation;
  private int firstArtifact;

  public Simulation(Scenario scenario) {
    this.scenario = scenario;
    truth = Truth.of(scenario);
    SplittableRandom seeds = new SplittableRandom(scenario.seed()).split();
    background = new Background(scenario.sfreq(), seeds.nextLong());
    artifactNoise = new Random(seeds.nextLong());
  }

  /** The sources as atoms of unit norm. The scale and λ are left to be set from a recording. */
  public static Dictionary dictionary() {
    int length = (int) (Source.SECONDS * DICTIONARY_RATE);
    float[][] u =
        Arrays.stream(SOURCES).map(source -> unitNorm(source.topography())).toArray(float[][]::new);
    float[][] v = new float[SOURCES.length][];
    for (Source source : SOURCES) {
      double[] wave = new double[length];
      Arrays.setAll(wave, t -> source.wave(t / DICTIONARY_RATE - Source.SECONDS / 2));
      v[source.atom()] = unitNorm(wave);
    }
    return new Dictionary(
            new Atoms.RankOne(u, v), DICTIONARY_RATE, Cap.NAMES, BAND, new double[0], null)
        .withNames(Arrays.stream(SOURCES).map(Source::label).toList());
  }

  static float[] unitNorm(double[] values) {
    double norm = Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    float[] scaled = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      scaled[i] = (float) (values[i] / norm);
    }
    return scaled;
  }

  public Layout layout() {
    return new Layout(
        scenario.sfreq(),
        Cap.NAMES.stream().map(name -> new Channel(name, ChannelType.EEG, "uV")).toList());
  }

  public Truth truth() {
    return truth;
  }

  public long samples() {
    return Math.round(scenario.duration() * scenario.sfreq());
  }

  /** The next samples, at most so many, or null at the end. */
  public @Nullable Block read(int most) {
    int count = (int) Math.min(most, samples() - next);
    if (count == 0) {
      return null;
    }
    float[] values = new float[count * frame.length];
    long first = next;
    for (int at = 0; at < values.length; next++) {
      background.next(next, frame);
      addSources((double) next / scenario.sfreq());
      addArtifacts((double) next / scenario.sfreq());
      for (double value : frame) {
        values[at++] = (float) value;
      }
    }
    return new Block(first, Double.NaN, frame.length, values);
  }

  private void addSources(double time) {
    List<Activation> all = truth.activations();
    while (firstActivation < all.size()
        && all.get(firstActivation).onset() < time - Source.SECONDS / 2) {
      firstActivation++;
    }
    for (int i = firstActivation;
        i < all.size() && all.get(i).onset() < time + Source.SECONDS / 2;
        i++) {
      Activation activation = all.get(i);
      double value =
          activation.amplitude() * SOURCES[activation.atom()].wave(time - activation.onset());
      for (int c = 0; c < frame.length; c++) {
        frame[c] += value * topographies[activation.atom()][c];
      }
    }
  }

  private void addArtifacts(double time) {
    List<Scenario.Artifact> all = scenario.artifacts();
    while (firstArtifact < all.size()
        && all.get(firstArtifact).onset() + all.get(firstArtifact).duration() <= time) {
      firstArtifact++;
    }
    if (firstArtifact < all.size() && all.get(firstArtifact).onset() <= time) {
      double size = all.get(firstArtifact).microvolts() / Math.sqrt(2);
      double keep = StrictMath.exp(-2 * Math.PI * MOVEMENT_HZ / scenario.sfreq());
      for (int c = 0; c < frame.length; c++) {
        movement[c] =
            keep * movement[c] + Math.sqrt(1 - keep * keep) * artifactNoise.nextGaussian();
        frame[c] += size * (movement[c] + artifactNoise.nextGaussian());
      }
    }
  }
}
