package io.neurodrip.jobs;

import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A dictionary that was published.
 *
 * @param offset that of its record, which orders it among others
 * @param appended when the broker took that, or 0
 */
record Published(long offset, long appended, Publication publication) {
  /** Every task has surely heard of it after this many milliseconds. */
  private static final long SPREAD = 200;

  /** Finds those that apply to a recording. */
  interface Lookup {
    /**
     * In order, all that came after the one at an offset, and before a record that was {@code sent}
     * at a time.
     */
    List<Published> after(long offset, long sent);

    /** Those of them that are in force for a block. */
    default List<Published> due(long offset, long sent) {
      return after(offset, sent).stream().takeWhile(one -> one.isDue(sent)).toList();
    }

    /** Those of them that a take begins with: the newest with no time, and all that follow it. */
    default List<Published> standing(long offset, long sent) {
      List<Published> all = after(offset, sent);
      int from = IntStream.range(0, all.size()).filter(i -> !all.get(i).isTimed()).max().orElse(0);
      return all.subList(from, all.size());
    }
  }

  static long offsetOf(byte[] stored) {
    return ByteBuffer.wrap(stored).getLong();
  }

  /**
   * The order of the two records decides, and not when the job reads them, so a restart decides the
   * same.
   */
  static boolean precedes(byte[] stored, long sent) {
    return sent == 0 || ByteBuffer.wrap(stored).getLong(Long.BYTES) <= sent;
  }

  private boolean isTimed() {
    return publication.sample() != null || publication.onset() != null;
  }

  private boolean isDue(long sent) {
    return sent == 0 || appended == 0 || isTimed() || appended + SPREAD <= sent;
  }

  static Published decode(byte[] stored) {
    return new Published(
        offsetOf(stored),
        ByteBuffer.wrap(stored).getLong(Long.BYTES),
        Publication.from(Json.parse(Arrays.copyOfRange(stored, 2 * Long.BYTES, stored.length))));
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
