package io.neurodrip.monitoring.text.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.text.Terminal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a file holds, and how it is understood.
 *
 * @param source where the stimuli are from, in words
 * @param leftOut by name, why a channel is no signal
 */
public record Inspection(
    Recording recording, List<Stimulus> stimuli, String source, Map<String, String> leftOut) {
  private static final int MAX_LABELS = 20;

  /** No experiment has a second stimulus this soon after each first. */
  private static final double ECHO_SECONDS = 0.02;

  private static final int MIN_ECHOES = 3;

  /**
   * By channel, why a dictionary that is learned with no option would not code it; empty if it
   * would.
   */
  private List<String> reasons() {
    List<Channel> channels = recording.layout().channels();
    Set<ChannelType> coded =
        Learner.typesOf(
            channels.stream()
                .filter(channel -> channel.type().isSignal() && !channel.bad())
                .toList());
    return channels.stream()
        .map(
            channel ->
                !channel.type().isSignal()
                    ? leftOut.getOrDefault(channel.name(), "it is no brain signal")
                    : channel.bad()
                        ? "it is marked as bad"
                        : coded.contains(channel.type())
                            ? ""
                            : "one kind of signal is coded, unless --channels names more")
        .toList();
  }

  public String text() {
    return size()
        + "\n\n"
        + channels()
        + "\n"
        + (stimuli.isEmpty() ? "There are no stimuli.\n" : labels());
  }

  private String size() {
    return Terminal.format(
            "%.1f s: %d samples at %s Hz",
            recording.duration(),
            recording.samples(),
            BadInputException.plain(recording.layout().sfreq()))
        + spans(recording.gaps(), "gap")
        + spans(recording.marked(), "masked span");
  }

  private static String spans(List<Mask> spans, String name) {
    return spans.isEmpty()
        ? ""
        : Terminal.format(
            ", with %d %s%s of %.3f s in all",
            spans.size(),
            name,
            spans.size() == 1 ? "" : "s",
            spans.stream().mapToDouble(Mask::duration).sum());
  }

  private String channels() {
    List<Channel> channels = recording.layout().channels();
    List<String> reasons = reasons();
    Map<List<String>, List<String>> groups = new LinkedHashMap<>();
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      groups
          .computeIfAbsent(
              List.of(
                  channel.type().label(),
                  channel.unit(),
                  reasons.get(c).isEmpty() ? "coded" : "not coded: " + reasons.get(c)),
              key -> new ArrayList<>())
          .add(channel.name());
    }
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("type", "unit", "count", "use", "channels")));
    groups.forEach(
        (kind, names) ->
            rows.add(
                List.of(
                    kind.get(0),
                    kind.get(1),
                    Integer.toString(names.size()),
                    kind.get(2),
                    BadInputException.some(names))));
    return Terminal.table(rows);
  }

  private Map<String, List<Stimulus>> byLabel() {
    return stimuli.stream()
        .collect(Collectors.groupingBy(Stimulus::label, TreeMap::new, Collectors.toList()));
  }

  private String labels() {
    Map<String, List<Stimulus>> byLabel = byLabel();
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("stimulus", "count", "first (s)", "last (s)")));
    byLabel.values().stream()
        .limit(MAX_LABELS)
        .forEach(
            all ->
                rows.add(
                    List.of(
                        all.get(0).label(),
                        Integer.toString(all.size()),
                        Terminal.format("%.3f", all.get(0).onset()),
                        Terminal.format("%.3f", all.get(all.size() - 1).onset()))));
    return Terminal.table(rows)
        + (byLabel.size() > MAX_LABELS
            ? "and " + (byLabel.size() - MAX_LABELS) + " more labels\n"
            : "")
        + (source.isEmpty() ? "" : "The stimuli are from " + Terminal.safe(source) + ".\n");
  }

  /**
   * A warning for each label that always comes just after another, as a line's second code or a
   * light sensor's does.
   */
  public List<String> echoes() {
    Map<String, List<Stimulus>> before = new TreeMap<>();
    for (int i = 1; i < stimuli.size(); i++) {
      Stimulus last = stimuli.get(i - 1);
      double delay = stimuli.get(i).onset() - last.onset();
      if (delay > 0 && delay <= ECHO_SECONDS && !last.label().equals(stimuli.get(i).label())) {
        before
            .computeIfAbsent(stimuli.get(i).label(), key -> new ArrayList<>())
            .add(new Stimulus(delay, last.label()));
      }
    }
    Map<String, List<Stimulus>> byLabel = byLabel();
    return before.entrySet().stream()
        .filter(
            entry ->
                entry.getValue().size()
                    >= Math.max(
                        MIN_ECHOES, 0.9 * byLabel.getOrDefault(entry.getKey(), List.of()).size()))
        .limit(MAX_LABELS)
        .map(
            entry ->
                Terminal.format(
                    "the label %s seems to be an echo of %s, which it follows within %.0f ms; --drivers can leave it out",
                    entry.getKey(),
                    BadInputException.some(
                        entry.getValue().stream().map(Stimulus::label).distinct().toList()),
                    Math.ceil(
                        1000
                            * entry.getValue().stream()
                                .mapToDouble(Stimulus::onset)
                                .max()
                                .orElse(0))))
        .toList();
  }

  public String json() {
    ObjectNode json =
        Json.object().put("sfreq", recording.layout().sfreq()).put("samples", recording.samples());
    ArrayNode channels = json.putArray("channels");
    recording.layout().channels().stream().map(SampleMessage.Start::toJson).forEach(channels::add);
    ObjectNode notCoded = json.putObject("not_coded");
    List<String> reasons = reasons();
    IntStream.range(0, reasons.size())
        .filter(c -> !reasons.get(c).isEmpty())
        .forEach(c -> notCoded.put(recording.layout().channels().get(c).name(), reasons.get(c)));
    ArrayNode events = json.put("events_from", source.isEmpty() ? null : source).putArray("events");
    stimuli.forEach(
        stimulus ->
            events.addObject().put("onset", stimulus.onset()).put("label", stimulus.label()));
    put(json.putArray("gaps"), recording.gaps());
    put(json.putArray("marked"), recording.marked());
    return json + "\n";
  }

  private static void put(ArrayNode list, List<Mask> spans) {
    spans.forEach(
        span -> list.addObject().put("onset", span.onset()).put("duration", span.duration()));
  }
}
