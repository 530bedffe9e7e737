package io.neurodrip.jobs.control;

import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * A dictionary or decoder that was published.
 *
 * @param key the recording that it is for; empty for all
 * @param offset that of its record, which orders it among others
 * @param appended when the broker took that record, or 0
 */
@API(status = API.Status.INTERNAL)
public record PublishedModel(String key, long offset, long appended, Publication publication) {
  boolean isTimed() {
    return publication.sample() != null || publication.onset() != null;
  }

  /** Whether this is the record of a model that is known already. */
  boolean repeats(PublishedModel known) {
    return key.equals(known.key)
        && appended == known.appended
        && (offset == known.offset
            || (offset < known.offset
                && appended > 0
                && Arrays.equals(publication.encode(), known.publication.encode())));
  }

  /** This model, with its offset raised if need be so that it is ordered after another. */
  PublishedModel placedAfter(PublishedModel earlier) {
    return new PublishedModel(key, Math.max(offset, earlier.offset + 1), appended, publication);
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
