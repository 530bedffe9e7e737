package io.neurodrip.cli.commands;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.recording.Block;
import io.neurodrip.jobs.analysis.SlowWork;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/** Reads a recording's next block on another thread, while the caller works on the last. */
final class ReadAhead {
  private static final int BLOCK_VALUES = 1 << 17;

  private ReadAhead() {}

  static void forEachBlock(Recording recording, Consumer<Block> each) {
    int samples = Math.max(1, BLOCK_VALUES / recording.layout().channels().size());
    Callable<Optional<Block>> read = () -> Optional.ofNullable(recording.read(samples));
    ExecutorService reader = Executors.newSingleThreadExecutor();
    try {
      Optional<Block> block = SlowWork.result(reader.submit(read));
      while (block.isPresent()) {
        Future<Optional<Block>> next = reader.submit(read);
        each.accept(block.get());
        block = SlowWork.result(next);
      }
    } finally {
      reader.shutdownNow();
    }
  }
}
