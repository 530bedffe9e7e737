package io.neurodrip.core.location;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Geometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

/** What must hold of any fit. {@code LocationTest} compares the fits with MNE's. */
class LocatorTest {
  private static final List<Channel> CAP =
      channels("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2");

  private static List<Channel> channels(String names) {
    return Arrays.stream(names.split(" ", -1))
        .map(name -> new Channel(name, ChannelType.EEG, "uV"))
        .toList();
  }

  private static Vector3D source(long seed) {
    Random random = new Random(seed);
    return new Vector3D(random.nextDouble(7), random.nextDouble(1.5))
        .scalarMultiply(random.nextDouble(0.02, 0.07));
  }

  /** Of a dipole along z. */
  private static float[] pattern(List<Channel> channels, Vector3D source) {
    double[] ones = DoubleStream.generate(() -> 1).limit(channels.size()).toArray();
    return Arrays.copyOfRange(
        new LeadField(channels, c -> true, Geometry.NONE).at(source, ones),
        2 * channels.size(),
        3 * channels.size());
  }

  private static void assertAt(Dipole dipole, Vector3D source) {
    assertThat(new Vector3D(dipole.position()).distance(source.add(Heads.centre(dipole.head()))))
        .isLessThan(0.0005);
    assertThat(dipole.orientation()[2]).isGreaterThan(0.99);
    assertThat(dipole.goodness()).isGreaterThan(0.999);
  }

  @Property(tries = 20, seed = "1")
  void theReferenceAProjectorTheScalesAndADeadChannelChangeNothing(@ForAll long seed) {
    Random random = new Random(seed);
    float[] pattern = pattern(CAP, source(seed));
    double[] scale = random.doubles(CAP.size(), 1e-6, 1e-5).toArray();
    Map<String, Double> projector =
        CAP.stream().collect(Collectors.toMap(Channel::name, channel -> random.nextGaussian()));
    for (int c = 0; c < pattern.length; c++) {
      pattern[c] =
          c == 0
              ? 0
              : (float) ((pattern[c] + 100 + 30 * projector.get(CAP.get(c).name())) / scale[c]);
    }
    assertAt(
        Locator.fit(CAP, new Geometry(List.of(), null, List.of(projector)), scale, List.of(pattern))
            .get(0),
        source(seed));
  }

  @Property(tries = 10, seed = "2")
  void bipolarChannelsAreDifferencesOfElectrodes(@ForAll long seed) {
    float[] referential = pattern(CAP, source(seed));
    float[] differences = new float[CAP.size() - 1];
    List<Channel> pairs = new ArrayList<>();
    for (int c = 0; c < differences.length; c++) {
      differences[c] = referential[c] - referential[c + 1];
      pairs.add(
          new Channel(CAP.get(c).name() + "-" + CAP.get(c + 1).name(), ChannelType.EEG, "uV"));
    }
    assertAt(
        Locator.fit(pairs, Geometry.NONE, new double[0], List.of(differences)).get(0),
        source(seed));
  }

  /**
   * The currents in a sphere add nothing to the radial field, so Biot and Savart's law gives it.
   */
  @Property(tries = 20, seed = "3")
  void aRadialMagnetometerSeesTheDipoleAlone(@ForAll long seed) {
    Vector3D normal = source(~seed).normalize();
    Vector3D off = normal.scalarMultiply(0.11).subtract(source(seed));
    Vector3D wanted = off.crossProduct(normal).scalarMultiply(1e-7 / Math.pow(off.getNorm(), 3));
    assertThat(
            new Coil(List.of(normal.scalarMultiply(0.11)), List.of(1.0), normal)
                .lead(source(seed))
                .distance(wanted))
        .isLessThan(1e-9 * wanted.getNorm());
  }

  @Test
  void placesAreNamedAndNoiseHasNone() {
    Random random = new Random(4);
    float[] noise = new float[CAP.size()];
    IntStream.range(0, noise.length).forEach(c -> noise[c] = (float) random.nextGaussian());
    assertThat(
            Locator.fit(
                CAP,
                Geometry.NONE,
                new double[0],
                List.of(
                    pattern(CAP, new Vector3D(-0.04, 0, 0.05)),
                    pattern(CAP, new Vector3D(0.02, -0.06, 0)),
                    pattern(CAP, new Vector3D(0, 0.07, -0.03)),
                    noise,
                    new float[noise.length])))
        .map(Dipole::place)
        .containsExactly("left central", "right occipital", "eyes", "", "");
  }

  @Test
  void aSphereIsFittedToTheTopOfAHead() {
    List<double[]> points =
        LongStream.range(0, 30)
            .mapToObj(
                i ->
                    new Vector3D(i, i / 20.0)
                        .scalarMultiply(0.08)
                        .add(new Vector3D(0.005, 0.02, 0.05))
                        .toArray())
            .toList();
    Geometry.Sphere head = Heads.fit(points).orElseThrow();
    assertThat(new double[] {head.x(), head.y(), head.z(), head.radius()})
        .containsExactly(new double[] {0.005, 0.02, 0.05, 0.08}, within(1e-9));
    assertThat(
            Heads.fit(
                points.stream()
                    .map(point -> Arrays.stream(point).map(metres -> 1000 * metres).toArray())
                    .toList()))
        .isEmpty();
  }
}
