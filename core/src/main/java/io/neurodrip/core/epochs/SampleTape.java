package io.neurodrip.core.epochs;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Holds a take's samples, in readable units, until the stimuli among them are known. It then finds
 * each label's stimulus artifact and bridges it in place, before any filter can spread it.
 * Responses and averages read what has been {@linkplain #mended mended}, and each applies its own
 * filter.
 */
@API(status = API.Status.INTERNAL)
public final class SampleTape {
  /** It is mended in steps on a fixed grid, so that it depends on the recording alone. */
  public static final double STEP_SECONDS = 0.25;

  /** 128 MiB. Only samples that run far ahead of their stimuli come near it. */
  static final int MAX_VALUES = 1 << 25;

  /** No measurement is this large, and sums of its squares would not fit a float. */
  private static final float ABSURD = 1e12f;

  /** The watch of responses, which does the mending, trails what is complete by less than this. */
  static final double SLACK_SECONDS = 5;

  /** So much is kept of what has been mended. */
  public static final double KEPT_SECONDS = 0.5;

  /** A label's artifact has been found, or has grown. */
  public record NewBridge(String label, boolean isFirst, boolean hasTail) {}

  public final double sfreq;
  public final List<Channel> channels;
  public final int width;

  /** The layout's channels that it holds, and the factors that took them to readable units. */
  final int[] picked;

  final float[] toReadable;
  private final @Nullable Span blank;
  private final NavigableSet<Stimulus> known;
  private final Tape tape;

  private final float[] frame;
  private final Map<String, StimulusArtifact> artifacts = new TreeMap<>();
  private final NavigableSet<Stimulus> waiting = StimulusSets.empty();

  /** The seconds by which a bridge can begin before its stimulus, and its pulse can end after. */
  private final double lead;

  private final double reach;
  private double mended;

  /** {@code known} is the take's set of recent and coming stimuli. */
  SampleTape(Layout layout, int[] picked, @Nullable Span blank, NavigableSet<Stimulus> known) {
    this.picked = picked;
    this.blank = blank;
    this.known = known;
    sfreq = layout.sfreq();
    channels = Arrays.stream(picked).mapToObj(layout.channels()::get).toList();
    width = picked.length;
    tape = new Tape(width, MAX_VALUES);
    frame = new float[width];
    toReadable = toReadable(channels);
    lead =
        2 / sfreq + (blank == null ? StimulusArtifact.MAX_PULSE_SECONDS : Math.abs(blank.from()));
    reach = 2 / sfreq + (blank == null ? StimulusArtifact.MAX_PULSE_SECONDS : Math.abs(blank.to()));
  }

  static float[] toReadable(List<Channel> channels) {
    float[] factors = new float[channels.size()];
    for (int c = 0; c < factors.length; c++) {
      String unit = channels.get(c).unit();
      factors[c] = (float) (Unit.parse(unit).factor() / Unit.readable(unit).factor());
    }
    return factors;
  }

  public static long stepAt(double time) {
    return (long) Math.floor(time / STEP_SECONDS);
  }

  /** The first sample at or after a time. */
  public long sampleAt(double time) {
    return (long) Math.ceil(time * sfreq - 1e-3);
  }

  /** The seconds by which samples may run ahead of the mending before the oldest are lost. */
  public double patience() {
    return 0.75 * MAX_VALUES / width / sfreq - SLACK_SECONDS;
  }

  /** Takes blocks in order. */
  void push(Block block) {
    float[] values = block.values();
    for (int t = 0, at = 0; at < values.length; t++, at += block.channels()) {
      for (int c = 0; c < width; c++) {
        float value = values[at + picked[c]] * toReadable[c];
        frame[c] = Math.abs(value) < ABSURD ? value : Float.NaN;
      }
      tape.put(block.first() + t, frame);
    }
  }

  /** Takes each stimulus once. */
  void add(Stimulus stimulus) {
    waiting.add(stimulus);
  }

  /** Some samples, with NaN for those that are missing or faulty. */
  public float[] read(long first, int samples) {
    return tape.read(first, samples);
  }

  /** Fills an array with the samples from one on, and returns it. */
  public float[] read(long first, float[] values) {
    return tape.read(first, values);
  }

  /**
   * Lends each of some samples in turn, as an array and the index of the sample's first channel.
   */
  public void forEach(long first, int samples, ObjIntConsumer<float[]> each) {
    tape.forEach(first, samples, each);
  }

  /** The time before which no sample will change. */
  public double mended() {
    return mended;
  }

  /** How far beyond a time the samples and stimuli must be known, to mend up to it. */
  public double margin() {
    int tail = 0;
    for (StimulusArtifact artifact : artifacts.values()) {
      Bridge bridge = artifact.bridge();
      tail = Math.max(tail, bridge == null ? 0 : bridge.tail);
    }
    return lead + reach + Bridge.CONTEXT_SECONDS + tail / sfreq;
  }

  /** Whether a label's artifact has just been found, and may yet prove to have a tail. */
  public boolean isUnsettled(String label) {
    StimulusArtifact artifact = artifacts.get(label);
    return artifact != null && artifact.isYoung();
  }

  /**
   * Mends up to the end of a step, and returns the bridges that have changed. These serve from the
   * next step on, as they may reach past the {@link #margin}.
   *
   * @param isWatched whether a label's baseline rests on its bridge as it is
   */
  public List<NewBridge> mend(double to, Predicate<String> isWatched) {
    mended = Math.max(mended, to);
    List<NewBridge> changes = new ArrayList<>();
    Map<String, Optional<Bridge>> inForce = new HashMap<>();
    while (!waiting.isEmpty() && waiting.first().onset() < to + lead) {
      Stimulus stimulus = requireNonNull(waiting.pollFirst());
      String label = stimulus.label();
      StimulusArtifact artifact = artifactOf(stimulus);
      Bridge before = artifact.bridge();
      Optional<Bridge> bridge = inForce.computeIfAbsent(label, key -> Optional.ofNullable(before));
      if (artifact.add(stimulus.onset(), isWatched.test(label))) {
        changes.add(
            new NewBridge(label, before == null, requireNonNull(artifact.bridge()).tail > 0));
        // Its own artifact stays, and readers take all after this step to be clean.
        Arrays.fill(frame, Float.NaN);
        if (stimulus.onset() >= to) {
          tape.put(sampleAt(stimulus.onset()), frame);
        }
      }
      bridge.ifPresent(one -> lay(one, sampleAt(stimulus.onset())));
    }
    return changes;
  }

  private void lay(Bridge bridge, long stimulus) {
    long start = bridge.start(stimulus);
    if (start >= 0) {

      float[] values = tape.read(start, bridge.extent());
      bridge.lay(values, width, stimulus - start);

      tape.putAll(start, values);
    }
  }

  private StimulusArtifact artifactOf(Stimulus stimulus) {
    Stimulus before = known.lower(stimulus);
    if (before != null && artifacts.containsKey(before.label())) {
      artifacts.get(before.label()).isFollowedAfter(stimulus.onset() - before.onset());
    }
    double now = stimulus.onset();
    var unused =
        LabelSlots.admit(artifacts, stimulus.label(), Stimuli.MAX_LABELS, one -> one.worth(now));
    return artifacts.computeIfAbsent(stimulus.label(), label -> new StimulusArtifact(this, blank));
  }

  /** Forgets what its readers have had, and mends what the watch of responses has left undone. */
  void advance(double complete) {
    tape.forgetBefore(sampleAt(mended - lead - KEPT_SECONDS));
    while (mended + STEP_SECONDS + margin() <= complete) {
      double next =
          Math.min(
              complete - margin(), waiting.isEmpty() ? complete : waiting.first().onset() - lead);
      var unused = mend(Math.max(stepAt(next), stepAt(mended) + 1) * STEP_SECONDS, label -> false);
    }
  }

  /** Saves or restores its samples. The formats before 5 held them with the responses. */
  public void transferSamples(StateTransfer state) {
    tape.transfer(state);
  }

  /** The same for the artifacts. */
  public void transferArtifacts(StateTransfer state) {
    state.entries(artifacts, () -> new StimulusArtifact(this, blank), one -> one.transfer(state));
  }

  /** Goes on from such a format, which mended nothing in place, at the start of a step. */
  public void resumeAt(double time, NavigableSet<Stimulus> stimuli) {
    mended = time;
    waiting.addAll(stimuli.tailSet(new Stimulus(time - margin(), "")));
  }

  void transfer(StateTransfer state) {
    transferSamples(state);
    transferArtifacts(state);
    StimulusSets.transfer(state, waiting);
    mended = state.real(mended);
  }
}
