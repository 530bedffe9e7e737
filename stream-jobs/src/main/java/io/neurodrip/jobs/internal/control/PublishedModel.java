package io.neurodrip.jobs.internal.control;

import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A dictionary or decoder that was published.
 *
 * @param key the recording that it is for; empty for all
 * @param offset that of its record, which orders it among others
 * @param appended when the broker took that record, or 0
 */
public record PublishedModel(String key, long offset, long appended, Publication publication) {
  boolean isTimed() {
    return publication.sample() != null || publication.onset() != null;
  }

  static PublishedModel decode(String key, byte[] stored) {
    ByteBuffer head = ByteBuffer.wrap(stored);
    byte[] record = Arrays.copyOfRange(stored, 2 * Long.BYTES, stored.length);
    return new PublishedModel(
        key, head.getLong(), head.getLong(), Publication.from(Json.parse(record)));
  }

  byte[] encode() {
    byte[] record = publication.encode();
    return ByteBuffer.allocate(2 * Long.BYTES + record.length)
        .putLong(offset)
        .putLong(appended)
        .put(record)
        .array();
  }
}
