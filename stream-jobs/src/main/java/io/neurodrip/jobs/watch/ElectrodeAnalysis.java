package io.neurodrip.jobs.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Numbers;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.ElectrodeCheck;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.samples.SampleTake;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * Tells the page each second how the electrodes stand and which stimuli have come. It keeps nothing
 * across a restart.
 */
@API(status = API.Status.INTERNAL)
public final class ElectrodeAnalysis implements Analysis {
  private static final int MAX_LABELS = 24;

  private final SampleTake take;
  private final ElectrodeCheck check;

  public ElectrodeAnalysis(SampleTake take) {
    this.take = take;
    check = new ElectrodeCheck(take.recordedLayout());
  }

  @Override
  public void recorded(Block block) {
    if (take.settings.alerts().live()) {
      check.push(block, this::publish);
    }
  }

  private void publish() {
    ObjectNode record = Json.object().put("time", take.received());
    ObjectNode faults = record.putObject("faults");
    List<Channel> channels = check.channels();
    for (int c = 0; c < channels.size(); c++) {
      String name = channels.get(c).name();
      String state =
          check.state(c).map(one -> one.name().toLowerCase(Locale.ROOT)).orElse("unsure");
      if (!state.equals("good")) {
        faults.put(
            name, state.equals("bridged") ? "bridged with " + check.partner(c).name() : state);
      }
      if (name.equals(take.controls.shownChannel())) {
        Unit unit = Unit.readable(channels.get(c).unit());
        Numbers.addRounded(
            record
                .putObject("trace")
                .put("channel", name)
                .put("unit", unit.base())
                .putArray("values"),
            Arrays.stream(check.trace(c)).map(value -> value / unit.factor()).toArray());
      }
    }
    ArrayNode stimuli = record.putArray("stimuli");
    take.controls.arrivals().entrySet().stream()
        .sorted(Comparator.comparingInt(one -> -one.getValue().count()))
        .limit(MAX_LABELS)
        .forEach(
            one ->
                stimuli
                    .addObject()
                    .put("label", one.getKey())
                    .put("count", one.getValue().count())
                    .put("last", one.getValue().last()));
    take.results.publishOnce(Topic.METERS, Json.object().set("electrodes", record));
  }

  @Override
  public void transfer(StateTransfer state) {}
}
