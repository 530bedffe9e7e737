package io.neurodrip.connectors.lsl;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.GapFinder;
import io.neurodrip.core.recording.Layout;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Gathers stamped samples into blocks, with a gap where the stamps show that some were lost. */
final class Blocks {
  private static final double MAX_SECONDS = 0.1;

  private record Sample(double time, double[] values) {}

  private final Layout layout;
  private final Consumer<Block> out;
  private final GapFinder gaps;
  private final Deque<Sample> unnumbered = new ArrayDeque<>();
  private final List<Sample> open = new ArrayList<>();
  private long first;

  Blocks(Layout layout, Consumer<Block> out) {
    this.layout = layout;
    this.out = out;
    gaps = new GapFinder(1 / layout.sfreq(), (int) Math.max(8, layout.sfreq()), this::number);
  }

  void add(double time, double[] values) {
    unnumbered.add(new Sample(time, values));
    gaps.add(time);
  }

  private void number(long index) {
    if (index != first + open.size() || open.size() >= MAX_SECONDS * layout.sfreq()) {
      flush();
      first = index;
    }
    open.add(unnumbered.remove());
  }

  /** Sends the samples whose place is known. */
  void flush() {
    if (open.isEmpty()) {
      return;
    }
    int channels = layout.channels().size();
    float[] values = new float[open.size() * channels];
    double time = Double.POSITIVE_INFINITY;
    for (int t = 0; t < open.size(); t++) {
      // Of samples that were stamped together, the last waited least.
      time = Math.min(time, open.get(t).time - t / layout.sfreq());
      for (int c = 0; c < channels; c++) {
        values[t * channels + c] = (float) open.get(t).values[c];
      }
    }
    Block block = new Block(first, time, channels, values);
    first = block.end();
    open.clear();
    out.accept(block);
  }

  /** The connection has ended; a later one may go on. */
  void finish() {
    gaps.finish();
    flush();
  }
}
