package io.neurodrip.core.cohort;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * What many people's atoms have in common.
 *
 * @param people those who were clustered, in the clustering's order
 * @param leftOut by id, why a person is in no group
 * @param common the first of the clustering's groups
 */
@API(status = API.Status.INTERNAL)
public record Population(
    List<Member> people,
    Map<String, String> leftOut,
    Clustering clustering,
    List<CommonGroup> common,
    List<CovariateTrend> trends) {
  /** The thesis's share of the people for a common group. */
  private static final double COMMON = 0.25;

  /** All atoms are brought to the lowest rate, which must be this share of the usual one. */
  private static final double SLOWEST = 0.75;

  /**
   * Studies some people, on all cores.
   *
   * @param events reads one person's events, which are not kept
   * @param covariates by name, each person's value by id
   */
  public static Population of(
      List<Member> all,
      Function<Member, Coded> events,
      Map<String, Map<String, Double>> covariates,
      CohortSettings settings,
      DoubleConsumer progress) {
    CommonChannels channels = new CommonChannels(all);
    Map<String, Dictionary> dictionaries = new LinkedHashMap<>();
    Map<String, String> leftOut = new LinkedHashMap<>();
    double usualRate =
        Quantiles.median(all.stream().mapToDouble(person -> person.dictionary().sfreq()).toArray());
    for (Member person : all) {
      Optional<Dictionary> onCommon = channels.of(person.dictionary());
      if (onCommon.isEmpty()) {
        leftOut.put(person.id(), "has fewer than half of the channels that the others share");
      } else if (person.dictionary().sfreq() < SLOWEST * usualRate) {
        leftOut.put(person.id(), "has a far lower sampling rate than the others");
      } else {
        dictionaries.put(person.id(), onCommon.get());
      }
    }
    if (dictionaries.isEmpty()) {
      throw new BadInputException(
          "the people have too little in common in their channels and sampling rates; study each kind of recording apart");
    }
    List<Member> people =
        all.stream().filter(person -> dictionaries.containsKey(person.id())).toList();
    BiPredicate<Motif, Motif> areElsewhere =
        (a, b) -> people.get(a.person()).isElsewhere(a.atom(), people.get(b.person()), b.atom());
    Clustering clustering = Clustering.of(dictionaries, settings.similarity(), true, areElsewhere);

    for (Clustering.Person person : clustering.people()) {
      if (person.alike()) {
        leftOut.put(
            person.name(),
            "has atoms that are nearly all alike, as when one artifact fills a recording");
      }
    }
    List<Clustering.Group> groups =
        clustering.groups().stream()
            .limit(clustering.dictionary().atoms().count())
            .takeWhile(
                group -> group.share() >= COMMON && (group.people() > 1 || group.share() == 1))
            .toList();
    List<Map<Integer, List<Motif>>> byPerson =
        groups.stream()
            .map(group -> group.members().stream().collect(Collectors.groupingBy(Motif::person)))
            .toList();
    AtomicInteger done = new AtomicInteger();
    Runnable step =
        () -> progress.accept((double) done.incrementAndGet() / (people.size() + groups.size()));
    double sfreq = clustering.dictionary().sfreq();
    IntFunction<List<Optional<Contribution>>> measure =
        p -> {
          Coded coded = events.apply(people.get(p));
          step.run();
          List<Optional<Contribution>> own = new ArrayList<>();
          for (Map<Integer, List<Motif>> group : byPerson) {
            List<Motif> atoms = group.getOrDefault(p, List.of());
            int examples = (Representative.BURSTS + group.size() - 1) / group.size();
            own.add(Contribution.of(people.get(p), atoms, sfreq, coded, settings, examples));
          }
          return own;
        };
    var measured = IntStream.range(0, people.size()).parallel().mapToObj(measure).toList();
    List<List<Contribution>> byGroup =
        IntStream.range(0, groups.size())
            .mapToObj(g -> measured.stream().flatMap(person -> person.get(g).stream()).toList())
            .toList();
    long tests = byGroup.stream().mapToLong(group -> CommonGroup.labels(group).size()).sum();
    IntFunction<CommonGroup> study =
        g -> {
          step.run();
          return CommonGroup.of(clustering, g, byGroup.get(g), tests);
        };
    var common = IntStream.range(0, groups.size()).parallel().mapToObj(study).toList();
    List<List<Measure>> measures = common.stream().map(CommonGroup::measures).toList();
    return new Population(
        people, leftOut, clustering, common, CovariateTrend.all(measures, covariates));
  }

  /**
   * The common groups' representatives, or with none the groups' means. The scale and λ are left to
   * be set from each recording.
   */
  public Dictionary dictionary() {
    Dictionary means = clustering.dictionary();
    return common.isEmpty()
        ? means
        : new Dictionary(
            new Atoms.RankOne(
                common.stream().map(group -> group.representative().u()).toArray(float[][]::new),
                common.stream().map(group -> group.representative().v()).toArray(float[][]::new)),
            means.sfreq(),
            means.channelNames(),
            means.band(),
            new double[0],
            null,
            people.get(0).dictionary().mains(),
            common.stream().map(CommonGroup::name).toList(),
            List.of(),
            null,
            means.montage());
  }
}
