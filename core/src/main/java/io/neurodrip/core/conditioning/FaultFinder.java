package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The one pass over a recording's samples that finds hard faults: values that are missing, flat,
 * clipped, shorted or violently stepping. It needs no dictionary, and writes a {@link FaultLog}.
 */
@API(status = API.Status.INTERNAL)
public final class FaultFinder {
  /** No measurement is this large, and its square would not fit a float. */
  private static final float ABSURD = 0x1p50f;

  /** After a longer hole, nothing that was learned of the channels is trusted. */
  private static final double LONG_GAP_SECONDS = 1;

  public final FaultLog log;
  private final Layout layout;
  private final ChannelRows rows;
  private final @Nullable MaskReason[] faults;

  /** Per channel, whether its value in the sample at hand needs a closer look. */
  private final float[] odd;

  private final float[] single;

  private ChannelWatch watch;
  private @Nullable ShortWatch shorts;

  /** Whether any channel is faulty now. After a restore, the first sample tells. */
  private boolean isFaulty = true;

  private long next;

  /** Examines some channels of a layout. */
  public FaultFinder(Layout layout, int[] channels) {
    this.layout = layout;
    log = new FaultLog(layout, channels);
    rows = new ChannelRows(layout, channels);
    faults = new MaskReason[channels.length];
    odd = new float[rows.toSi.length];
    single = odd.clone();
    startAt(0);
  }

  /** Begins at a sample of a take that is under way. */
  public void skipTo(long sample) {
    log.begins = sample;
    next = sample;
  }

  /** Learns the channels afresh from a sample on. */
  private void startAt(long sample) {
    next = sample;
    List<Channel> channels = Arrays.stream(rows.picked).mapToObj(layout.channels()::get).toList();
    watch = new ChannelWatch(channels.size(), layout.sfreq());
    shorts =
        channels.stream().anyMatch(channel -> channel.type() == ChannelType.EEG)
            ? new ShortWatch(channels, rows.toSi, layout.sfreq())
            : null;
  }

  /** Takes blocks in order. A hole between two is a fault of every channel. */
  public void push(Block block) {
    if ((double) (block.first() - next) > LONG_GAP_SECONDS * layout.sfreq()) {
      Arrays.fill(faults, MaskReason.GAP);
      log.put(next, rows.picked, faults);
      isFaulty = true;
      startAt(block.first());
    }
    while (next < block.first()) {
      Arrays.fill(rows.values, 0, faults.length, Float.NaN);
      examine();
    }
    push(block.values(), 0, block.samples(), next);
  }

  /** Takes samples from the {@code first} on, at an index into the values of all channels. */
  void push(float[] values, int at, int samples, long first) {
    for (next = first; next < first + samples; ) {
      int done = (int) (next - first);
      int count =
          isFaulty ? 1 : Math.min(samples - done, shorts == null ? samples : shorts.untilLook());
      count = rows.gather(values, at + done * layout.channels().size(), Math.max(1, count));
      int calm = count > 1 ? watch.takeCalm(rows.values, count, ABSURD) : 0;
      if (calm == 0) {
        examine();
      } else {
        var unused = shorts != null && shorts.add(rows.values, calm);
        watch.endSamples(calm);
        next += calm;
      }
    }
  }

  /** Looks closely at the first of the gathered samples. */
  private void examine() {
    System.arraycopy(rows.values, 0, single, 0, single.length);
    watch.screen(single, odd);
    var unused = shorts != null && shorts.add(rows.values, 1);
    boolean wasFaulty = isFaulty;
    isFaulty = false;
    for (int c = 0; c < faults.length; c++) {
      faults[c] = faultOf(c, rows.values[c]);
      isFaulty |= faults[c] != null;
    }
    watch.endSamples(1);
    if (isFaulty || wasFaulty) {
      log.put(next, rows.picked, faults);
    }
    next++;
  }

  private @Nullable MaskReason faultOf(int c, float value) {
    boolean missing = !(Math.abs(value) < ABSURD);
    MaskReason seen = odd[c] > 0 ? watch.judge(c, missing ? Float.NaN : value) : null;
    if (shorts != null && seen != null && seen != MaskReason.FLAT) {
      shorts.stepped(c);
    }
    boolean shorted = seen != MaskReason.SATURATED && shorts != null && shorts.isShorted(c);
    return missing ? MaskReason.GAP : shorted ? MaskReason.FLAT : seen;
  }

  /** Saves or restores it. Formats before 5 hold only what it has learned of the channels. */
  public void transfer(StateTransfer state) {
    watch.transfer(state);
    if (shorts != null && state.version() >= 3) {
      shorts.transfer(state);
    }
    if (state.version() >= 5) {
      next = state.integer(next);
      log.transfer(state);
    }
  }
}
