package io.neurodrip.core.responses;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The labels whose responses are followed since the last new baseline, and what they share. */
final class Labels {
  /**
   * The labels' whole responses take a quarter of the allowed false alerts, and their sites
   * another. The rest is left to the atoms.
   */
  private static final double ALLOWANCE = 4;

  final ResponsePlan plan;
  final Intake intake;
  final Protocol protocol;
  final AlertBoard board;
  final Muscles muscles;
  final Limbs limbs = new Limbs(this);

  /** One for each timescale, the slower first. */
  final List<BandSignal> signals;

  private final Map<SiteSignal, BandSignal> siteSignals = new LinkedHashMap<>();

  final Map<String, LabelWatch> watches = new TreeMap<>();

  Labels(ResponsePlan plan, Protocol protocol, Intake intake, Mains mains, AlertBoard board) {
    this.protocol = protocol;
    this.plan = plan;
    this.intake = intake;
    this.board = board;
    muscles = new Muscles(intake, protocol, board);
    List<Lead> all = Lead.of(intake.tape.channels);
    signals =
        plan.scales().stream().map(scale -> new BandSignal(scale, all, intake, mains)).toList();
    for (Site site : protocol.sites()) {
      if (site.kind() != Site.Kind.MUSCLE) {
        siteSignals.computeIfAbsent(
            SiteSignal.of(site, intake.tape),
            key -> new BandSignal(key.scale(), key.leads(), intake, mains));
      }
    }
    protocol.labels().forEach(label -> watches.put(label, new LabelWatch(label, this)));
  }

  BandSignal signalOf(Site site) {
    return requireNonNull(siteSignals.get(SiteSignal.of(site, intake.tape)));
  }

  /** The signal of each timescale, and the signals of the protocol's sites. */
  Stream<BandSignal> allSignals() {
    return Stream.concat(signals.stream(), siteSignals.values().stream());
  }

  /** Whether the bound on memory allows one more atom for a part of a response. */
  boolean hasRoomForPart() {
    return watches.values().stream().mapToInt(LabelWatch::partAtoms).sum() < plan.maxLabels();
  }

  /** Judges the trial of a stimulus. There is none for a repeat of one that came long ago. */
  Optional<Trial> judge(Stimulus stimulus, double now, boolean isLate) {
    double onset = stimulus.onset();
    if (!LabelSlots.admit(
        watches, stimulus.label(), plan.maxLabels(), other -> other.worth(onset))) {
      Standing noRoom = Standing.unwatched("there is no room for so many labels");
      return Optional.of(new Trial(stimulus, now, false, Trial.Evidence.NONE, null, noRoom));
    }
    LabelWatch watch =
        watches.computeIfAbsent(stimulus.label(), label -> new LabelWatch(label, this));
    if (isLate && onset < watch.train.last - Intake.KEPT_SECONDS / 2) {
      return Optional.empty();
    }
    var around = StimulusSets.between(intake.stimuli, onset - plan.reach(), onset + plan.reach());
    double pause = watch.train.stimuli == 0 ? Double.POSITIVE_INFINITY : onset - watch.train.last;
    muscles.retain(watches.keySet());
    return Optional.of(muscles.judge(watch.judge(stimulus, around, now, isLate), pause, isLate));
  }

  /** Forgets what has been learned of one label. */
  void startAgain(String label) {
    watches.remove(label);
    muscles.retain(watches.keySet());
    if (protocol.labels().contains(label)) {
      watches.put(label, new LabelWatch(label, this));
    }
  }

  boolean isWatched(String label) {
    LabelWatch watch = watches.get(label);
    return watch != null && watch.isWatched();
  }

  /**
   * Filters a step on each timescale that is in use. A step with no samples at all {@code isGap}.
   */
  void push(RawSignal.Step step, boolean isGap) {
    boolean watching = watches.values().stream().anyMatch(LabelWatch::isWatched);
    for (BandSignal signal : signals) {
      boolean isUsed = watches.isEmpty() || !atomsOn(signal).isEmpty();
      if (isUsed && !isGap) {
        signal.push(step, watching);
      } else {
        signal.pause();
      }
      if (!isUsed) {
        signal.forgetFrames();
      }
    }
    siteSignals.forEach(
        (making, signal) -> {
          if (isGap) {
            signal.pause();
          } else {
            signal.push(making.derive(step, intake), watching);
          }
        });
  }

  /** All labels' atoms on a signal, other than those of parts. */
  List<ResponseAtom> atomsOn(BandSignal signal) {
    return watches.values().stream()
        .flatMap(LabelWatch::given)
        .flatMap(site -> site.baseline.atoms.stream())
        .filter(atom -> atom.signal.equals(signal))
        .toList();
  }

  /**
   * Shares the allowed rate of false alerts among the tests of a label and of all that are watched:
   * those of whole responses, or those of sites.
   */
  double threshold(LabelWatch asking, SiteWatch site) {
    boolean isWhole = site.region.name().isEmpty();
    double perHour =
        watches.values().stream()
            .filter(watch -> watch.isWatched() || watch.equals(asking))
            .mapToDouble(
                watch ->
                    watch.train.perHour()
                        * (double)
                            watch.sites.stream()
                                .filter(one -> one.region.name().isEmpty() == isWhole)
                                .count())
            .sum();
    return Math.max(
        ChangeTest.LEAST_THRESHOLD,
        Math.log(ALLOWANCE * perHour * board.rules.get(Limit.QUIET_HOURS)));
  }

  void transfer(StateTransfer state) {
    for (String label : state.texts(List.copyOf(watches.keySet()))) {
      watches.computeIfAbsent(label, key -> new LabelWatch(key, this)).transfer(state);
    }
    if (state.version() >= 6) {
      siteSignals.values().forEach(signal -> signal.transfer(state));
      muscles.transfer(state);
      limbs.transfer(state);
    }
  }
}
