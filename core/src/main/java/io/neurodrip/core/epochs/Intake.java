package io.neurodrip.core.epochs;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.FaultFinder;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A take's input as all of its analyses share it: one pass for hard faults, one set of stimuli, the
 * spans that are marked as bad, and one tape of samples for the trials.
 */
@API(status = API.Status.INTERNAL)
public final class Intake {
  /**
   * Stimuli and marked spans are kept this long, for the trials around them and to know repeats.
   */
  public static final double KEPT_SECONDS = 60;

  static final Set<ChannelType> BODY = Set.of(ChannelType.EOG, ChannelType.ECG, ChannelType.EMG);

  public final Layout layout;
  public final FaultFinder faults;
  public final MarkedSpans marked = new MarkedSpans();

  public final Lateness lateness = new Lateness();

  /** The recent and the coming ones. */
  public final NavigableSet<Stimulus> stimuli;

  /** Of the channels that were named, or else of those of the brain, or else of any. */
  public final SampleTape tape;

  /** Of every channel of EMG, and of the muscles that a protocol names. */
  public final MuscleTape muscles;

  /** Whether the tape's channels were named, or are of the brain. */
  public final boolean hasBrain;

  /** Whether a fault or an artifact masks a trial. If not, only missing samples do. */
  public final boolean masks;

  /**
   * For the {@code wanted} channels, or all with a signal; {@code blank} is bridged around each
   * stimulus.
   *
   * @param sites further channels for the tape, and {@code muscleSites} for that of the muscles
   */
  public Intake(
      Layout layout,
      List<String> wanted,
      int[] sites,
      int[] muscleSites,
      boolean masks,
      @Nullable Span blank,
      NavigableSet<Stimulus> stimuli) {
    this.layout = layout;
    this.masks = masks;
    this.stimuli = stimuli;
    int[] all = pick(layout, wanted);
    int[] brain =
        Arrays.stream(all).filter(c -> !BODY.contains(layout.channels().get(c).type())).toArray();
    hasBrain = !wanted.isEmpty() || brain.length > 0 || sites.length > 0;
    faults = new FaultFinder(layout, joined(all, sites));
    tape =
        new SampleTape(
            layout, joined(wanted.isEmpty() && hasBrain ? brain : all, sites), blank, stimuli);
    int[] emg =
        IntStream.range(0, layout.sfreq() < MuscleTape.MIN_SFREQ ? 0 : layout.channels().size())
            .filter(
                c ->
                    layout.channels().get(c).type() == ChannelType.EMG
                        && !layout.channels().get(c).bad())
            .toArray();
    muscles = new MuscleTape(layout, joined(emg, muscleSites));
  }

  private static int[] joined(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).distinct().toArray();
  }

  /** With no option set. */
  public Intake(Layout layout) {
    this(layout, List.of(), new int[0], new int[0], true, null, StimulusSets.empty());
  }

  static int[] pick(Layout layout, List<String> wanted) {
    try {
      return ChannelChoice.pick(layout, wanted, "");
    } catch (BadInputException e) {
      // A dictionary may name channels of any type. If none does, the coding says what is wrong.
      return IntStream.range(0, layout.channels().size()).toArray();
    }
  }

  /** Takes blocks in order. */
  public void push(Block block) {
    faults.push(block);
    tape.push(screened(block));
    muscles.push(block);
  }

  /** A block that has been pushed, with NaN for its faults. */
  Block screened(Block block) {
    return masks ? faults.log.withoutFaults(block) : block;
  }

  /** Takes each stimulus once. */
  public void add(Stimulus stimulus) {
    stimuli.add(stimulus);
    tape.add(stimulus);
    lateness.add(stimulus.onset());
  }

  /** How far trials can be cut. Samples do not wait for their stimuli without end. */
  public double completeForTrials(double complete, double received) {
    return Math.max(complete, received - Math.max(0, tape.patience()));
  }

  /**
   * Forgets what is needed no more, once the analyses have had all up to a time, and the coder up
   * to another.
   */
  public void advance(double complete, double received, double coded) {
    double done = Math.min(complete, received);
    tape.advance(completeForTrials(done, received) - SampleTape.SLACK_SECONDS);
    marked.forgetBefore(done - KEPT_SECONDS);
    faults.log.forgetBefore(tape.sampleAt(Math.min(done, coded) - 1));
  }

  /**
   * Before format 5 there was no fault pass of the take's, so it begins at the sample that is due.
   */
  public void transfer(StateTransfer state, long nextSample) {
    marked.transfer(state);
    if (state.version() < 5) {
      faults.skipTo(nextSample);
    } else {
      faults.transfer(state);
      tape.transfer(state);
      lateness.transfer(state);
    }
    if (state.version() >= 6) {
      muscles.transfer(state);
    }
  }
}
