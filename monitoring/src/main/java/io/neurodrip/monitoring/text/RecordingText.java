package io.neurodrip.monitoring.text;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What a recording's file holds. */
public final class RecordingText {
  private static final int MAX_LABELS = 20;

  private RecordingText() {}

  public static String of(Recording recording, List<Stimulus> stimuli) {
    Layout layout = recording.layout();
    List<List<String>> channels =
        new ArrayList<>(List.of(List.of("type", "unit", "count", "channels")));
    layout.channels().stream()
        .collect(
            Collectors.groupingBy(
                channel ->
                    List.of(
                        channel.type().label()
                            + (channel.bad()
                                ? ", bad"
                                : channel.type().isSignal() ? "" : ", not coded"),
                        channel.unit()),
                LinkedHashMap::new,
                Collectors.mapping(Channel::name, Collectors.toList())))
        .forEach(
            (kind, names) ->
                channels.add(
                    List.of(
                        kind.get(0),
                        kind.get(1),
                        Integer.toString(names.size()),
                        BadInputException.some(names))));
    Map<String, List<Stimulus>> byLabel =
        stimuli.stream()
            .collect(Collectors.groupingBy(Stimulus::label, TreeMap::new, Collectors.toList()));
    List<List<String>> labels =
        new ArrayList<>(List.of(List.of("stimulus", "count", "first (s)", "last (s)")));
    byLabel.values().stream()
        .limit(MAX_LABELS)
        .forEach(
            all ->
                labels.add(
                    List.of(
                        all.get(0).label(),
                        Integer.toString(all.size()),
                        Terminal.format("%.3f", all.get(0).onset()),
                        Terminal.format("%.3f", all.get(all.size() - 1).onset()))));
    List<Mask> gaps = recording.gaps();
    return Terminal.format(
            "%.1f s: %d samples at %s Hz",
            recording.duration(), recording.samples(), BadInputException.plain(layout.sfreq()))
        + (gaps.isEmpty()
            ? ""
            : Terminal.format(
                ", with %s of %.3f s in all",
                Terminal.counted(gaps.size(), "gap", "gaps"),
                gaps.stream().mapToDouble(Mask::duration).sum()))
        + "\n\n"
        + Terminal.table(channels)
        + "\n"
        + (stimuli.isEmpty() ? "There are no stimuli.\n" : Terminal.table(labels))
        + (byLabel.size() > MAX_LABELS
            ? "and " + (byLabel.size() - MAX_LABELS) + " more labels\n"
            : "");
  }

  public static String json(Recording recording, List<Stimulus> stimuli) {
    ObjectNode json =
        Json.object().put("sfreq", recording.layout().sfreq()).put("samples", recording.samples());
    recording.layout().channels().stream()
        .map(SampleMessage.Start::toJson)
        .forEach(json.putArray("channels")::add);
    ArrayNode events = json.putArray("events");
    stimuli.forEach(
        stimulus ->
            events.addObject().put("onset", stimulus.onset()).put("label", stimulus.label()));
    ArrayNode gaps = json.putArray("gaps");
    recording
        .gaps()
        .forEach(gap -> gaps.addObject().put("onset", gap.onset()).put("duration", gap.duration()));
    return json + "\n";
  }
}
