package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Each label's motor potentials: in the muscles that the protocol gives it, or with none in every
 * channel of EMG.
 */
final class Muscles {
  /** Markers that lie closer are the pulses of one train. */
  private static final double TRAIN_SECONDS = 0.1;

  /**
   * Stimuli that lie closer are for averaging, and what a muscle does after them is not watched
   * unasked.
   */
  private static final double RAPID_SECONDS = 0.9;

  private final Intake intake;
  private final Protocol protocol;
  private final AlertBoard board;
  private final boolean isAllMuscle;
  private final Map<String, List<MuscleWatch>> watches = new TreeMap<>();

  Muscles(Intake intake, Protocol protocol, AlertBoard board) {
    this.intake = intake;
    this.protocol = protocol;
    this.board = board;
    isAllMuscle =
        intake.tape.channels.stream().allMatch(channel -> channel.type() == ChannelType.EMG);
  }

  private List<MuscleWatch> of(String label) {
    return watches.computeIfAbsent(label, this::make);
  }

  private List<MuscleWatch> make(String label) {
    List<Channel> channels = intake.muscles.channels;
    List<Site> sites = protocol.of(label);
    if (sites.isEmpty()) {
      sites =
          channels.stream()
              .filter(channel -> channel.type() == ChannelType.EMG)
              .map(
                  channel ->
                      new Site(
                          label,
                          channel.name(),
                          Site.Kind.MUSCLE,
                          List.of(channel.name()),
                          null,
                          "",
                          null,
                          null,
                          null,
                          Map.of()))
              .toList();
    }
    return sites.stream()
        .filter(site -> site.kind() == Site.Kind.MUSCLE)
        .flatMap(
            site ->
                Lead.of(site, channels, "the recording").stream()
                    .map(lead -> new MuscleWatch(site, lead, board)))
        .toList();
  }

  /** A label's muscles that are worth showing: the protocol's, or else the ones that answer. */
  private List<MuscleWatch> shown(String label) {
    return watches.getOrDefault(label, List.of()).stream()
        .filter(muscle -> muscle.isWatched() || !protocol.of(label).isEmpty())
        .toList();
  }

  /** Whether any muscle answers a label. */
  boolean answer(String label) {
    return watches.getOrDefault(label, List.of()).stream().anyMatch(MuscleWatch::isWatched);
  }

  /** Whether a label's averages would only show the potentials that are watched here. */
  boolean replaceAverages(String label) {
    return isAllMuscle && answer(label);
  }

  /** Forgets the labels that are followed no more. */
  void retain(Set<String> labels) {
    watches.keySet().retainAll(labels);
  }

  /**
   * Adds the sweeps of its stimulus to a trial.
   *
   * @param pause the seconds since the label's stimulus before
   */
  Trial judge(Trial trial, double pause, boolean isLate) {
    Stimulus stimulus = trial.stimulus();
    String label = stimulus.label();
    if (intake.muscles.channels.isEmpty() || label.isBlank()) {
      return trial;
    }
    List<Trial.Reading> readings = new ArrayList<>();
    for (MuscleWatch muscle : of(label)) {
      boolean isWanted = muscle.isWatched() || !protocol.of(label).isEmpty();
      if (pause >= (isWanted ? TRAIN_SECONDS : RAPID_SECONDS)) {
        Trial.Reading reading =
            muscle.judge(
                isLate ? null : line(muscle, stimulus.onset()),
                intake.tape.sfreq,
                stimulus.onset(),
                trial.judged());
        if (isWanted || muscle.isWatched()) {
          readings.add(reading);
        }
      } else if (pause >= TRAIN_SECONDS) {
        muscle.startAgain();
      }
    }
    if (answer(label)) {
      intake.muscles.labels.add(label, trial.judged());
      board.review(
          subject -> ResponseMonitor.reports(subject) && subject.label().equals(label),
          trial.judged());
    }
    Standing standing =
        worst(label, trial.standing()).map(MuscleWatch::standing).orElse(trial.standing());
    boolean speaks = !standing.equals(trial.standing()) && !readings.isEmpty();
    boolean masked = speaks ? readings.stream().allMatch(Trial.Reading::masked) : trial.masked();
    return new Trial(
        stimulus,
        trial.judged(),
        masked,
        trial.evidence(),
        trial.match(),
        standing,
        Stream.concat(trial.sites().stream(), readings.stream()).toList());
  }

  private double[] line(MuscleWatch muscle, double onset) {
    double sfreq = intake.tape.sfreq;
    int lead = (int) Math.round(Sweep.LEAD_SECONDS * sfreq);
    int samples = lead + (int) (muscle.span() * sfreq) + 2;
    float[] frames = intake.muscles.read(Math.round(onset * sfreq) - lead, samples);
    int width = intake.muscles.channels.size();
    return IntStream.range(0, samples)
        .mapToDouble(t -> muscle.lead.in(frames, t * width))
        .toArray();
  }

  /** The muscle that speaks for a label, unless an averaged response with some standing does. */
  private Optional<MuscleWatch> worst(String label, Standing ofAverages) {
    return shown(label).stream()
        .filter(muscle -> !ofAverages.hasBaseline())
        .min(
            Comparator.comparing((MuscleWatch muscle) -> muscle.standing().alert().isEmpty())
                .thenComparing(muscle -> !muscle.standing().watched()));
  }

  /** A label's state with its muscles. */
  LabelState complete(LabelState label) {
    List<SiteState> sites =
        Stream.concat(label.sites().stream(), shown(label.label()).stream().map(MuscleWatch::state))
            .toList();
    MuscleWatch muscle = worst(label.label(), label.standing()).orElse(null);
    if (muscle == null) {
      return new LabelState(
          label.label(),
          label.time(),
          label.stimuli(),
          label.baselineTrials(),
          label.baselineFull(),
          label.recentTrials(),
          label.estimate(),
          label.standing(),
          label.picture(),
          sites);
    }
    SiteState own = muscle.state();
    Estimate estimate =
        new Estimate(Double.NaN, own.size(), Interval.UNKNOWN, own.latency(), Interval.UNKNOWN);
    return new LabelState(
        label.label(),
        label.time(),
        label.stimuli(),
        muscle.baselineSweeps(),
        muscle.isFull(),
        1,
        estimate,
        own.standing(),
        null,
        sites);
  }

  void transfer(StateTransfer state) {
    for (String label : state.texts(List.copyOf(watches.keySet()))) {
      of(label).forEach(muscle -> muscle.transfer(state));
    }
  }
}
