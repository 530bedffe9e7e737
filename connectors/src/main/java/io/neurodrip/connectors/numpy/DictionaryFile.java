package io.neurodrip.connectors.numpy;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.dictionary.Seed;
import io.neurodrip.core.dictionary.Whitening;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A dictionary as a {@code .npz}. One with no format version, as NumPy users save it, is of 1. */
public final class DictionaryFile {
  /** Only a whitened dictionary has format 2, so earlier releases still read the others. */
  private static final int VERSION = 2;

  private DictionaryFile() {}

  public static Dictionary read(Path file) {
    return decode(NpzReader.bytesOf(file), file.toString());
  }

  public static void write(Path file, Dictionary dictionary) {
    OutputFile.write(file, encode(dictionary));
  }

  /** Reads an archive in memory; {@code name} is for errors. */
  public static Dictionary decode(byte[] archive, String name) {
    NpzReader arrays = new NpzReader(archive, name);
    arrays.requireVersion(VERSION);
    Atoms atoms = atoms(arrays, name);
    double sfreq = arrays.number("sfreq");
    List<String> names = arrays.has("ch_names") ? arrays.texts("ch_names") : List.of();
    double[] band = arrays.has("band") ? arrays.numbers("band") : new double[0];
    double[] scale = arrays.has("scale") ? arrays.numbers("scale") : new double[0];
    Double reg = arrays.has("reg") ? arrays.number("reg") : null;
    Mains mains = arrays.has("mains") ? mains(arrays.numbers("mains"), name) : null;
    List<String> atomNames = arrays.has("names") ? arrays.texts("names") : List.of();
    List<Seed> seeds = arrays.has("seed_labels") ? seeds(arrays, atoms.count(), name) : List.of();
    Whitening whitening = WhiteningArrays.read(arrays, atoms, name);
    try {
      if (arrays.has("band") && band.length != 2) {
        throw new BadInputException("band must be two numbers, not " + band.length);
      }
      Band passed = band.length == 2 ? new Band(band[0], band[1]) : null;
      double[] scales =
          scale.length == 1
              ? DoubleStream.generate(() -> scale[0]).limit(atoms.channels()).toArray()
              : scale;
      return new Dictionary(
          atoms,
          sfreq,
          names,
          passed,
          scales,
          reg,
          mains,
          atomNames,
          seeds,
          whitening,
          arrays.montage());
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  private static Mains mains(double[] frequencies, String name) {
    List<Double> sorted = Arrays.stream(frequencies).sorted().boxed().toList();
    return Arrays.stream(Mains.values())
        .filter(mains -> mains.frequencies().equals(sorted))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException("mains in " + name + " may hold 50, 60, both or neither"));
  }

  private static List<Seed> seeds(NpzReader arrays, int atoms, String name) {
    List<String> labels = arrays.texts("seed_labels");
    double[] owners = arrays.numbers("seed_atoms");
    double[] onsets = arrays.numbers("seed_onsets");
    if (labels.size() != atoms || owners.length != onsets.length) {
      throw new BadInputException(
          name + " needs one of seed_labels per atom, and one of seed_atoms per onset");
    }
    List<Seed> seeds = new ArrayList<>();
    for (int atom : IntStream.range(0, atoms).filter(k -> !labels.get(k).isEmpty()).toArray()) {
      IntStream own = IntStream.range(0, onsets.length).filter(i -> owners[i] == atom);
      seeds.add(new Seed(atom, labels.get(atom), own.mapToObj(i -> onsets[i]).sorted().toList()));
    }
    return seeds;
  }

  private static Atoms atoms(NpzReader arrays, String name) {
    if (arrays.has("u") || arrays.has("v")) {
      float[][] u = rows(arrays, "u", "atoms × channels", name);
      float[][] v = rows(arrays, "v", "atoms × length", name);
      if (u.length != v.length) {
        throw new BadInputException(
            "%s has %s rows in u but %s in v; each needs one row per atom"
                .formatted(name, u.length, v.length));
      }
      return new Atoms.RankOne(u, v);
    }
    if (!arrays.has("d") && arrays.has("classes")) {
      throw new BadInputException(
          name + " is a decoder, not a dictionary; make one with neurodrip learn");
    }
    if (!arrays.has("d")) {
      throw new BadInputException(
          "%s holds no atoms: it needs the keys u and v, or d (it has %s)"
              .formatted(name, BadInputException.some(arrays.keys())));
    }
    float[][] rows = rows(arrays, "d", "atoms × channels × length", name);
    int channels = (int) arrays.header("d").shape()[1];
    return new Atoms.FullRank(
        IntStream.range(0, rows.length / channels)
            .mapToObj(k -> Arrays.copyOfRange(rows, k * channels, (k + 1) * channels))
            .toArray(float[][][]::new));
  }

  private static float[][] rows(NpzReader arrays, String key, String axes, String name) {
    NpyHeader header = arrays.header(key);
    if (header.shape().length != axes.split("×", -1).length || header.count() == 0) {
      throw new BadInputException(
          key + " in " + name + " must be " + axes + ", but its shape is " + header.shapeText());
    }
    double[] values = arrays.numbers(key);
    int width = (int) header.shape()[header.shape().length - 1];
    float[][] rows = new float[values.length / width][width];
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) < 1e9)) {
        throw new BadInputException(
            "%s in %s holds %s; atoms must be finite, and of a norm near 1"
                .formatted(key, name, plain(values[i])));
      }
      rows[i / width][i % width] = (float) values[i];
    }
    return rows;
  }

  public static byte[] encode(Dictionary dictionary) {
    Atoms atoms = dictionary.atoms();
    NpzWriter arrays =
        new NpzWriter()
            .number("format_version", dictionary.whitening() == null ? 1 : VERSION)
            .number("sfreq", dictionary.sfreq());
    if (atoms instanceof Atoms.RankOne rankOne) {
      arrays
          .floats("u", List.of(rankOne.u()), atoms.count(), atoms.channels())
          .floats("v", List.of(rankOne.v()), atoms.count(), atoms.length());
    } else if (atoms instanceof Atoms.FullRank full) {
      List<float[]> rows = Arrays.stream(full.d()).flatMap(Arrays::stream).toList();
      arrays.floats("d", rows, atoms.count(), atoms.channels(), atoms.length());
    }
    if (!dictionary.channelNames().isEmpty()) {
      arrays.texts("ch_names", dictionary.channelNames());
    }
    if (dictionary.band() != null) {
      arrays.numbers("band", new double[] {dictionary.band().low(), dictionary.band().high()});
    }
    if (dictionary.scale().length > 0) {
      arrays.numbers("scale", dictionary.scale());
    }
    if (dictionary.reg() != null) {
      arrays.number("reg", dictionary.reg());
    }
    if (dictionary.mains() != null) {
      arrays.numbers(
          "mains", dictionary.mains().frequencies().stream().mapToDouble(hz -> hz).toArray());
    }
    if (!dictionary.names().isEmpty()) {
      arrays.texts("names", dictionary.names());
    }
    List<Seed> seeds = dictionary.seeds();
    if (!seeds.isEmpty()) {
      String[] labels = Collections.nCopies(atoms.count(), "").toArray(String[]::new);
      DoubleStream.Builder owners = DoubleStream.builder();
      DoubleStream.Builder onsets = DoubleStream.builder();
      for (Seed seed : seeds) {
        labels[seed.atom()] = seed.label();
        seed.onsets().forEach(onset -> owners.add(seed.atom()));
        seed.onsets().forEach(onsets::add);
      }
      arrays.texts("seed_labels", List.of(labels));
      arrays.numbers("seed_atoms", owners.build().toArray());
      arrays.numbers("seed_onsets", onsets.build().toArray());
    }
    arrays.montage(dictionary.montage());
    if (dictionary.whitening() != null) {
      WhiteningArrays.write(dictionary.whitening(), atoms.length(), arrays);
    }
    return arrays.toBytes();
  }
}
