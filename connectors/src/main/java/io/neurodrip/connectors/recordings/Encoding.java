package io.neurodrip.connectors.recordings;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How a file or a stream stores a number. */
public enum Encoding {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT32(4),
  INT64(8),
  FLOAT32(4),
  FLOAT64(8),
  INT24(3);

  public final int size;

  Encoding(int size) {
    this.size = size;
  }

  /** The number that starts at a byte. */
  public double get(ByteBuffer bytes, int at) {
    return switch (this) {
      case INT8 -> bytes.get(at);
      case UINT8 -> Byte.toUnsignedInt(bytes.get(at));
      case INT16 -> bytes.getShort(at);
      case UINT16 -> bytes.getChar(at);
      case INT32 -> bytes.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(bytes.getInt(at));
      case INT64 -> (double) bytes.getLong(at);
      case FLOAT32 -> bytes.getFloat(at);
      case FLOAT64 -> bytes.getDouble(at);
      case INT24 ->
          bytes.order().equals(ByteOrder.LITTLE_ENDIAN)
              ? bytes.getChar(at) | bytes.get(at + 2) << 16
              : bytes.get(at) << 16 | bytes.getChar(at + 1);
    };
  }
}
