package io.neurodrip.connectors.numpy;

import io.neurodrip.connectors.files.OutputFile;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * Writes a two-dimensional {@code .npy} in any order, in constant memory. Unset values are zero.
 */
public final class MatrixFile implements Closeable {
  private final OutputFile file;
  private final long columns;
  private final int itemSize;
  private final int offset;

  /** Of float64 if {@code wide}, and otherwise of float32. */
  public MatrixFile(Path path, int rows, long columns, boolean wide) {
    this.columns = columns;
    itemSize = wide ? Double.BYTES : Float.BYTES;
    byte[] header = NpyHeader.encode("<f" + itemSize, rows, columns);
    offset = header.length;
    file = OutputFile.ofKind(path, ".npy", "\u0093NUMPY");
    file.writeAt(0, ByteBuffer.wrap(header));
    if (rows > 0 && columns > 0) {
      set(rows - 1, columns - 1, 0);
    }
  }

  /** Sets values along a row, from a column on; those past its end are left out. */
  public void set(int row, long column, double... values) {
    int count = (int) Math.max(0, Math.min(values.length, columns - column));
    ByteBuffer bytes = ByteBuffer.allocate(count * itemSize).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      if (itemSize == Double.BYTES) {
        bytes.putDouble(values[i]);
      } else {
        bytes.putFloat((float) values[i]);
      }
    }
    file.writeAt(offset + (row * columns + column) * itemSize, bytes.flip());
  }

  public void commit() {
    file.commit();
  }

  @Override
  public void close() {
    file.close();
  }
}
