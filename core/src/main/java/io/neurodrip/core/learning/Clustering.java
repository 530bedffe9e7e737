package io.neurodrip.core.learning;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Groups atoms across people by spatial and temporal correlation.
 *
 * <p>Each atom in turn joins the group that it is most like on average, if both mean correlations
 * reach a threshold, and otherwise founds one. That is done at a strict threshold first, and then
 * with those groups, so that two tight groups with a passing likeness stay two. People whose own
 * atoms are nearly all alike usually have a recording full of one artifact, and are left out.
 *
 * @param groups the most widely shared first
 * @param dictionary the representative of each group, in the same order
 */
public record Clustering(List<Person> people, List<Group> groups, Dictionary dictionary) {
  public static final double DEFAULT_SIMILARITY = 0.4;

  /** Within one person, atoms this similar count as one. */
  private static final double SAME = 0.8;

  /** With a smaller share of distinct atoms, a person is flagged. */
  private static final double VARIED = 0.65;

  /**
   * Two groups of at least this size stay apart if the likeness between them is less than the share
   * {@link #APART} of the likeness within each.
   */
  private static final int ESTABLISHED = 3;

  private static final double APART = 0.8;

  /**
   * So many atoms stand for a larger group, or the work would grow with the square of the people.
   */
  private static final int COMPARED = 32;

  /** One dictionary's owner. */
  public record Person(String name, int atoms, int distinct, boolean alike) {}

  /**
   * Atoms of one kind.
   *
   * @param share of the people who were grouped
   */
  public record Group(List<Motif> members, Motif representative, int people, double share) {}

  /** Groups the dictionaries of some people, given by name. */
  public static Clustering of(Map<String, Dictionary> dictionaries, double similarity) {
    return of(dictionaries, similarity, false, (one, other) -> false);
  }

  /**
   * Groups the dictionaries of a cohort, whose people are compared with each other.
   *
   * @param againstPeers whether a person's share of distinct atoms is judged against the median
   *     person's, as few sources give few
   * @param areElsewhere tells two atoms whose sources differ, however alike their patterns are
   */
  public static Clustering of(
      Map<String, Dictionary> dictionaries,
      double similarity,
      boolean againstPeers,
      BiPredicate<Motif, Motif> areElsewhere) {
    checkSimilarity(similarity);
    List<String> channels = commonChannels(dictionaries);
    double sfreq =
        dictionaries.values().stream().mapToDouble(Dictionary::sfreq).min().orElseThrow();
    List<Person> people = new ArrayList<>();
    List<Motif> motifs = new ArrayList<>();
    dictionaries.forEach(
        (name, dictionary) -> {
          List<String> names = dictionary.channelNames();
          int[] picked =
              new int[channels.isEmpty() ? dictionary.atoms().channels() : channels.size()];
          Arrays.setAll(
              picked, c -> channels.isEmpty() ? c : ChannelChoice.find(names, channels.get(c)));
          List<Motif> own = Motif.of(people.size(), dictionary, picked, sfreq);
          int distinct = group(alone(own), SAME, Clustering::spatial).size();
          people.add(new Person(name, own.size(), distinct, false));
          motifs.addAll(own);
        });
    double[] shares =
        people.stream().mapToDouble(one -> (double) one.distinct / one.atoms).toArray();
    double least = VARIED * (againstPeers ? Quantiles.median(shares) : 1);
    people.replaceAll(
        one -> new Person(one.name, one.atoms, one.distinct, one.distinct < least * one.atoms));
    boolean anyVaried = people.stream().anyMatch(person -> !person.alike);
    motifs.removeIf(motif -> anyVaried && people.get(motif.person()).alike);
    double grouped = (double) motifs.stream().map(Motif::person).distinct().count();
    int length = motifs.stream().mapToInt(motif -> motif.v().length).max().orElseThrow();
    ToDoubleBiFunction<Motif, Motif> inSpace =
        (one, other) -> areElsewhere.test(one, other) ? 0 : spatial(one, other);
    List<List<Motif>> tight = group(alone(motifs), (1 + similarity) / 2, inSpace);
    tight.sort(Comparator.comparingInt(unit -> -unit.size()));
    List<Group> groups = new ArrayList<>();
    for (List<Motif> members : group(tight, similarity, inSpace)) {
      int count = (int) members.stream().map(Motif::person).distinct().count();
      groups.add(new Group(members, representative(members, length), count, count / grouped));
    }
    groups.sort(Comparator.comparingInt(group -> -group.people));
    return new Clustering(
        people, groups, dictionaryOf(groups, sfreq, channels, dictionaries.values()));
  }

  /** Refuses a threshold that no correlation could reach, or every one. */
  public static void checkSimilarity(double similarity) {
    if (!(similarity > 0 && similarity < 1)) {
      throw new BadInputException(
          "--similarity must lie between 0 and 1, not " + plain(similarity));
    }
  }

  /** The names that all dictionaries have; none if channels must be matched by position. */
  private static List<String> commonChannels(Map<String, Dictionary> dictionaries) {
    Dictionary first = dictionaries.values().iterator().next();
    boolean named =
        dictionaries.values().stream().noneMatch(dictionary -> dictionary.channelNames().isEmpty());
    List<String> common = new ArrayList<>(named ? first.channelNames() : List.of());
    dictionaries.forEach(
        (name, dictionary) -> {
          common.removeIf(channel -> ChannelChoice.find(dictionary.channelNames(), channel) < 0);
          if (named && common.isEmpty()) {
            throw new BadInputException(
                "%s has no channel in common with the dictionaries before it (it has %s)"
                    .formatted(name, BadInputException.some(dictionary.channelNames())));
          }
          if (!named && dictionary.atoms().channels() != first.atoms().channels()) {
            throw new BadInputException(
                "%s has %s channels and the first dictionary %s; without ch_names in all, the numbers must be equal"
                    .formatted(name, dictionary.atoms().channels(), first.atoms().channels()));
          }
        });
    return common;
  }

  private static List<List<Motif>> alone(List<Motif> motifs) {
    return motifs.stream().map(List::of).toList();
  }

  /** Lets each unit in turn join the group that it is most like. */
  private static List<List<Motif>> group(
      List<List<Motif>> units, double similarity, ToDoubleBiFunction<Motif, Motif> inSpace) {
    List<List<Motif>> groups = new ArrayList<>();
    for (List<Motif> unit : units) {
      List<Motif> home = null;
      double best = 0;
      for (List<Motif> group : groups) {
        double spatial = mean(group, unit, inSpace);
        double temporal = spatial < similarity ? 0 : mean(group, unit, Clustering::temporal);
        if (temporal >= similarity
            && spatial + temporal > best
            && !areApart(group, unit, spatial + temporal)) {
          best = spatial + temporal;
          home = group;
        }
      }
      if (home == null) {
        groups.add(new ArrayList<>(unit));
      } else {
        home.addAll(unit);
      }
    }
    return groups;
  }

  private static boolean areApart(List<Motif> one, List<Motif> other, double between) {
    return Stream.of(one, other).allMatch(group -> group.size() >= ESTABLISHED)
        && Stream.of(one, other)
            .map(group -> group.subList(0, Math.min(group.size(), 4 * ESTABLISHED)))
            .allMatch(
                some ->
                    between < APART * mean(some, some, (a, b) -> spatial(a, b) + temporal(a, b)));
  }

  /** Over the pairs of two different atoms, among an even sample of each side. */
  private static double mean(
      List<Motif> one, List<Motif> other, ToDoubleBiFunction<Motif, Motif> likeness) {
    List<Motif> others = sample(other);
    DoubleStream.Builder pairs = DoubleStream.builder();
    for (Motif a : sample(one)) {
      others.stream()
          .filter(b -> !b.equals(a))
          .forEach(b -> pairs.add(likeness.applyAsDouble(a, b)));
    }
    return pairs.build().average().orElseThrow();
  }

  private static List<Motif> sample(List<Motif> group) {
    if (group.size() <= COMPARED) {
      return group;
    }
    return IntStream.range(0, COMPARED)
        .mapToObj(i -> group.get(i * group.size() / COMPARED))
        .toList();
  }

  private static double spatial(Motif one, Motif other) {
    return Math.abs(Shapes.dot(one.u(), other.u()));
  }

  private static double temporal(Motif one, Motif other) {
    return one.against(other).temporal();
  }

  /** The mean of the members, each aligned in time and sign, with the polarity of most of them. */
  private static Motif representative(List<Motif> members, int length) {
    Shapes waveform = new Shapes(1, length, false);
    Motif mean = members.get(0);
    for (int round = 0; round < 3; round++) {
      float[] u = new float[mean.u().length];
      float[] v = new float[length];
      int votes = 0;
      for (Motif member : members) {
        Motif.Match match = mean.against(member);
        Kernels.best().addScaled((float) match.spatialSign(), member.u(), 0, u, 0, u.length);
        float[] aligned = waveform.shifted(Arrays.copyOf(member.v(), length), match.shift());
        Kernels.best().addScaled((float) match.temporalSign(), aligned, 0, v, 0, length);
        votes += match.spatialSign() * match.temporalSign();
      }
      for (int t = 0; votes < 0 && t < length; t++) {
        v[t] = -v[t];
      }
      float[] centred = waveform.shifted(v, waveform.offCentre(v));
      mean = new Motif(-1, -1, Shapes.normalized(u), Shapes.normalized(centred));
    }
    return mean;
  }

  /** The scale and λ belong to a person, so they are left to be set from each recording. */
  private static Dictionary dictionaryOf(
      List<Group> groups, double sfreq, List<String> channels, Collection<Dictionary> sources) {
    List<Motif> kept =
        groups.stream()
            .limit(Dictionary.mostAtoms(groups.get(0).representative.v().length))
            .map(Group::representative)
            .toList();
    boolean oneBand = sources.stream().map(Dictionary::band).distinct().count() == 1;
    Dictionary bare =
        Motif.asDictionary(
            kept, sfreq, channels, oneBand ? sources.iterator().next().band() : null);
    List<List<String>> montages = sources.stream().map(Dictionary::montage).distinct().toList();
    return bare.withNames(AtomNames.legend(bare).names())
        .withMontage(montages.size() == 1 ? montages.get(0) : List.of());
  }
}
