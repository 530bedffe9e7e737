package io.neurodrip.jobs;

import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A session as Flink keeps it: live, or as bytes until it is next used.
 *
 * <p>A checkpoint writes state in the background, and so copies it before the operator goes on.
 * Here the copy takes the live session and leaves bytes behind, which spares rebuilding its tables.
 */
final class SavedSession {
  private @Nullable Session live;
  private byte[] bytes;

  /** The format of the bytes. One that is saved again unopened keeps its own. */
  private int version;

  SavedSession(byte[] bytes) {
    this(bytes, StateTransfer.VERSION);
  }

  SavedSession(byte[] bytes, int version) {
    this.bytes = bytes;
    this.version = version;
  }

  synchronized int version() {
    return version;
  }

  /** The live session; no bytes stand for a new one. */
  synchronized <S extends Session> S open(Class<S> type, Supplier<S> blank) {
    if (live == null) {
      live = blank.get();
      if (bytes.length > 0) {
        StateReader state = new StateReader(bytes, version);
        live.timer = state.integer(0L);
        live.transfer(state);
      }
      bytes = new byte[0];
      version = StateTransfer.VERSION;
    }
    return type.cast(live);
  }

  synchronized byte[] bytes() {
    if (live == null) {
      return bytes;
    }
    StateWriter state = new StateWriter();
    state.integer(live.timer);
    live.transfer(state);
    return state.toBytes();
  }

  synchronized SavedSession copy() {
    bytes = bytes();
    SavedSession copy = new SavedSession(live == null ? bytes : new byte[0], version);
    copy.live = live;
    live = null;
    return copy;
  }
}
