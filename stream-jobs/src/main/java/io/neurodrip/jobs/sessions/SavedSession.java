package io.neurodrip.jobs.sessions;

import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A session as Flink stores it: what its {@code transfer} wrote, and the format's version. */
@API(status = API.Status.INTERNAL)
public final class SavedSession {
  /**
   * A checkpoint's thread rests after each state for this many times as long as it took to write.
   */
  private static final int RESTS = 4;

  private final int version;
  private final byte[] read;

  /**
   * That of a session that has just been saved. It becomes bytes on the checkpoint's own thread.
   */
  private final @Nullable StateWriter written;

  /** The task's own thread, which must never rest. */
  private final Thread saver = Thread.currentThread();

  private final Duration mostRest;

  public SavedSession(int version, byte[] bytes) {
    this(version, bytes, null, Duration.ZERO);
  }

  private SavedSession(int version, byte[] read, @Nullable StateWriter written, Duration mostRest) {
    this.mostRest = mostRest;
    this.version = version;
    this.read = read;
    this.written = written;
  }

  /**
   * Saves a session. The threads of a checkpoint would take every core from the tasks and the
   * broker, so the one that writes it then rests, for at most {@code mostRest}.
   */
  static SavedSession of(Consumer<StateTransfer> transfer, Duration mostRest) {
    StateWriter state = new StateWriter();
    transfer.accept(state);
    return new SavedSession(state.version(), new byte[0], state, mostRest);
  }

  /** Writes the version, the length and the bytes. */
  public void writeTo(DataOutput out) throws IOException {
    out.writeInt(version);
    if (written == null) {
      out.writeInt(read.length);
      out.write(read);
    } else {
      out.writeInt(written.size());
      long began = System.nanoTime();
      written.writeTo(out);
      if (!saver.equals(Thread.currentThread())) {
        LockSupport.parkNanos(Math.min(mostRest.toNanos(), RESTS * (System.nanoTime() - began)));
      }
    }
  }

  /** Restores the state, which must be read to its last byte. */
  public void restore(Consumer<StateTransfer> transfer) {
    StateReader state = new StateReader(written == null ? read : written.toBytes(), version);
    transfer.accept(state);
    if (state.hasMore()) {
      throw new IllegalStateException("the saved state goes on past the end of format " + version);
    }
  }
}
