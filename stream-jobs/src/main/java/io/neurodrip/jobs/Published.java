package io.neurodrip.jobs;

import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** A dictionary that was published, and the offset of its record, which orders it among others. */
record Published(long offset, Publication publication) {
  /** Finds the newest that applies to a recording. */
  interface Lookup {
    /** Only if it came after the one at this offset. */
    Optional<Published> after(long offset);
  }

  static long offsetOf(byte[] stored) {
    return ByteBuffer.wrap(stored).getLong();
  }

  static Published decode(byte[] stored) {
    return new Published(
        offsetOf(stored),
        Publication.from(Json.parse(Arrays.copyOfRange(stored, Long.BYTES, stored.length))));
  }

  byte[] encode() {
    byte[] record = publication.encode();
    return ByteBuffer.allocate(Long.BYTES + record.length).putLong(offset).put(record).array();
  }
}
