package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.StreamValues;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;

/** The counts of XDF and LSL, which say first how many bytes they have. */
public final class VariableLength {
  private VariableLength() {}

  /** A length, after a byte that tells its width. */
  public static long read(InputStream in, ByteOrder order) throws IOException {
    Encoding encoding =
        switch ((int) StreamValues.numbers(in, Encoding.INT8, 1, order)[0]) {
          case 1 -> Encoding.UINT8;
          case 2 -> Encoding.UINT16;
          case 4 -> Encoding.UINT32;
          case 8 -> Encoding.INT64;
          default -> throw new IOException("a length is damaged");
        };
    return (long) StreamValues.numbers(in, encoding, 1, order)[0];
  }
}
