package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.core.BadInputException;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary or a decoder on the {@code control} topic, for the recording of its key or with no
 * key for all.
 *
 * @param archive the {@code .npz}
 * @param sample where it takes over; if null, at {@code onset}; if that is null too, at once
 */
public record Publication(byte[] archive, @Nullable Long sample, @Nullable Double onset) {
  /** The largest archive that still fits a Kafka record once it is in base 64. */
  public static final int MAX_BYTES = 5 << 20;

  public Publication {
    if (archive.length > MAX_BYTES) {
      throw new BadInputException(
          "a dictionary of more than 5 MiB cannot be published; give it to serve with --dictionary");
    }
    if ((sample != null && sample < 0) || (onset != null && !(onset >= 0 && onset < 1e9))) {
      throw new BadInputException("a dictionary takes over at a sample or time of 0 or more");
    }
  }

  public static Publication from(JsonNode record) {
    return new Publication(
        archiveOf(record),
        record.hasNonNull("sample") ? Long.valueOf((long) Json.number(record, "sample")) : null,
        record.hasNonNull("onset") ? Double.valueOf(Json.number(record, "onset")) : null);
  }

  /** The archive in a record of {@code control} or {@code dictionaries}. */
  public static byte[] archiveOf(JsonNode record) {
    try {
      return Base64.getDecoder().decode(record.path("npz").asText().replaceAll("\\s", ""));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("npz must be a .npz file in base 64", e);
    }
  }

  /** The sample at which it takes over, or −1 for at once. */
  public long sampleAt(double sfreq) {
    return sample != null ? sample : onset != null ? (long) Math.ceil(onset * sfreq - 1e-6) : -1;
  }

  public byte[] encode() {
    return Json.bytes(
        Json.object()
            .put("type", "dictionary")
            .put("sample", sample)
            .put("onset", onset)
            .put("npz", Base64.getEncoder().encodeToString(archive)));
  }
}
