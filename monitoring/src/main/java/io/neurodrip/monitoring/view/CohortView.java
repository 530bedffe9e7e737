package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.cohort.TidyTable;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.LocationRecords;
import io.neurodrip.connectors.wire.Numbers;
import io.neurodrip.core.cohort.CommonGroup;
import io.neurodrip.core.cohort.Population;
import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.recording.Channel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** What a cohort's report draws. */
@API(status = API.Status.INTERNAL)
public final class CohortView {
  private CohortView() {}

  /** The report's data. {@code channels} are those of the population's dictionary. */
  public static ObjectNode of(
      Population population,
      List<TidyTable> tables,
      List<Channel> channels,
      Periods periods,
      Map<String, String> settings) {
    ObjectNode data = Json.object().put("sfreq", population.clustering().dictionary().sfreq());
    ObjectNode byName = data.putObject("tables");
    tables.forEach(table -> byName.set(table.name, table.toJson()));
    settings.forEach(data.putObject("settings")::put);
    data.putArray("periods").add(periods.before()).add(periods.end());
    Numbers.addPlaces(data.putArray("channels"), channels);
    ArrayNode pictures = data.putArray("pictures");
    for (CommonGroup group : population.common()) {
      ObjectNode picture = pictures.addObject();
      Numbers.addRounded(picture.putArray("u"), doubles(group.representative().u()));
      Numbers.addRounded(picture.putArray("v"), doubles(group.representative().v()));
      if (!group.changes().isEmpty()) {
        Numbers.addRounded(picture.putArray("course"), group.changes().get(0).course());
      }
      Optional.ofNullable(group.dipole())
          .map(LocationRecords::of)
          .ifPresent(dipole -> picture.set("dipole", dipole));
    }
    return data;
  }

  private static double[] doubles(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }
}
