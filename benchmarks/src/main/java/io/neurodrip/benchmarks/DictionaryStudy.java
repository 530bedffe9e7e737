package io.neurodrip.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.core.statistics.Ranks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the dictionary finds in real recordings with no option set, against the experts' marks. */
final class DictionaryStudy {
  static final List<Integer> SLEEPERS = List.of(1, 2, 4);
  static final List<Integer> HEARTS = List.of(106, 108, 119, 200, 201, 203, 208);

  /** The second expert has marked the spindles only up to here. */
  private static final double MARKED_SECONDS = 990;

  private final Function<Signal, Outcome> job;
  private final Tables tables;

  DictionaryStudy(Function<Signal, Outcome> job, Tables tables) {
    this.job = job;
    this.tables = tables;
  }

  static void print(Tables tables) {
    try (JobRun job = new JobRun()) {
      DictionaryStudy study = new DictionaryStudy(job::play, tables);
      study.spindles(SLEEPERS);
      study.heartbeats(HEARTS);
      study.movement(List.of(2, 3));
      study.evoked();
      study.spikes(PlantedOperation.CASES);
    }
  }

  /** The mean F1 of each sleeper's best atom. */
  double spindles(List<Integer> sleepers) {
    tables.head("real: spindles of sleeper", "best atom", "its F1", "a plain detector's");
    double[] sums = new double[2];
    for (int number : sleepers) {
      // The excerpts are of half an hour, and do not state their rates.
      List<String> lines = lines("labelled/spindles/excerpt" + number + ".txt");
      Channel channel = new Channel(lines.get(0).replaceAll("[\\[\\]]", ""), ChannelType.EEG, "uV");
      float[] values = Lines.of(lines.size() - 1, t -> Double.parseDouble(lines.get(t + 1)));
      Signal signal =
          new Signal(
              new Layout(Math.rint(values.length / 1800.0), List.of(channel)), values, List.of());
      Marks marks =
          Marks.joined(
              Stream.of(1, 2)
                  .flatMap(
                      expert ->
                          lines(
                                  "labelled/spindles/Visual_scoring"
                                      + expert
                                      + "_excerpt"
                                      + number
                                      + ".txt")
                              .stream()
                              .skip(1))
                  .map(
                      line ->
                          Arrays.stream(line.split("\\s+", -1))
                              .mapToDouble(Double::parseDouble)
                              .toArray())
                  .map(row -> new double[] {row[0], row[0] + row[1]}),
              0.25,
              MARKED_SECONDS);
      Outcome outcome = job.apply(signal);
      int best = marks.bestAtom(outcome);
      double[] scores = {
        marks.score(outcome.onsets(List.of(best))), marks.score(PlainDetectors.spindles(signal))
      };
      tables.row("%d|%s|%.2f|%.2f", number, describe(outcome, best), scores[0], scores[1]);
      Arrays.setAll(sums, i -> sums[i] + scores[i] / sleepers.size());
    }
    tables.row("mean||%.3f|%.3f", sums[0], sums[1]);
    return sums[0];
  }

  private static List<String> lines(String name) {
    try (Stream<String> lines = Files.lines(ReferenceData.path(name))) {
      return lines.map(String::strip).filter(line -> !line.isEmpty()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The mean F1 of all beats, and that of the ventricular ones. */
  double[] heartbeats(List<Integer> records) {
    tables.head(
        "real: heartbeats of record",
        "F1 of all",
        "a plain detector's",
        "ventricular beats",
        "their F1",
        "atoms gained");
    double[] sums = new double[3];
    for (int number : records) {
      Signal signal = Signal.of(ReferenceData.path("labelled/heartbeats/" + number + ".hea"));
      Function<String, Marks> beats =
          symbols ->
              Marks.at(
                  signal.stimuli().stream()
                      .filter(one -> symbols.contains(one.label()))
                      .mapToDouble(Stimulus::onset),
                  0.15,
                  0,
                  signal.duration());
      Marks all = beats.apply("NLRBAaJSVrFejnE/fQ");
      Marks ventricular = beats.apply("V");
      Outcome outcome = job.apply(signal.with(List.of()));
      double[] scores = {
        all.bestSet(outcome), all.score(PlainDetectors.beats(signal)), ventricular.bestSet(outcome)
      };
      tables.row(
          "%d|%.3f|%.3f|%d|%.3f|%d",
          number,
          scores[0],
          scores[1],
          ventricular.spans().size(),
          scores[2],
          outcome.gained().size());
      Arrays.setAll(sums, i -> sums[i] + scores[i] / records.size());
    }
    tables.row("mean|%.3f|%.3f||%.3f|", sums[0], sums[1], sums[2]);
    return new double[] {sums[0], sums[2]};
  }

  /** The largest of the people's corrected p for a fall of a central rhythm during movement. */
  double movement(List<Integer> people) {
    tables.head(
        "real: movement of person",
        "central atom of 8 to 30 Hz that falls most",
        "change of rate",
        "p, corrected for the atoms");
    double worst = 0;
    for (int person : people) {
      Signal signal = Signal.fists(person, true).asOneLabel("move");
      Outcome outcome = job.apply(signal);
      ObservedTime observed = new ObservedTime(0, signal.duration(), outcome.masks());
      double[] cues =
          Arrays.stream(signal.onsets("move"))
              .filter(cue -> observed.before(cue + 3.5) - observed.before(cue - 3) > 6.49)
              .toArray();
      IntFunction<CueCounts> counts = k -> CueCounts.of(outcome.onsets(List.of(k)), cues);
      Optional<Integer> best =
          IntStream.range(0, outcome.atoms())
              .filter(k -> isMotor(outcome, k))
              .boxed()
              .min(Comparator.comparingDouble(k -> counts.apply(k).chanceOfFall()));
      double p =
          best.map(k -> Math.min(1, outcome.atoms() * counts.apply(k).chanceOfFall())).orElse(1.0);
      tables.row(
          "%d|%s|%.0f%%|%.1g",
          person,
          best.map(k -> describe(outcome, k)).orElse("none"),
          best.map(k -> 100 * counts.apply(k).change()).orElse(0.0),
          p);
      worst = Math.max(worst, p);
    }
    return worst;
  }

  private static boolean isMotor(Outcome outcome, int atom) {
    double hz = frequency(outcome, atom);
    return hz >= 8
        && hz <= 30
        && ChannelChoice.undecorated(channel(outcome, atom)).matches("(fc|c|cp)[z1-6]");
  }

  private static double frequency(Outcome outcome, int atom) {
    return AtomNames.peakFrequency(
        Motif.of(outcome.dictionary().atoms(), atom).v(), outcome.dictionary().sfreq());
  }

  private static String channel(Outcome outcome, int atom) {
    return outcome
        .dictionary()
        .channelNames()
        .get(Lines.peak(Motif.of(outcome.dictionary().atoms(), atom).u()));
  }

  static String describe(Outcome outcome, int atom) {
    return AlertBoard.say(
        "%s %.1f Hz at %s",
        outcome.legend().name(atom), frequency(outcome, atom), channel(outcome, atom));
  }

  /** The largest α of an atom that EEGLAB's square drives. */
  double evoked() {
    Signal signal = Signal.real("eeglab-visual/eeglab_data.edf");
    Outcome outcome = job.apply(signal);
    List<Response> squares =
        outcome.fit(signal, FitSettings.DEFAULTS).atoms().stream()
            .flatMap(atom -> atom.drivers().stream())
            .filter(one -> one.label().equals("square"))
            .toList();
    int best =
        Ranks.largest(0, squares.size(), k -> squares.get(k).driven() ? squares.get(k).alpha() : 0);
    tables.head("real: EEGLAB's atom that answers square most", "α", "latency", "p");
    tables.row(
        "%s|%.2f|%.3f|%.4f",
        describe(outcome, best),
        squares.get(best).alpha(),
        squares.get(best).latency(),
        squares.get(best).p());
    return squares.get(best).alpha();
  }

  /** The longest wait for the announcement of a planted spike, and its least F1 from then on. */
  double[] spikes(List<Integer> cases) {
    tables.head(
        "planted: spike in operation", "seconds to new-waveform", "F1 from then on", "its name");
    double[] worst = {0, 1};
    for (int number : cases) {
      Signal real = Signal.real("operations/case" + number + ".edf");
      double begin = real.duration() / 2;
      SplittableRandom random = new SplittableRandom(number);
      double[] times =
          DoubleStream.iterate(
                  begin, time -> time < real.duration() - 2, time -> time + random.nextDouble(2, 8))
              .toArray();
      Outcome outcome = job.apply(withSpikes(real, times));
      double wait = Double.POSITIVE_INFINITY;
      double score = 0;
      String name = "";
      for (JsonNode alert : outcome.alerts()) {
        double time = alert.path("time").asDouble();
        if (alert.path("kind").asText().equals(AlertKind.NEW_WAVEFORM.toString()) && time > begin) {
          int atom = alert.path("atom").asInt();
          double own =
              Marks.at(Arrays.stream(times), 0.15, time, real.duration())
                  .score(outcome.onsets(List.of(atom)));
          if (own > 0.3 && score == 0) {
            wait = time - begin;
            score = own;
            name = outcome.legend().name(atom);
          }
        }
      }
      tables.row("%d|%.0f|%.2f|%s", number, wait, score, name);
      worst[0] = Math.max(worst[0], wait);
      worst[1] = Math.min(worst[1], score);
    }
    return worst;
  }

  /** At each time a spike of 7 robust deviations, and 0.2 s later a wave of 0.4 times that. */
  private static Signal withSpikes(Signal real, double[] times) {
    double[] sizes =
        IntStream.range(0, real.samples())
            .mapToDouble(t -> real.values()[t])
            .filter(Double::isFinite)
            .toArray();
    double middle = Quantiles.median(sizes);
    double height =
        7
            * Quantiles.median(
                Arrays.stream(sizes).map(value -> Math.abs(value - middle)).toArray())
            / Quantiles.NORMAL_MAD;
    float[] values = real.values().clone();
    double sfreq = real.layout().sfreq();
    for (double time : times) {
      for (int t = (int) ((time - 0.1) * sfreq); t < (time + 0.5) * sfreq; t++) {
        double delay = t / sfreq - time;
        values[t] -=
            (float)
                (height
                    * (PlantedOperation.bell(delay / 0.014)
                        + 0.4 * PlantedOperation.bell((delay - 0.2) / 0.06)));
      }
    }
    return new Signal(real.layout(), values, List.of());
  }
}
