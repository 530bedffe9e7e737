package io.neurodrip.benchmarks;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.experiment.Answer;
import io.neurodrip.core.experiment.Design;
import io.neurodrip.core.experiment.ExperimentMonitor;
import io.neurodrip.core.experiment.Question;
import io.neurodrip.core.pointprocess.AlphaSlope;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.pointprocess.Suppression;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.LabelPools;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.ResponseFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How often each p is small, and an answer settled, when real recordings hold no effect. So many
 * draws go to the job's monitor alone.
 */
final class ExperimentLevels {
  private static final int DRAWS = 1000;
  private static final Design SLOPE = new Design(LabelPools.NONE, List.of(), List.of("x"));

  /** One draw's p, and whether its answer was ever settled. */
  record Draw(double p, boolean settled) {
    static Draw of(Stream<Answer> answers) {
      List<Answer> all = answers.toList();
      return new Draw(
          all.stream().mapToDouble(Answer::p).filter(Double::isFinite).min().orElse(Double.NaN),
          all.stream().anyMatch(one -> one.question().band() == null && one.settledAfter() >= 0));
    }
  }

  private ExperimentLevels() {}

  /** The answers to a recording's stimuli. */
  static List<Answer> answers(Signal signal, Design design) {
    Intake intake = new Intake(signal.layout());
    ExperimentMonitor monitor =
        new ExperimentMonitor(
            intake,
            design,
            AverageSettings.DEFAULTS.epoch(),
            new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> {}),
            score -> {});
    signal.stimuli().forEach(monitor::add);
    intake.push(new Block(0, Double.NaN, signal.channels(), signal.values()));
    monitor.finish(signal.duration());
    return monitor.answers();
  }

  /**
   * A signal's stimuli with their labels shuffled, each with a skewed number that means nothing.
   */
  static List<Stimulus> shuffled(Signal signal, SplittableRandom random) {
    List<Stimulus> others = new ArrayList<>(signal.stimuli());
    Collections.shuffle(others, new Random(random.nextLong()));
    return IntStream.range(0, others.size())
        .mapToObj(
            i ->
                new Stimulus(
                    signal.stimuli().get(i).onset(),
                    others.get(i).label(),
                    Map.of(
                        "x", others.get(i).values().getOrDefault("FAS", random.nextExponential()))))
        .toList();
  }

  static List<Stimulus> cues(double duration, SplittableRandom random) {
    double mean = random.nextDouble(2, 8);
    return Arrays.stream(Trains.renewal(duration, () -> mean * random.nextDouble(0.5, 1.5)))
        .mapToObj(onset -> new Stimulus(onset, "cue"))
        .toList();
  }

  static void print(Tables tables) {
    tables.head(
        "real, with no effect: " + DRAWS + " draws", "p < 0.05", "p < 0.01", "ever settled");
    Map<String, Signal> signals = new LinkedHashMap<>();
    signals.put("words", ExperimentStudy.words());
    signals.put("speller", Signal.real("speller/s1.edf"));
    signals.put("movement", Signal.fists(2, true));
    signals.forEach(
        (name, signal) -> {
          List<List<Answer>> all =
              draws(random -> answers(signal.with(shuffled(signal, random)), SLOPE));
          row(
              tables,
              name + ": contrast, labels shuffled",
              all,
              one -> one.isContrast() && one.band() == null);
          row(
              tables,
              name + ": slope, numbers shuffled",
              all,
              one -> one.labels().contains(Question.ALL));
          row(
              tables,
              name + ": contrast of rhythms",
              all,
              one -> one.isContrast() && one.band() != null);
        });
    Signal visual = Signal.real("eeglab-visual/eeglab_data.edf");
    Map.of("movement", Signal.fists(3, true), "EEGLAB", visual)
        .forEach(
            (name, signal) ->
                row(
                    tables,
                    name + ": rhythms, random cues",
                    draws(
                        random ->
                            answers(signal.with(cues(signal.duration(), random)), Design.NONE)),
                    Question::isOwnRhythm));
    printAtoms(tables, visual);
  }

  /** Prints how often the tests of the atoms that the job finds in a signal err by chance. */
  private static void printAtoms(Tables tables, Signal signal) {
    Outcome outcome;
    try (JobRun job = new JobRun()) {
      outcome = job.play(signal);
    }
    ObservedTime observed = new ObservedTime(0, signal.duration(), outcome.masks());
    row(
        tables,
        "EEGLAB: suppression, random cues",
        draws(
            random -> {
              double[] cues =
                  cues(signal.duration(), random).stream().mapToDouble(Stimulus::onset).toArray();
              Suppression fall =
                  Trains.fit(
                          Arrays.stream(outcome.onsets(List.of(random.nextInt(outcome.atoms())))),
                          cues,
                          observed,
                          FitSettings.DEFAULTS)
                      .suppression();
              return new Draw(fall == null ? Double.NaN : fall.p(), false);
            }));
    Signal squares =
        signal.with(signal.stimuli().stream().filter(one -> one.label().equals("square")).toList());
    Function<ToDoubleFunction<Stimulus>, List<Draw>> slopesOn =
        number ->
            draws(
                random ->
                    new Draw(
                        AlphaSlope.of(
                                outcome.activations(),
                                shuffled(squares, random),
                                number,
                                observed,
                                outcome.legend(),
                                Support.DEFAULT)
                            .stream()
                            .mapToDouble(AlphaSlope::p)
                            .min()
                            .orElse(Double.NaN),
                        false));
    row(
        tables,
        "EEGLAB: slope of any atom's α, numbers shuffled",
        slopesOn.apply(one -> one.value("x")));
    row(
        tables,
        "EEGLAB: contrast of any atom's α, labels shuffled",
        slopesOn.apply(one -> one.value("x") > 1 ? 1 : 0));
    row(
        tables,
        "EEGLAB: a label's response, random cues",
        draws(
            random -> {
              ResponseFit fit = signal.with(cues(signal.duration(), random)).monitored().fit("cue");
              return new Draw(fit.estimate().p(), fit.settledAfter() >= 0);
            }));
  }

  private static <T> List<T> draws(Function<SplittableRandom, T> draw) {
    return IntStream.range(0, DRAWS)
        .parallel()
        .mapToObj(seed -> draw.apply(new SplittableRandom(seed)))
        .toList();
  }

  private static void row(
      Tables tables, String name, List<List<Answer>> draws, Predicate<Question> wanted) {
    row(
        tables,
        name,
        draws.stream()
            .map(all -> Draw.of(all.stream().filter(one -> wanted.test(one.question()))))
            .toList());
  }

  /** Draws with no p are left out, and so is a row with none. */
  private static void row(Tables tables, String name, List<Draw> draws) {
    List<Draw> tested = draws.stream().filter(one -> !Double.isNaN(one.p)).toList();
    StatisticsStudy.Level level = StatisticsStudy.Level.of(tested.stream().mapToDouble(Draw::p));
    if (!tested.isEmpty()) {
      tables.row(
          "%s (%d)|%.1f%%|%.1f%%|%.1f%%",
          name,
          tested.size(),
          100 * level.at5(),
          100 * level.at1(),
          100.0 * tested.stream().filter(Draw::settled).count() / tested.size());
    }
  }
}
