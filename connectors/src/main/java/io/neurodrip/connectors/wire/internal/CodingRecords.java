package io.neurodrip.connectors.wire.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.dictionary.Era;
import java.util.Arrays;
import java.util.Base64;

/** The records that tell which dictionary codes a recording. */
public final class CodingRecords {
  private CodingRecords() {}

  /** Of the topic {@code dictionaries}: one takes over at a sample, where its era begins. */
  public static ObjectNode takeover(Era era, long sample, DetectorPlan plan, byte[] archive) {
    ObjectNode record =
        Json.object()
            .put("dictionary", era.legend().dictionary())
            .put("sample", sample)
            .put("onset", era.from())
            .setAll(Pictures.of(plan));
    Arrays.stream(plan.scale()).forEach(record.putArray("scale")::add);
    LocationRecords.put(record, plan.conditioning().layout().geometry());
    era.legend().names().forEach(record.putArray("names")::add);
    return record.put(
        "npz",
        archive.length > Publication.MAX_BYTES
            ? null
            : Base64.getEncoder().encodeToString(archive));
  }
}
