package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Which channels of a recording are faulty at each sample, and why. Only the changes are stored, so
 * a sound signal costs nothing. A {@link FaultFinder} writes it, and every analysis reads it.
 */
@API(status = API.Status.INTERNAL)
public final class FaultLog {
  /** The order is stored in checkpoints. */
  private static final List<MaskReason> REASONS =
      List.of(MaskReason.GAP, MaskReason.SATURATED, MaskReason.FLAT, MaskReason.OUTLIER);

  /** The stretch of time that one of the {@link #masks} covers at least. */
  private static final double SLOT_SECONDS = 0.25;

  private final Layout layout;

  /** The layout's channels that are examined, in ascending order. */
  private final int[] channels;

  /** From each sample on, one code per channel of the layout: 0, or 1 plus its reason's index. */
  private final NavigableMap<Long, byte[]> changes = new TreeMap<>();

  private final byte[] sound;

  /** The first sample that was examined. */
  long begins;

  FaultLog(Layout layout, int[] channels) {
    this.layout = layout;
    this.channels = Arrays.stream(channels).sorted().distinct().toArray();
    sound = new byte[layout.channels().size()];
  }

  /** Whether all of some channels of the layout have been examined from a sample on. */
  boolean covers(int[] wanted, long first) {
    return first >= begins
        && Arrays.stream(wanted).allMatch(c -> Arrays.binarySearch(channels, c) >= 0);
  }

  /** Takes samples in order, each with the fault of some channels, or null where there is none. */
  void put(long sample, int[] channels, @Nullable MaskReason[] faults) {
    byte[] before = at(sample);
    byte[] codes = before;
    for (int i = 0; i < faults.length; i++) {
      MaskReason fault = faults[i];
      byte code = (byte) (fault == null ? 0 : 1 + REASONS.indexOf(fault));
      if (code != codes[channels[i]]) {
        codes = codes == before ? before.clone() : codes;
        codes[channels[i]] = code;
      }
    }
    if (codes != before) {
      changes.put(sample, codes);
    }
  }

  /** The codes at a sample. They stay the same up to the {@link #nextChange}. */
  byte[] at(long sample) {
    Map.Entry<Long, byte[]> last = changes.floorEntry(sample);
    return last == null ? sound : last.getValue();
  }

  static @Nullable MaskReason reason(byte code) {
    return code == 0 ? null : REASONS.get(code - 1);
  }

  long nextChange(long sample) {
    return Objects.requireNonNullElse(changes.higherKey(sample), Long.MAX_VALUE);
  }

  /** Until when nothing changes, if nothing has changed for so many seconds; otherwise now. */
  public double steadyUntil(double now, double seconds) {
    return Math.max(now, (double) nextChange(sampleAt(now - seconds)) / layout.sfreq());
  }

  private long sampleAt(double time) {
    return (long) Math.ceil(time * layout.sfreq());
  }

  /**
   * A block with NaN for each value that is missing, flat, clipped or shorted. A step is left as it
   * is, since it may be a stimulator's pulse.
   */
  public Block withoutFaults(Block block) {
    float[] values = block.values();
    for (long from = block.first(), to; from < block.end(); from = to) {
      to = Math.min(block.end(), nextChange(from));
      byte[] codes = at(from);
      for (int c : channels) {
        if (codes[c] != 0 && reason(codes[c]) != MaskReason.OUTLIER) {
          values = values == block.values() ? values.clone() : values;
          for (long t = from - block.first(); t < to - block.first(); t++) {
            values[(int) t * block.channels() + c] = Float.NaN;
          }
        }
      }
    }
    return new Block(block.first(), block.time(), block.channels(), values);
  }

  /** The faults of a stretch of time. One in more than half of the channels masks them all. */
  public List<Mask> masks(double from, double to) {
    List<Mask> masks = new ArrayList<>();
    for (double start = from, end; start < to; start = end) {
      double steady = Math.floor(Math.min(to, steadyUntil(start, 0)) / SLOT_SECONDS) * SLOT_SECONDS;
      end = Math.max(start + SLOT_SECONDS, steady);
      Map<MaskReason, Set<String>> faulty = new EnumMap<>(MaskReason.class);
      boolean most = false;
      for (long sample = sampleAt(start); sample < sampleAt(end); sample = nextChange(sample)) {
        byte[] codes = at(sample);
        int[] bad = Arrays.stream(channels).filter(c -> codes[c] != 0).toArray();
        most |= 2 * bad.length > channels.length;
        for (int c : bad) {
          faulty
              .computeIfAbsent(REASONS.get(codes[c] - 1), reason -> new LinkedHashSet<>())
              .add(layout.channels().get(c).name());
        }
      }
      for (Map.Entry<MaskReason, Set<String>> one : faulty.entrySet()) {
        masks.add(
            new Mask(
                start, end, one.getKey().label(), most ? List.of() : List.copyOf(one.getValue())));
        if (most) {
          break;
        }
      }
    }
    return masks;
  }

  /** No sample before this one will be asked for. */
  public void forgetBefore(long sample) {
    changes.headMap(Objects.requireNonNullElse(changes.floorKey(sample), Long.MIN_VALUE)).clear();
  }

  void transfer(StateTransfer state) {
    begins = state.integer(begins);
    state.entries(changes, 0L, state::integer, () -> sound, state::bytes);
  }
}
