package io.neurodrip.core.learning;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.simulation.Simulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusteringTest {
  private static final Dictionary TRUE = Simulation.dictionary();

  /** Some of the true atoms, each shifted, perhaps inverted, and under noise of half its norm. */
  private static Dictionary person(List<Integer> kinds, double noise, Random random) {
    Atoms.RankOne truth = (Atoms.RankOne) TRUE.atoms();
    Shapes waveform = new Shapes(1, truth.length(), false);
    return new Dictionary(
        new Atoms.RankOne(
            kinds.stream().map(k -> blurred(truth.u()[k], noise, random)).toArray(float[][]::new),
            kinds.stream()
                .map(
                    k ->
                        blurred(
                            waveform.shifted(truth.v()[k], random.nextInt(-6, 7)), noise, random))
                .toArray(float[][]::new)),
        128,
        TRUE.channelNames(),
        null,
        new double[0],
        null);
  }

  private static float[] blurred(float[] values, double noise, Random random) {
    float[] out = new float[values.length];
    int sign = random.nextBoolean() ? 1 : -1;
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) (sign * values[i] + noise * random.nextGaussian() / Math.sqrt(out.length));
    }
    return Shapes.normalized(out);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void thePlantedGroupsOfTwentyPeopleAreRecovered(long seed) {
    Random random = new Random(seed);
    Map<String, Dictionary> people = new LinkedHashMap<>();
    List<List<Integer>> kinds = new ArrayList<>();
    for (int p = 0; p < 20; p++) {
      int person = p;
      List<Integer> own =
          new ArrayList<>(IntStream.range(0, 5).filter(k -> person < 20 - 4 * k).boxed().toList());
      Collections.shuffle(own, random);
      kinds.add(own);
      people.put("p" + p, person(own, 0.5, random));
    }
    people.put("artifact", person(List.of(1, 1, 1, 1), 0.1, random));
    Clustering clustering = Clustering.of(people, Clustering.DEFAULT_SIMILARITY);
    assertThat(clustering.groups())
        .extracting(Clustering.Group::share)
        .containsExactly(1.0, 0.8, 0.6, 0.4, 0.2);
    for (int g = 0; g < 5; g++) {
      assertThat(clustering.groups().get(g).members())
          .extracting(member -> kinds.get(member.person()).get(member.atom()))
          .containsOnly(g);
      Motif.Match match =
          clustering
              .groups()
              .get(g)
              .representative()
              .against(Motif.of(0, TRUE, IntStream.range(0, 32).toArray(), 128).get(g));
      assertThat(Math.min(match.spatial(), match.temporal())).isGreaterThan(0.94);
    }
    assertThat(clustering.people())
        .filteredOn(Clustering.Person::alike)
        .extracting(Clustering.Person::name)
        .containsExactly("artifact");
  }
}
