package io.neurodrip.core.epochs;

import static io.neurodrip.core.BadInputException.some;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.conditioning.Deriver;
import io.neurodrip.core.conditioning.FaultFinder;
import io.neurodrip.core.conditioning.FaultLog;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.conditioning.Runs;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Cuts single trials from a stream, each as soon as its last sample has come.
 *
 * <p>The filter is causal and runs at the recording's rate; a trial's samples are then means over
 * their own stretch of time. So nothing waits for later signal, as a resampler would, and a trial
 * starts exactly at its stimulus.
 */
public final class TrialCutter {
  /** The tape is at least this many times as fine as a trial. */
  private static final int FINENESS = 4;

  private static final double AFTERMATH_SECONDS = 0.1;

  private final TrialShape shape;
  private final Deriver montage;
  private final List<Channel> used;
  private final int channels;
  private final int factor;
  private final double tapeRate;
  private final @Nullable FaultFinder finder;
  private final Runs runs;
  private final Tape tape;
  private final float[] sum;
  private int summed;
  private long next;

  /**
   * Makes a cutter that looks for faults itself.
   *
   * @throws BadInputException if the recording does not suit the shape
   */
  public TrialCutter(String recording, Layout layout, TrialShape shape) {
    this(recording, layout, shape, null);
  }

  /** The same with the faults that a take has {@code found}. */
  @API(status = API.Status.INTERNAL)
  public TrialCutter(String recording, Layout layout, TrialShape shape, @Nullable FaultLog found) {
    this(recording, layout, shape, found, Montage.AS_RECORDED);
  }

  /** The same with a montage of its own, in whose channels it looks for faults again. */
  @API(status = API.Status.INTERNAL)
  public TrialCutter(
      String recording, Layout given, TrialShape shape, @Nullable FaultLog found, Montage own) {
    montage = new Deriver(own, given, recording);
    Layout layout = montage.layout();
    this.shape = shape;
    channels = shape.channels().size();
    int[] picked =
        shape.channels().stream()
            .mapToInt(name -> ChannelChoice.find(layout.names(), name))
            .toArray();
    List<String> lacking =
        IntStream.range(0, channels)
            .filter(c -> picked[c] < 0)
            .mapToObj(shape.channels()::get)
            .toList();
    if (!lacking.isEmpty()) {
      throw new BadInputException(
          "the decoder needs %s, which %s lacks (it has %s)"
              .formatted(some(lacking), recording, some(layout.names())));
    }
    factor = (int) Math.max(1, layout.sfreq() / (FINENESS * shape.sfreq()));
    tapeRate = layout.sfreq() / factor;
    if (shape.length() / shape.sfreq() * tapeRate * channels > Tape.MAX_VALUES / 2.0) {
      throw new BadInputException(
          "the decoder's trials are too large for " + recording + " at its rate");
    }
    Conditioning conditioning =
        new Conditioning(layout, picked, layout.sfreq(), shape.band(), Mains.BOTH);
    conditioning.newFilters();
    used = conditioning.channels();
    // It examines the channels that a take would, so that a file's trials are the job's.
    finder =
        found == null || !own.equals(Montage.AS_RECORDED)
            ? new FaultFinder(layout, Intake.pick(layout, List.of()))
            : null;
    runs =
        new Runs(conditioning, AFTERMATH_SECONDS, finder == null ? found : finder.log, this::take);
    tape = new Tape(channels);
    sum = new float[channels];
  }

  /** Those of a trial, as the recording describes them. */
  @API(status = API.Status.INTERNAL)
  public List<Channel> channels() {
    return used;
  }

  public void push(Block given) {
    Block block = montage.apply(given);
    if (finder != null) {
      finder.log.forgetBefore(next);
      finder.push(block);
    }
    runs.push(block);
  }

  private void take(long sample, float[] frame, MaskTimeline faults) {
    if (sample != next || sample % factor == 0) {
      Arrays.fill(sum, 0);
      summed = 0;
    }
    next = sample + 1;
    faults.silence(frame, sample);
    summed += faults.isMasked(sample) ? 0 : 1;
    for (int c = 0; c < channels; c++) {
      sum[c] += frame[c] / (float) factor;
    }
    if (summed == factor) {
      tape.put(sample / factor, sum);
    }
  }

  /** Where on the tape a trial's sample begins. Frame j holds the time from j to j + 1. */
  private double edge(double onset, int sample) {
    return (onset + shape.start() + (sample - 0.5) / shape.sfreq()) * tapeRate + 0.5 / factor;
  }

  /** The time of a trial's first sample that is needed. */
  public double startOf(double onset) {
    return (edge(onset, 0) - 1) / tapeRate;
  }

  public boolean isComplete(double onset) {
    return Math.ceil(edge(onset, shape.length())) * factor <= (double) next;
  }

  /** A trial as samples × channels in SI units; null if any of it is missing or faulty. */
  public float @Nullable [] cut(double onset) {
    long first = (long) Math.floor(edge(onset, 0));
    int frames = (int) ((long) Math.ceil(edge(onset, shape.length())) - first);
    float[] fine = tape.read(first, frames);
    float[] trial = new float[shape.length() * channels];
    for (int t = 0; t < shape.length(); t++) {
      double from = edge(onset, t) - (double) first;
      double to = edge(onset, t + 1) - (double) first;
      for (int j = (int) from; j < Math.min(to, frames); j++) {
        if (Float.isNaN(fine[j * channels])) {
          return null;
        }
        float weight = (float) ((Math.min(to, j + 1) - Math.max(from, j)) / (to - from));
        for (int c = 0; c < channels; c++) {
          trial[t * channels + c] += weight * fine[j * channels + c];
        }
      }
    }
    return trial;
  }

  /** No stimulus before this onset will be asked for. */
  public void forgetBefore(double onset) {
    tape.forgetBefore((long) edge(onset, 0) - 1);
  }

  /**
   * Cuts the trials of stimuli that are in order, from the blocks that {@code play} hands to its
   * consumer.
   */
  public void cutAll(
      List<Stimulus> stimuli,
      Consumer<Consumer<Block>> play,
      BiConsumer<Stimulus, float @Nullable []> out) {
    Deque<Stimulus> coming = new ArrayDeque<>(stimuli);
    play.accept(
        block -> {
          push(block);
          while (!coming.isEmpty() && isComplete(coming.element().onset())) {
            out.accept(coming.element(), cut(coming.remove().onset()));
          }
          forgetBefore(
              coming.isEmpty() ? (double) next / factor / tapeRate : coming.element().onset());
        });
    coming.forEach(stimulus -> out.accept(stimulus, null));
  }

  public void transfer(StateTransfer state) {
    runs.transfer(state);
    tape.transfer(state);
    state.fill(sum);
    summed = state.integer(summed);
    next = state.integer(next);
    if (finder != null && state.version() >= 5) {
      finder.transfer(state);
    }
    montage.transfer(state);
  }
}
