package io.neurodrip.connectors.wire;

import static io.neurodrip.core.BadInputException.plain;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A block of samples as JSON, or in the binary form that starts with {@code NDB1}. */
final class BlockCodec {
  private static final byte[] MAGIC = "NDB1".getBytes(US_ASCII);
  private static final int HEADER = 28;

  /** Years at any rate, and still exact as a double. */
  private static final long MAX_FIRST = 1L << 44;

  private BlockCodec() {}

  static boolean isBinary(byte[] record) {
    return Arrays.equals(record, 0, Math.min(record.length, MAGIC.length), MAGIC, 0, MAGIC.length);
  }

  static byte[] toBinary(Block block) {
    ByteBuffer bytes =
        ByteBuffer.allocate(HEADER + Float.BYTES * block.values().length)
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(MAGIC).putLong(block.first()).putDouble(block.time());
    bytes.putInt(block.samples()).putInt(block.channels());
    bytes.asFloatBuffer().put(block.values());
    return bytes.array();
  }

  static Block fromBinary(byte[] record) {
    if (record.length < HEADER) {
      throw new BadInputException(
          "a binary block has a header of %s bytes, but this one has %s in all"
              .formatted(HEADER, record.length));
    }
    ByteBuffer bytes =
        ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC.length);
    long first = bytes.getLong();
    double time = bytes.getDouble();
    int samples = bytes.getInt();
    int channels = bytes.getInt();
    if (samples < 0
        || channels < 1
        || (double) samples * channels * Float.BYTES != bytes.remaining()) {
      throw new BadInputException(
          "a binary block of %s samples and %s channels cannot have %s bytes of values"
              .formatted(samples, channels, bytes.remaining()));
    }
    float[] values = new float[samples * channels];
    bytes.asFloatBuffer().get(values);
    return new Block(
        checked((double) first), Double.isFinite(time) ? time : Double.NaN, channels, values);
  }

  static Block fromJson(ObjectNode object) {
    long first = checked(Json.number(object, "first"));
    JsonNode rows = object.path("data");
    if (!rows.isArray() || (!rows.isEmpty() && (!rows.get(0).isArray() || rows.get(0).isEmpty()))) {
      throw Json.wrong(object, "data", "a list with one row of values per sample");
    }
    int channels = Math.max(1, rows.path(0).size());
    for (JsonNode row : rows) {
      if (!row.isArray() || row.size() != channels) {
        throw new BadInputException(
            "every row of data must be a list of " + channels + " values, as the first is");
      }
    }
    float[] values = new float[rows.size() * channels];
    for (int i = 0; i < values.length; i++) {
      JsonNode value = rows.get(i / channels).get(i % channels);
      if (!value.isNumber() && !value.isNull()) {
        throw new BadInputException(
            "row " + i / channels + " of data holds something other than numbers and null");
      }
      values[i] = value.isNull() ? Float.NaN : value.floatValue();
    }
    boolean timeless = Double.isNaN(object.path("time").doubleValue());
    return new Block(
        first, timeless ? Double.NaN : Json.optionalNumber(object, "time"), channels, values);
  }

  private static long checked(double first) {
    if (first < 0 || first > MAX_FIRST || first != Math.rint(first)) {
      throw new BadInputException(
          "first must be the index of a sample, counted from 0, not " + plain(first));
    }
    return (long) first;
  }
}
