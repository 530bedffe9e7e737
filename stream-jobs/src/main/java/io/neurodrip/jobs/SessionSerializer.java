package io.neurodrip.jobs;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.sessions.SavedSession;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.base.TypeSerializerSingleton;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Stores a session as a format version, a length, and what its {@code transfer} wrote. */
final class SessionSerializer extends TypeSerializerSingleton<SavedSession> {

  @Override
  public void serialize(SavedSession session, DataOutputView out) throws IOException {

    session.writeTo(out);
  }

  @Override
  public SavedSession deserialize(DataInputView in) throws IOException {
    int version = in.readInt();
    if (version < 1 || version > StateTransfer.VERSION) {
      throw new IOException(
          "this state has format version " + version + ", which needs a newer neurodrip");
    }
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return new SavedSession(version, bytes);
  }

  @Override
  public SavedSession deserialize(SavedSession reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  @Override
  public SavedSession copy(SavedSession from) {
    return from;
  }

  @Override
  public SavedSession copy(SavedSession from, SavedSession reuse) {
    return from;
  }

  @Override
  public void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public SavedSession createInstance() {
    return new SavedSession(StateTransfer.VERSION, new byte[0]);
  }

  @Override
  public boolean isImmutableType() {
    return true;
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public TypeSerializerSnapshot<SavedSession> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Savepoints hold this class's name. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<SavedSession> {
    public Snapshot() {
      super(SessionSerializer::new);
    }
  }
}
