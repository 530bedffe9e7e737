package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Simulation;
import java.io.Closeable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open recording, read once from its start. */
public interface Recording extends Closeable {
  /** A simulation, read as a file would be. */
  static Recording of(Simulation simulation) {
    return new Recording() {
      @Override
      public Layout layout() {
        return simulation.layout();
      }

      @Override
      public long samples() {
        return simulation.samples();
      }

      @Override
      public List<Stimulus> stimuli() {
        return simulation.truth().stimuli();
      }

      @Override
      public @Nullable Block read(int most) {
        return simulation.read(most);
      }

      @Override
      public void close() {}
    };
  }

  Layout layout();

  /** Up to the last sample, gaps included. */
  long samples();

  /** The file's own markers, in order of onset. */
  List<Stimulus> stimuli();

  /** The next samples, at most so many, or null at the end. A gap lies between two blocks. */
  @Nullable Block read(int most);

  /** The time between its samples in which there are none. */
  default List<Mask> gaps() {
    return List.of();
  }

  /** The time that is marked as bad, or that spans a join between two segments, in order. */
  default List<Mask> marked() {
    return List.of();
  }

  default double duration() {
    return (double) samples() / layout().sfreq();
  }

  /** Reads up to a sample, in blocks of a size that suits any number of channels. */
  default void forEachBlock(long end, Consumer<Block> each) {
    int most = Math.max(1, (1 << 17) / layout().channels().size());
    for (Block block = read(most); block != null && block.first() < end; block = read(most)) {
      each.accept(block.slice(block.first(), Math.min(end, block.end())));
    }
  }

  @Override
  void close();
}
