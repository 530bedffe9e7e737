package io.neurodrip.connectors.numpy;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.dictionary.Whitening;
import io.neurodrip.core.events.Lines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The arrays of a dictionary's file that hold its whitening. */
final class WhiteningArrays {
  /** The columns of {@code profiles}: frequency, level, size, fit, excess and channel. */
  private static final int COLUMNS = 6;

  private WhiteningArrays() {}

  /** Null if the file has none. {@code name} is for errors. */
  static @Nullable Whitening read(NpzReader arrays, Atoms atoms, String name) {
    if (!arrays.has("flatten_gain")) {
      return null;
    }
    int channels = atoms.channels();
    double[] filters = arrays.finite("filters", atoms.count() * channels);
    double[] taps = arrays.finite("taps", atoms.count() * atoms.length());
    double[] table = arrays.finite("profiles", atoms.count() * COLUMNS);
    double[] owners = arrays.numbers("example_atoms");
    int length = arrays.numbers("examples").length / Math.max(1, owners.length);
    double[] examples = arrays.finite("examples", owners.length * length);
    List<AtomProfile> profiles = new ArrayList<>();
    for (int k = 0; k < atoms.count(); k++) {
      int atom = k;
      double[] row = Arrays.copyOfRange(table, k * COLUMNS, (k + 1) * COLUMNS);
      arrays.require(
          Arrays.stream(row).allMatch(value -> value >= 0) && row[1] > 0 && row[5] < channels);
      float[][] own =
          IntStream.range(0, owners.length)
              .filter(i -> owners[i] == atom)
              .mapToObj(i -> Lines.of(length, t -> examples[i * length + t]))
              .toArray(float[][]::new);
      profiles.add(
          new AtomProfile(
              Lines.of(channels, c -> filters[atom * channels + c]),
              Lines.of(atoms.length(), t -> taps[atom * atoms.length() + t]),
              row[0],
              row[1],
              new AtomProfile.Usual(row[2], row[3], row[4], (int) row[5], own)));
    }
    double gain = arrays.number("flatten_gain");
    double[] zeros = arrays.numbers("flatten_zeros");
    double[] poles = arrays.numbers("flatten_poles");
    try {
      return new Whitening(new Flattening(gain, zeros, poles), profiles);
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  static void write(Whitening whitening, int length, NpzWriter arrays) {
    List<AtomProfile> profiles = whitening.profiles();
    List<float[]> examples =
        profiles.stream().flatMap(one -> Arrays.stream(one.usual().examples())).toList();
    arrays
        .number("flatten_gain", whitening.flattening().gain())
        .numbers("flatten_zeros", whitening.flattening().zeros())
        .numbers("flatten_poles", whitening.flattening().poles())
        .floats(
            "filters",
            profiles.stream().map(AtomProfile::filter).toList(),
            profiles.size(),
            profiles.get(0).filter().length)
        .floats(
            "taps",
            profiles.stream().map(one -> Lines.placed(one.taps(), length, 0)).toList(),
            profiles.size(),
            length)
        .numbers(
            "profiles",
            profiles.stream()
                .flatMapToDouble(
                    one ->
                        DoubleStream.of(
                            one.frequency(),
                            one.level(),
                            one.usual().size(),
                            one.usual().fit(),
                            one.usual().excess(),
                            one.usual().channel()))
                .toArray())
        .floats(
            "examples", examples, examples.size(), examples.isEmpty() ? 0 : examples.get(0).length)
        .numbers(
            "example_atoms",
            IntStream.range(0, profiles.size())
                .flatMap(k -> Arrays.stream(profiles.get(k).usual().examples()).mapToInt(one -> k))
                .asDoubleStream()
                .toArray());
  }
}
