package io.neurodrip.core.dictionary;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.state.StateWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Atoms, with the conditioning that they expect. What is absent is set from the recording.
 *
 * @param sfreq the rate of the atoms
 * @param channelNames one per channel, or none to match channels by position
 * @param scale what each filtered channel, in SI units, is divided by; empty when it is absent
 * @param reg λ, the weight of the ℓ1 penalty
 * @param names one per atom, or none; a name that ends in a question mark is a suggestion
 * @param whitening null if the atoms describe the signal as it is, by plain least squares
 * @param montage that of the recordings that it was learned from, in words; empty if that is not
 *     known
 */
public record Dictionary(
    Atoms atoms,
    double sfreq,
    List<String> channelNames,
    @Nullable Band band,
    double[] scale,
    @Nullable Double reg,
    @Nullable Mains mains,
    List<String> names,
    List<Seed> seeds,
    @Nullable Whitening whitening,
    List<String> montage) {
  /** The coder's table holds atoms² × (2 × length − 1) floats; this many are 512 MiB. */
  private static final long MAX_TABLE = 1L << 27;

  public Dictionary {
    channelNames = List.copyOf(channelNames);
    names = List.copyOf(names);
    seeds = List.copyOf(seeds);
    montage = List.copyOf(montage);
    if (!names.isEmpty() && names.size() != atoms.count()) {
      throw new BadInputException(
          "names has " + names.size() + " names, but there are " + atoms.count() + " atoms");
    }
    Layout.checkRate("sfreq", sfreq);
    if (whitening != null
        && !(atoms instanceof Atoms.RankOne
            && scale.length > 0
            && reg != null
            && whitening.profiles().size() == atoms.count())) {
      throw new BadInputException(
          "a whitened dictionary needs u, v, scale, reg and one profile per atom");
    }
    checkSize(atoms.count(), atoms.length());
    int channels = atoms.channels();
    if (!channelNames.isEmpty() && channelNames.size() != channels) {
      throw new BadInputException(
          "ch_names has %s names, but the atoms have %s channels"
              .formatted(channelNames.size(), channels));
    }
    if (scale.length > 0
        && (scale.length != channels
            || !Arrays.stream(scale).allMatch(s -> s > 0 && Double.isFinite(s)))) {
      throw new BadInputException(
          "scale must hold one positive number for each of " + channels + " channels");
    }
    if (reg != null && !(reg > 0 && Double.isFinite(reg))) {
      throw new BadInputException("reg must be positive, not " + BadInputException.plain(reg));
    }
  }

  /** With no word on its montage. */
  public Dictionary(
      Atoms atoms,
      double sfreq,
      List<String> channelNames,
      @Nullable Band band,
      double[] scale,
      @Nullable Double reg,
      @Nullable Mains mains,
      List<String> names,
      List<Seed> seeds,
      @Nullable Whitening whitening) {
    this(atoms, sfreq, channelNames, band, scale, reg, mains, names, seeds, whitening, List.of());
  }

  /** With no whitening. */
  public Dictionary(
      Atoms atoms,
      double sfreq,
      List<String> channelNames,
      @Nullable Band band,
      double[] scale,
      @Nullable Double reg,
      @Nullable Mains mains,
      List<String> names,
      List<Seed> seeds) {
    this(atoms, sfreq, channelNames, band, scale, reg, mains, names, seeds, null);
  }

  /** With no word on mains, and no names or seeds. */
  public Dictionary(
      Atoms atoms,
      double sfreq,
      List<String> channelNames,
      @Nullable Band band,
      double[] scale,
      @Nullable Double reg) {
    this(atoms, sfreq, channelNames, band, scale, reg, null, List.of(), List.of());
  }

  public Dictionary withNames(List<String> others) {
    return new Dictionary(
        atoms, sfreq, channelNames, band, scale, reg, mains, others, seeds, whitening, montage);
  }

  @API(status = API.Status.INTERNAL)
  public Dictionary withMontage(List<String> words) {
    return new Dictionary(
        atoms, sfreq, channelNames, band, scale, reg, mains, names, seeds, whitening, words);
  }

  /** This whitened dictionary with one more atom, after the others. Its name may be empty. */
  @API(status = API.Status.INTERNAL)
  public Dictionary with(float[] u, float[] v, AtomProfile profile, String name) {
    Atoms.RankOne old = (Atoms.RankOne) atoms;
    Whitening before = Objects.requireNonNull(whitening);
    Atoms more =
        new Atoms.RankOne(
            appended(List.of(old.u()), u).toArray(float[][]::new),
            appended(List.of(old.v()), v).toArray(float[][]::new));
    List<String> named =
        appended(names.isEmpty() ? Collections.nCopies(old.count(), "") : names, name);
    return new Dictionary(
        more,
        sfreq,
        channelNames,
        band,
        scale,
        reg,
        mains,
        named,
        seeds,
        new Whitening(before.flattening(), appended(before.profiles(), profile)),
        montage);
  }

  private static <T> List<T> appended(List<T> items, T last) {
    return Stream.concat(items.stream(), Stream.of(last)).toList();
  }

  /** The most atoms of a length that the coder takes. */
  public static int mostAtoms(int length) {
    return (int) Math.sqrt(MAX_TABLE / (2.0 * length - 1));
  }

  /** Refuses more or longer atoms than the coder takes. */
  public static void checkSize(int count, int length) {
    if (count > mostAtoms(length)) {
      throw new BadInputException(
          "%s atoms of %s samples are too many: atoms² × length must stay under %s"
              .formatted(count, length, MAX_TABLE / 2));
    }
  }

  /** The same dictionary as seen on some of its channels. */
  public Dictionary onChannels(int[] channels) {
    if (channels.length == atoms.channels()) {
      return this;
    }

    List<String> kept =
        channelNames.isEmpty()
            ? channelNames
            : Arrays.stream(channels).mapToObj(channelNames::get).toList();
    double[] scaled =
        scale.length == 0 ? scale : Arrays.stream(channels).mapToDouble(c -> scale[c]).toArray();
    return new Dictionary(
        atoms.onChannels(channels),
        sfreq,
        kept,
        band,
        scaled,
        reg,
        mains,
        names,
        seeds,
        whitening == null ? null : whitening.onChannels(channels),
        montage);
  }

  /** Eight hexadecimal digits that depend on how it codes, not on names or on how it was stored. */
  public String id() {
    StateWriter contents = new StateWriter();
    if (atoms instanceof Atoms.RankOne rankOne) {
      Arrays.stream(rankOne.u()).forEach(contents::fill);
      Arrays.stream(rankOne.v()).forEach(contents::fill);
    } else if (atoms instanceof Atoms.FullRank full) {
      Arrays.stream(full.d()).flatMap(Arrays::stream).forEach(contents::fill);
    }
    contents.real(sfreq);
    channelNames.forEach(contents::text);
    contents.fill(band == null ? new double[0] : new double[] {band.low(), band.high()});
    contents.fill(scale);
    contents.real(reg == null ? 0 : reg);
    contents.constant(Objects.requireNonNullElse(mains, Mains.BOTH));
    if (whitening != null) {
      contents.real(whitening.flattening().gain());
      contents.fill(whitening.flattening().zeros());
      contents.fill(whitening.flattening().poles());
      for (AtomProfile profile : whitening.profiles()) {
        contents.fill(profile.filter());
        contents.fill(profile.taps());
        contents.fill(
            new double[] {
              profile.frequency(), profile.level(), profile.usual().size(), profile.usual().fit()
            });
      }
    }
    return UUID.nameUUIDFromBytes(contents.toBytes()).toString().substring(0, 8);
  }
}
