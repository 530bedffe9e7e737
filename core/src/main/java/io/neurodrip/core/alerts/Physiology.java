package io.neurodrip.core.alerts;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Watches the atoms of one dictionary against a baseline that starts at a given time.
 *
 * <p>A label is watched once it has had a few clean stimuli, and its baseline is learned again from
 * more of them until it has its full size. That stops at the first sign of a change.
 */
final class Physiology {
  /** The first baseline's size, and the factor by which it grows. */
  private static final int FIRST_STIMULI = 40;

  private static final double GROWTH = 1.5;

  /** No baseline reaches further back, which bounds the state. */
  private static final double MEMORY_SECONDS = 3600;

  /** An artifact bends the signal around its mask. */
  private static final double MARGIN_SECONDS = 0.5;

  /** An atom cannot be trusted while channels with this share of its energy are masked. */
  private static final double BLINDING = 0.2;

  /** Channels that are bad this early are part of the baseline. */
  private static final double SETTLING_SECONDS = 10;

  /**
   * A CUSUM of true likelihood ratios runs for at least e^threshold stimuli before it errs; with
   * these guarded ones it is measured to be about this many times as long.
   */
  private static final double RUN_LENGTH = 1.5;

  private Legend legend;
  final double start;
  private final Support support;
  private final AlertBoard board;
  private final List<AtomWatch> atoms = new ArrayList<>();

  /** The stimuli of a full baseline. */
  private final double fullSize;

  private final Set<String> excused = new TreeSet<>();
  private final Map<String, Progress> labels = new TreeMap<>();

  /** How far a label's baseline has come. */
  private static final class Progress {
    int clean;
    int learnedFrom;
    double first;
    double last;
    double perHour;

    /** A label that the atoms have baselines of keeps its place. */
    double worth(double now) {
      return learnedFrom > 0 ? Double.POSITIVE_INFINITY : LabelSlots.worth(clean, now - last);
    }

    Progress transfer(StateTransfer state) {
      clean = state.integer(clean);
      learnedFrom = state.integer(learnedFrom);
      first = state.real(first);
      last = state.real(last);
      perHour = state.real(perHour);
      return this;
    }
  }

  Physiology(Legend legend, double start, Support support, AlertBoard board) {
    this.legend = legend;
    this.start = start;
    this.support = support;
    this.board = board;
    fullSize = board.rules.get(Limit.BASELINE_STIMULI);
    follow(legend);
  }

  /** Watches the atoms that a legend has beyond the present ones. Those keep their baselines. */
  void follow(Legend grown) {
    legend = grown;
    for (int k = atoms.size(); k < grown.names().size(); k++) {
      atoms.add(new AtomWatch(k, grown.name(k), support, board));
      if (grown.since(k) > start) {
        atoms.get(k).addBlind(start, grown.since(k));
      }
    }
  }

  /** Drops a label's baselines, which are then learned again. */
  void forget(String label) {
    labels.remove(label);
    atoms.forEach(atom -> atom.responses.remove(label));
  }

  /** A long mask that began under another baseline may not have ended. */
  void inheritBlindness(Physiology before) {
    double until =
        before.atoms.stream().mapToDouble(atom -> atom.blindUntil(start)).min().orElse(start);
    atoms.forEach(atom -> atom.addBlind(start, until));
  }

  void add(Activation activation) {
    if (activation.atom() < atoms.size() && activation.onset() >= start) {
      atoms.get(activation.atom()).events.add(activation.onset());
    }
  }

  /** Takes the masks that have begun since the last call. */
  void add(List<Mask> masks, double[][] shares, List<String> channels) {
    for (Mask mask : masks) {
      if (mask.onset() < start + SETTLING_SECONDS) {
        excused.addAll(mask.channels());
      }
      int[] lost =
          masks.stream()
              .filter(other -> other.onset() < mask.end() && other.end() > mask.onset())
              .flatMap(other -> other.channels().stream())
              .distinct()
              .filter(name -> !excused.contains(name))
              .mapToInt(channels::indexOf)
              .filter(c -> c >= 0)
              .toArray();
      for (int k = 0; k < atoms.size(); k++) {
        double[] share = k < shares.length ? shares[k] : new double[channels.size()];
        if (mask.coversAllChannels()
            || Arrays.stream(lost).mapToDouble(c -> share[c]).sum() > BLINDING) {
          atoms.get(k).addBlind(mask.onset() - MARGIN_SECONDS, mask.end() + MARGIN_SECONDS);
        }
      }
    }
  }

  /** Judges a stretch of time, and the stimuli whose supports end in it. */
  void advance(double from, double to, Stimuli stimuli) {
    Map<String, double[]> around =
        stimuli.between(from - support.to() - support.width(), to - support.from());
    List<Stimulus> due = new ArrayList<>();
    around.forEach(
        (label, onsets) -> Arrays.stream(onsets).forEach(t -> due.add(new Stimulus(t, label))));
    due.stream()
        .filter(one -> one.onset() + support.to() >= from && one.onset() + support.to() < to)
        .filter(one -> one.onset() + support.from() >= start)
        .sorted(Comparator.comparingDouble(Stimulus::onset))
        .forEach(stimulus -> judge(stimulus, around, stimuli));
    for (AtomWatch atom : atoms) {
      atom.count(Math.max(from, Math.min(to, start)), to, around);
      atom.forgetBefore(keptFrom(to));
    }
  }

  /** What lies before this is needed no more. */
  double keptFrom(double now) {
    double recent = now - 2 * (support.width() + Math.abs(support.to())) - 2;
    return labels.values().stream()
        .filter(progress -> !isFull(progress))
        .mapToDouble(progress -> Math.max(now - MEMORY_SECONDS, progress.first - support.width()))
        .reduce(recent, Math::min);
  }

  private boolean isFull(Progress progress) {
    return progress.learnedFrom >= (int) fullSize;
  }

  private void judge(Stimulus stimulus, Map<String, double[]> around, Stimuli stimuli) {
    String label = stimulus.label();
    if (!LabelSlots.admit(
        labels, label, Stimuli.MAX_LABELS, other -> other.worth(stimulus.onset()))) {
      return;
    }
    double threshold = threshold();
    atoms.forEach(atom -> atom.judge(stimulus, around, threshold));
    Progress progress = labels.computeIfAbsent(label, key -> new Progress());
    double begin = stimulus.onset() + support.from();
    double end = stimulus.onset() + support.to();
    if (atoms.stream().anyMatch(atom -> atom.hasChanged(label))) {
      progress.learnedFrom = Integer.MAX_VALUE;
    }
    if (isFull(progress) || atoms.stream().allMatch(atom -> atom.isBlindWithin(begin, end))) {
      return;
    }
    progress.first = progress.clean++ == 0 ? begin : progress.first;
    progress.last = end;
    double due = Math.min(fullSize, Math.max(FIRST_STIMULI, GROWTH * progress.learnedFrom));
    if (progress.clean >= (int) due) {
      learn(label, progress, stimuli);
    }
  }

  /** An atom that seems to be changing keeps its baseline, and has another chance next time. */
  private void learn(String label, Progress progress, Stimuli stimuli) {
    double from = Math.max(progress.first, progress.last - MEMORY_SECONDS + 1);
    Map<String, double[]> inside =
        stimuli.between(from - support.to(), progress.last - support.from());
    boolean last = progress.clean >= (int) fullSize;
    if (last
        && !atoms.stream().allMatch(atom -> atom.isCalm(label))
        && progress.clean < 1.25 * fullSize) {
      return;
    }
    for (int k = 0; k < atoms.size(); k++) {
      double fair = legend.judgedFrom(k, inside);
      if (atoms.get(k).isCalm(label) && fair < progress.last) {
        atoms.get(k).learn(label, Math.max(from, fair), progress.last, inside);
      }
    }
    progress.learnedFrom = progress.clean;
    progress.perHour = 3600 * progress.clean / (progress.last - progress.first);
  }

  /** Shares the allowed rate of false alerts among all the trials that are judged. */
  private double threshold() {
    double perHour =
        atoms.stream()
            .flatMap(atom -> atom.responses.keySet().stream())
            .mapToDouble(label -> requireNonNull(labels.get(label)).perHour)
            .sum();
    return Math.max(5, Math.log(perHour * board.rules.get(Limit.QUIET_HOURS) / RUN_LENGTH));
  }

  List<Baseline> baselines() {
    return atoms.stream()
        .flatMap(atom -> atom.responses.values().stream())
        .map(watch -> watch.baseline)
        .toList();
  }

  /** By label, the share of its baseline's stimuli that have come. */
  Map<String, Double> progress() {
    Map<String, Double> shares = new TreeMap<>();
    labels.forEach(
        (label, one) -> shares.put(label, isFull(one) ? 1 : Math.min(0.99, one.clean / fullSize)));
    return shares;
  }

  /** The atoms that cannot be judged at a time. */
  List<Integer> blind(double time) {
    return IntStream.range(0, atoms.size())
        .filter(k -> atoms.get(k).isBlindWithin(time, Math.nextUp(time)))
        .boxed()
        .toList();
  }

  void transfer(StateTransfer state) {
    atoms.forEach(atom -> atom.transfer(state));
    state.items(excused, () -> "", state::text);
    state.entries(labels, Progress::new, progress -> progress.transfer(state));
  }
}
