package io.neurodrip.core.experiment;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.AlphaSlope;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Decides, as the labels come, which contrasts and slopes are sought. */
@API(status = API.Status.INTERNAL)
public final class Questions {
  /** A label with fewer stimuli, such as a marker of the start, does not count as one of two. */
  private static final int MIN_STIMULI = 3;

  /** So many labels get a slope of their own. */
  private static final int MAX_SLOPED = 8;

  private final Design design;
  private final Map<String, Integer> counts = new TreeMap<>();

  /**
   * The labels in the order in which they came to count, and those that have had each covariate.
   */
  private final List<String> counted = new ArrayList<>();

  private final Map<String, List<String>> carriers = new TreeMap<>();

  /** A second label at the same onset is no other condition. */
  private double lastOnset = Double.NaN;

  public Questions(Design design) {
    this.design = design;
  }

  /**
   * How the atoms' α follow each question about a whole recording's stimuli. With any {@code
   * drivers}, only theirs count.
   */
  public static Map<Question, List<AlphaSlope>> ofWhole(
      Design design,
      List<Stimulus> all,
      List<String> drivers,
      Collection<Activation> activations,
      ObservedTime observed,
      Legend legend,
      Support support) {
    List<Stimulus> stimuli =
        all.stream()
            .map(one -> one.labelled(Tags.resolve(drivers, one.label())))
            .filter(one -> drivers.isEmpty() || drivers.contains(one.label()))
            .distinct()
            .toList();
    Questions questions = new Questions(design);
    stimuli.forEach(questions::add);
    return questions.ofAtoms(activations, stimuli, observed, legend, support);
  }

  /** Takes the stimuli in order. */
  public void add(Stimulus stimulus) {
    String label = stimulus.label();
    boolean coincides = stimulus.onset() == lastOnset;
    lastOnset = stimulus.onset();
    if (!coincides
        && counted.size() <= 2
        && LabelSlots.admit(counts, label, Stimuli.MAX_LABELS, count -> count)
        && counts.merge(label, 1, Integer::sum) == MIN_STIMULI
        && !counted.contains(label)) {
      counted.add(label);
    }
    for (String name : design.covariates()) {
      List<String> labels = carriers.computeIfAbsent(name, key -> new ArrayList<>());
      if (!Double.isNaN(stimulus.value(name))
          && labels.size() < MAX_SLOPED
          && !labels.contains(label)) {
        labels.add(label);
      }
    }
  }

  /** Those that are followed now. Each is about the response that is locked in phase. */
  List<Question> followed() {
    Stream<List<String>> pairs =
        design.contrasts().isEmpty() && counted.size() == 2
            ? Stream.of(counted.stream().sorted().toList())
            : design.contrasts().stream();
    return Stream.concat(
            pairs.map(Question::contrast),
            design.covariates().stream()
                .flatMap(
                    name ->
                        Stream.concat(
                                Stream.of(Question.ALL),
                                carriers.getOrDefault(name, List.of()).stream().sorted())
                            .map(label -> new Question(List.of(label), name, null))))
        .toList();
  }

  /** Those worth an answer: a slope over all labels is not, if it is that of the only one. */
  public List<Question> asked() {
    return followed().stream()
        .filter(
            one ->
                !one.labels().contains(Question.ALL)
                    || carriers.getOrDefault(one.covariate(), List.of()).size() != 1)
        .toList();
  }

  /** For each that is asked, how the α of each driven atom follows it. */
  public Map<Question, List<AlphaSlope>> ofAtoms(
      Collection<Activation> activations,
      Collection<Stimulus> stimuli,
      ObservedTime observed,
      Legend legend,
      Support support) {
    Map<Question, List<AlphaSlope>> slopes = new LinkedHashMap<>();
    asked()
        .forEach(
            one ->
                slopes.put(
                    one,
                    AlphaSlope.of(activations, stimuli, one::number, observed, legend, support)));
    return slopes;
  }

  public void transfer(StateTransfer state) {
    state.entries(counts, () -> 0, state::integer);
    state.items(counted, () -> "", state::text);
    lastOnset = state.real(lastOnset);
    state.entries(carriers, List::of, state::texts);
  }
}
