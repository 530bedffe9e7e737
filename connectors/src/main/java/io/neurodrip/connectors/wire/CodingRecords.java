package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.detection.Coder;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.dictionary.Era;
import java.util.Arrays;
import java.util.Base64;
import org.apiguardian.api.API;

/** The records that tell which dictionary codes a recording. */
@API(status = API.Status.INTERNAL)
public final class CodingRecords {
  private CodingRecords() {}

  /** The record of the topic {@code dictionaries} for a dictionary that takes over at a sample. */
  public static ObjectNode takeover(Era era, long sample, Coder coder, byte[] archive) {
    DetectorPlan plan = coder.plan;
    ObjectNode record =
        Json.object()
            .put("dictionary", era.legend().dictionary())
            .put("sample", sample)
            .put("onset", era.from())
            .setAll(Pictures.of(plan.conditioning(), coder.dictionary()));
    Arrays.stream(plan.scale()).forEach(record.putArray("scale")::add);
    LocationRecords.put(record, plan.conditioning().layout().geometry());
    era.legend().names().forEach(record.putArray("names")::add);
    if (!era.legend().gained().isEmpty()) {
      era.legend().gained().forEach(record.putArray("gained")::add);
    }
    boolean fits = archive.length <= Publication.MAX_BYTES;
    return record.put("npz", fits ? Base64.getEncoder().encodeToString(archive) : null);
  }
}
