package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Conditions blocks that come in order, and starts afresh after each long gap. Faults are marked,
 * but not reported.
 */
public final class Runs {
  /** Takes the conditioned frames. */
  public interface Sink {
    /** A run begins. */
    default void begin() {}

    /** Is lent the next frame as it is before the filters. */
    default void unfiltered(float[] frame) {}

    /** Is lent a frame; {@code faults} tells of its sample alone. */
    void frame(long sample, float[] frame, MaskTimeline faults);
  }

  private final Conditioning conditioning;
  private final int reach;
  private final Sink sink;
  private final @Nullable FaultLog found;
  private final float[] missing;
  private @Nullable Run run;

  private final class Run {
    final long start;
    final MaskTimeline faults;
    final Conditioner conditioner;
    long next;

    Run(long start) {
      this.start = start;
      next = conditioning.conditionedIndex(start);
      double sfreq = conditioning.sfreq();
      faults =
          new MaskTimeline(
              sfreq,
              conditioning.layout().sfreq(),
              conditioning.channels().stream().map(Channel::name).toList(),
              2 * reach,
              (int) sfreq,
              next,
              mask -> {},
              activation -> {});
      conditioner =
          new Conditioner(
              conditioning,
              conditioning.newFilters(),
              start,
              true,
              found,
              faults,
              sink::unfiltered,
              frame -> {
                sink.frame(next, frame, faults);
                faults.settle(++next - faults.hindsight());
              });
      sink.begin();
    }
  }

  /** A fault lasts {@code aftermath} seconds longer than it is seen. */
  public Runs(Conditioning conditioning, double aftermath, Sink sink) {
    this(conditioning, aftermath, null, sink);
  }

  /** The same with the faults that a take has {@code found}. */
  @API(status = API.Status.INTERNAL)
  public Runs(Conditioning conditioning, double aftermath, @Nullable FaultLog found, Sink sink) {
    this.found = found;
    this.conditioning = conditioning;
    this.sink = sink;
    reach = (int) (aftermath * conditioning.sfreq());
    missing = new float[conditioning.layout().channels().size()];
    Arrays.fill(missing, Float.NaN);
  }

  public void push(Block block) {
    if (run == null
        || (double) (block.first() - run.conditioner.next()) > conditioning.layout().sfreq()) {
      run = new Run(block.first());
    }
    while (run.conditioner.next() < block.first()) {
      run.conditioner.push(missing, 0);
    }
    run.conditioner.push(block);
  }

  /** Before the sink's own state, since restoring begins a run. */
  public void transfer(StateTransfer state) {
    if (state.flag(run != null)) {
      long start = state.integer(run == null ? 0 : run.start);
      run = run != null ? run : new Run(start);
      run.faults.transfer(state);
      run.conditioner.transfer(state);
      run.next = state.integer(run.next);
    }
  }
}
