package io.neurodrip.jobs.internal.sessions;

import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.util.function.Consumer;

/** A session as Flink stores it: what its {@code transfer} wrote, and the format's version. */
public record SavedSession(int version, byte[] bytes) {
  public static SavedSession of(Consumer<StateTransfer> transfer) {
    StateWriter state = new StateWriter();
    transfer.accept(state);
    return new SavedSession(state.version(), state.toBytes());
  }

  /** Restores the state, which must be read to its last byte. */
  public void restore(Consumer<StateTransfer> transfer) {
    StateReader state = new StateReader(bytes, version);
    transfer.accept(state);
    if (state.hasMore()) {
      throw new IllegalStateException("the saved state goes on past the end of format " + version);
    }
  }
}
