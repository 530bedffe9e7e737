package io.neurodrip.core.responses.internal;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.internal.MarkedSpans;
import io.neurodrip.core.recording.internal.StimulusSets;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns each label's response from a recording's samples and stimuli, and says when it changes. It
 * needs no dictionary.
 *
 * <p>It works in steps on a fixed grid, each once the stimuli around it are known. So its results
 * depend on the recording alone. Away from any stimulus it does nothing.
 */
public final class ResponseMonitor {
  /** Where the results go. */
  public interface Results {
    void trial(Trial trial);

    /** It is time to show {@link #states} again. */
    void report();

    void notice(String message);
  }

  private static final Set<ChannelType> BODY =
      Set.of(ChannelType.EOG, ChannelType.ECG, ChannelType.EMG);

  /** In the sums of all labels together; 64 MiB. */
  private static final long MAX_VALUES = 1 << 24;

  /** Work starts this long before a stimulus, so that the filters have settled. */
  private static final double LEAD_SECONDS = 2;

  static final double IDLE_SECONDS = 60;

  /** The seconds of samples that must fit in memory, beside a trial's. */
  private static final double LEAST_CAPACITY = 8;

  /** What a step takes off the wait for late stimuli, in seconds. */
  private static final double FORGIVEN = 0.001;

  private static final int STEPS_PER_REPORT = 20;

  private final List<Channel> channels;
  private final List<String> drivers;
  private final @Nullable Span blank;
  private final boolean masks;
  private final Mains mains;
  private final AlertBoard board;
  private final Results results;
  private final RawSignal raw;
  private final List<Timescale> scales;
  private final long maxLabels;

  /** Why nothing is watched, if there is no timescale. */
  private final String unsuited;

  /**
   * How far a step looks ahead without tails, and how long after its stimulus a trial is complete.
   */
  private final double leastMargin;

  private final double reach;

  private MarkedSpans marked = new MarkedSpans();
  private SignalQuality quality;
  private List<BandSignal> signals;
  private final Map<String, StimulusArtifact> artifacts = new TreeMap<>();
  private final Map<String, LabelWatch> labels = new TreeMap<>();

  /** The recent and coming stimuli, and those of them that are yet to be judged. */
  private final NavigableSet<Stimulus> known = StimulusSets.empty();

  private final NavigableSet<Stimulus> waiting = StimulusSets.empty();

  private final NavigableSet<Stimulus> late = StimulusSets.empty();

  /** The seconds that steps wait for stimuli which have been coming late. */
  private double lateness;

  /** The next step, and the one from which there is nothing to do without another stimulus. */
  private long step;

  private long idleFrom;
  private double retakeAt = Double.POSITIVE_INFINITY;

  /** Set only while {@link #finish} runs past the end. */
  private double ended = Double.POSITIVE_INFINITY;

  /** Follows the {@code drivers}, or all labels if there are none. */
  public ResponseMonitor(
      Layout layout,
      DetectorSettings coding,
      AverageSettings epochs,
      List<String> drivers,
      AlertBoard board,
      Results results) {
    this.drivers = drivers;
    this.board = board;
    this.results = results;
    blank = epochs.blank();
    masks = coding.mask() != MaskMethod.NONE;
    mains = Objects.requireNonNullElse(coding.mains(), Mains.BOTH);
    int[] picked = pick(layout, coding.channels());
    channels = Arrays.stream(picked).mapToObj(layout.channels()::get).toList();
    raw = new RawSignal(layout, picked);
    boolean hasBrain =
        !coding.channels().isEmpty()
            || channels.stream().anyMatch(channel -> !BODY.contains(channel.type()));

    List<Timescale> wanted = Timescale.of(epochs, layout.sfreq());
    reach =
        wanted.stream()
            .mapToDouble(scale -> scale.trialEnd() + BandFilter.delay(scale))
            .max()
            .orElse(0);
    if (!hasBrain) {
      unsuited = "no channel is of the brain; name others with --channels";
    } else if (raw.capacity() < reach + LEAST_CAPACITY) {
      unsuited = "too many samples come each second; choose fewer --channels";
    } else {
      unsuited =
          wanted.isEmpty() ? "the span holds too few cycles of the band, or too few samples" : "";
    }
    scales = unsuited.isEmpty() ? wanted : List.of();
    maxLabels =
        MAX_VALUES
            / (1
                + (long) ResponseAtom.SUMS
                    * Kernels.padded(picked.length)
                    * scales.stream().mapToInt(Timescale::trialLength).sum());
    leastMargin =
        Bridge.CONTEXT_SECONDS
            + 4 / layout.sfreq()
            + (blank == null
                ? 2 * StimulusArtifact.MAX_PULSE_SECONDS
                : Math.abs(blank.from()) + Math.abs(blank.to()));

    quality = new SignalQuality(picked.length, masks, marked);
    signals = newSignals();
  }

  /** The channels that {@code --channels} names, or else those of the brain, or else any. */
  private static int[] pick(Layout layout, List<String> wanted) {
    int[] all;
    try {
      all = ChannelChoice.pick(layout, wanted, "");
    } catch (BadInputException e) {
      // A dictionary may name channels of any type. If none does, the coding says what is wrong.
      all = IntStream.range(0, layout.channels().size()).toArray();
    }
    int[] brain =
        Arrays.stream(all).filter(c -> !BODY.contains(layout.channels().get(c).type())).toArray();
    return wanted.isEmpty() && brain.length > 0 ? brain : all;
  }

  private List<BandSignal> newSignals() {
    return scales.stream().map(scale -> new BandSignal(scale, raw, mains)).toList();
  }

  /** Those that the pictures are of. */
  public List<Channel> channels() {
    return channels;
  }

  /** Takes blocks in order. */
  public void push(Block block) {
    if (!scales.isEmpty()) {
      raw.push(block);
    }
  }

  /** The seconds by which samples may run ahead of {@link #advance} before the oldest are lost. */
  public double patience() {
    return scales.isEmpty()
        ? Double.POSITIVE_INFINITY
        : Math.max(0, raw.capacity() - LEAD_SECONDS - 2 * greatestMargin() - lateness - 1);
  }

  /**
   * Takes a stimulus once. One that comes after its step is masked, since its artifact was not
   * bridged, and later steps wait that much longer.
   */
  public void add(Stimulus stimulus) {
    if (stimulus.onset() >= 0 && known.add(stimulus)) {
      waiting.add(stimulus);
      if (stimulus.onset() < time(step)) {
        late.add(stimulus);
        lateness = Math.min(BandSignal.HELD_SECONDS, lateness + time(step + 2) - stimulus.onset());
      }
    }
  }

  /** Before the first block: the caller's spans, whose trials are masked. */
  public void leaveOut(MarkedSpans spans) {
    marked = spans;
    quality = new SignalQuality(channels.size(), masks, marked);
  }

  /** Starts every baseline again at a time. */
  public void retake(double time) {
    retakeAt = time;
  }

  /** How far beyond a step its samples and stimuli must be known. */
  private double margin() {
    int tail = 0;
    for (StimulusArtifact artifact : artifacts.values()) {
      Bridge bridge = artifact.bridge();
      tail = Math.max(tail, bridge == null ? 0 : bridge.tail);
    }
    return leastMargin + lateness + tail / raw.sfreq;
  }

  private double greatestMargin() {
    return leastMargin + StimulusArtifact.MAX_TAIL_SECONDS;
  }

  private double time(long steps) {
    return (double) steps * RawSignal.STEP_SECONDS;
  }

  /** Takes every step for which samples and stimuli are complete. */
  public void advance(double complete) {
    while (true) {
      double margin = margin();
      if (step >= idleFrom) {
        double next = waiting.isEmpty() ? Double.POSITIVE_INFINITY : waiting.first().onset();
        double quietUntil = Math.min(next, complete - margin) - LEAD_SECONDS;
        if (retakeAt < quietUntil) {
          startAgain(Math.max(retakeAt, time(idleFrom) + margin));
        }
        step = Math.max(step, RawSignal.stepAt(quietUntil));
        if (next > complete - margin) {
          break;
        }
        raw.restart();
        signals.forEach(BandSignal::pause);
        idleFrom = step + RawSignal.stepAt(IDLE_SECONDS);
      }
      if (time(step + 1) + margin > complete) {
        break;
      }
      takeStep(Seconds.rounded(time(step + 1) + margin));
    }
    raw.forgetBefore(time(step) - greatestMargin() - RawSignal.STEP_SECONDS);
  }

  /** Judges the last stimuli of a recording; those whose trial it cuts short are masked. */
  public void finish(double end) {
    advance(end);
    waiting.tailSet(new Stimulus(end, "")).clear();
    for (double complete = end; !waiting.isEmpty(); complete += RawSignal.STEP_SECONDS) {
      ended = end;
      advance(complete);
    }
  }

  private void takeStep(double needed) {
    double now = Math.min(needed, ended);
    double from = time(step);
    double to = time(step + 1);
    if (retakeAt < to) {
      startAgain(now);
    }
    if (!scales.isEmpty()) {
      push(from, to);
      // After the step, since a new bridge may need samples from further ahead.
      between(from, to).forEach(this::lookForArtifact);
    }
    step++;
    lateness = Math.max(0, lateness - FORGIVEN);
    while (!waiting.isEmpty() && waiting.first().onset() + reach <= to) {
      judge(requireNonNull(waiting.pollFirst()), now);
    }
    late.retainAll(waiting);
    if (!between(from, to).isEmpty()) {
      idleFrom = step + RawSignal.stepAt(IDLE_SECONDS);
    }
    double kept = to - reach - BandSignal.HELD_SECONDS;
    quality.forgetBefore(kept);
    known.headSet(new Stimulus(kept - reach, "")).clear();
    if (!labels.isEmpty() && (step % STEPS_PER_REPORT == 0 || step == idleFrom)) {
      results.report();
    }
  }

  private void startAgain(double now) {
    retakeAt = Double.POSITIVE_INFINITY;
    labels.values().forEach(label -> label.retire(now));
    labels.keySet().forEach(label -> board.follow(now, label, "", false, false));
    labels.clear();
    quality = new SignalQuality(channels.size(), masks, marked);
    signals = newSignals();
    results.report();
  }

  private Collection<Stimulus> between(double from, double to) {
    return StimulusSets.between(known, from, to);
  }

  /** What was learned before an artifact was bridged holds that artifact, so it is dropped. */
  private void lookForArtifact(Stimulus stimulus) {
    String label = stimulus.label();
    Optional.ofNullable(known.lower(stimulus))
        .ifPresent(
            before ->
                Optional.ofNullable(artifacts.get(before.label()))
                    .ifPresent(its -> its.isFollowedAfter(stimulus.onset() - before.onset())));
    if (!artifacts.containsKey(label)
        && artifacts.size() >= Stimuli.MAX_LABELS
        && !drivers.contains(label)) {
      return;
    }
    StimulusArtifact artifact =
        artifacts.computeIfAbsent(label, key -> new StimulusArtifact(raw, blank));
    boolean isFirst = artifact.bridge() == null;

    if (!artifact.add(stimulus.onset(), isWatching())) {
      return;
    }
    // Taking out a pulse leaves a response as it is, but a tail takes a part of it along.
    boolean hasTail = requireNonNull(artifact.bridge()).tail > 0;
    if (isFirst) {
      results.notice(
          "the stimuli " + label + " have an artifact, which is left out of the responses");
    }
    if (hasTail && isWatching()) {
      results.notice(
          "the artifact of " + label + " has a tail, so the responses' baselines are taken again");
    }
    labels.values().forEach(watch -> watch.forget(signals, channels.size(), hasTail));
    quality = new SignalQuality(channels.size(), masks, marked);
    signals.forEach(signal -> signal.background.forget());
  }

  private void push(double from, double to) {
    Map<String, Bridge> bridges = bridges();
    double margin = margin();
    RawSignal.Step samples =
        raw.step(
            step,
            between(from - margin, to + leastMargin).stream()
                .filter(stimulus -> bridges.containsKey(stimulus.label()))
                .map(
                    stimulus ->
                        Map.entry(
                            raw.sampleAt(stimulus.onset()),
                            requireNonNull(bridges.get(stimulus.label()))))
                .toList());
    quality.add(step, samples.roughness(), isWatching());
    boolean isGap = Arrays.stream(samples.roughness()).allMatch(Double::isNaN);
    if (isGap) {
      raw.restart();
    }
    for (BandSignal signal : signals) {
      boolean isUsed = labels.isEmpty() || !shared.atomsOn(signal).isEmpty();
      if (isUsed && !isGap) {
        signal.push(samples, to, quality);
      } else {
        signal.pause();
      }
      if (!isUsed) {
        signal.forgetFrames();
      }
    }
  }

  private boolean isWatching() {
    return labels.values().stream().anyMatch(LabelWatch::isWatched);
  }

  private Map<String, Bridge> bridges() {
    Map<String, Bridge> bridges = new TreeMap<>();
    artifacts.forEach(
        (label, artifact) ->
            Optional.ofNullable(artifact.bridge()).ifPresent(bridge -> bridges.put(label, bridge)));
    return bridges;
  }

  private void judge(Stimulus stimulus, double now) {
    String label = stimulus.label();
    if (!(drivers.isEmpty() || drivers.contains(label))
        || (!labels.containsKey(label) && labels.size() >= Stimuli.MAX_LABELS)) {
      return;
    }
    Trial trial =
        labels
            .computeIfAbsent(label, key -> watch(key, labels.size() < maxLabels))
            .judge(
                stimulus,
                between(stimulus.onset() - reach, stimulus.onset() + reach),
                now,
                late.remove(stimulus),
                shared);
    trial.standing().tell(board, now, label);
    results.trial(trial);
  }

  private LabelWatch watch(String label, boolean hasRoom) {
    return new LabelWatch(
        label,
        hasRoom ? signals : List.of(),
        channels.size(),
        board,
        masks,
        hasRoom ? unsuited : "there is no room for so many labels; choose with --drivers");
  }

  private final LabelWatch.Shared shared =
      new LabelWatch.Shared() {
        @Override
        public SignalQuality quality() {
          return quality;
        }

        @Override
        public List<ResponseAtom> atomsOn(BandSignal signal) {
          return labels.values().stream()
              .flatMap(label -> label.atoms.stream())
              .filter(atom -> atom.signal.equals(signal))
              .toList();
        }

        @Override
        public double watchedPerHour() {
          return labels.values().stream()
              .filter(LabelWatch::isWatched)
              .mapToDouble(LabelWatch::perHour)
              .sum();
        }
      };

  /** Every label as it stands. */
  public List<LabelState> states() {
    return labels.values().stream().map(label -> label.state(time(step))).toList();
  }

  public void transfer(StateTransfer state) {
    raw.transfer(state);
    quality.transfer(state);
    signals.forEach(signal -> signal.transfer(state));
    state.entries(
        artifacts, () -> new StimulusArtifact(raw, blank), artifact -> artifact.transfer(state));
    state
        .texts(List.copyOf(labels.keySet()))
        .forEach(
            label ->
                labels.computeIfAbsent(label, key -> watch(key, true)).transfer(state, signals));
    lateness = state.real(lateness);
    List.of(known, waiting, late).forEach(stimuli -> StimulusSets.transfer(state, stimuli));
    step = state.integer(step);
    idleFrom = state.integer(idleFrom);
    retakeAt = state.real(retakeAt);
  }
}
