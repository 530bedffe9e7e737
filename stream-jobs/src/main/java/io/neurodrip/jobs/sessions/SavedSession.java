package io.neurodrip.jobs.sessions;

import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.io.DataOutput;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A session as Flink stores it: what its {@code transfer} wrote, and the format's version. */
@API(status = API.Status.INTERNAL)
public final class SavedSession {
  /** After a state of this size, its writer rests for some times as long as it has worked. */
  private static final int LARGE_BYTES = 1 << 20;

  private static final int RESTS = 4;
  private static final long MAX_REST_NANOS = 40_000_000;

  private final int version;
  private final byte[] read;

  /**
   * That of a session that has just been saved. It becomes bytes on the checkpoint's own thread.
   */
  private final @Nullable StateWriter written;

  private final Thread saver = Thread.currentThread();

  public SavedSession(int version, byte[] bytes) {
    this(version, bytes, null);
  }

  private SavedSession(int version, byte[] read, @Nullable StateWriter written) {
    this.version = version;
    this.read = read;
    this.written = written;
  }

  public static SavedSession of(Consumer<StateTransfer> transfer) {
    StateWriter state = new StateWriter();
    transfer.accept(state);
    return new SavedSession(state.version(), new byte[0], state);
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
      written.writeTo(
          out); // The checkpoint's threads would else take every core from the tasks and the
      // broker.
      LockSupport.parkNanos(
          saver == Thread.currentThread() || written.size() < LARGE_BYTES
              ? 0
              : Math.min(MAX_REST_NANOS, RESTS * (System.nanoTime() - began)));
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
