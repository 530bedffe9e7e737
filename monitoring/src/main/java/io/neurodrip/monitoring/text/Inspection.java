package io.neurodrip.monitoring.text;

import static io.neurodrip.core.BadInputException.some;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.LocationRecords;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * What a file holds, and how it is understood.
 *
 * @param source where the stimuli are from, in words
 * @param leftOut by name, why a channel is no signal
 * @param began the time of the first sample in ISO 8601, or empty
 */
@API(status = API.Status.INTERNAL)
public record Inspection(
    Recording recording,
    List<Stimulus> stimuli,
    String source,
    Map<String, String> leftOut,
    String began) {
  private static final int MAX_LABELS = 20;

  /** A label that always follows another within this time is taken for an echo of it. */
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
            channels.stream().filter(one -> one.type().isSignal() && !one.bad()).toList());
    return channels.stream().map(channel -> reason(channel, coded)).toList();
  }

  private String reason(Channel channel, Set<ChannelType> coded) {
    if (!channel.type().isSignal()) {
      return leftOut.getOrDefault(channel.name(), "it is no brain signal");
    } else if (channel.bad()) {
      return "it is marked as bad";
    }
    return coded.contains(channel.type())
        ? ""
        : "one kind of signal is coded, unless --channels names more";
  }

  public String text() {
    String sfreq = BadInputException.plain(recording.layout().sfreq());
    return Terminal.format(
        "%.1f s: %d samples at %s Hz%s%s\n\n%s\n%s",
        recording.duration(),
        recording.samples(),
        sfreq,
        spans(recording.gaps(), "gap"),
        spans(recording.marked(), "masked span"),
        channels(),
        stimuli.isEmpty() ? "There are no stimuli.\n" : labels());
  }

  private static String spans(List<Mask> spans, String name) {
    String count = Terminal.counted(spans.size(), name, name + "s");
    double seconds = spans.stream().mapToDouble(Mask::duration).sum();
    return spans.isEmpty() ? "" : Terminal.format(", with %s of %.3f s in all", count, seconds);
  }

  private String channels() {
    List<Channel> channels = recording.layout().channels();
    List<String> reasons = reasons();
    Map<List<String>, List<String>> groups = new LinkedHashMap<>();
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      String use = reasons.get(c).isEmpty() ? "coded" : "not coded: " + reasons.get(c);
      List<String> kind = List.of(channel.type().label(), channel.unit(), use);
      groups.computeIfAbsent(kind, key -> new ArrayList<>()).add(channel.name());
    }
    Table table = new Table("type", "unit", "count", "use", "channels");
    groups.forEach(
        (kind, names) ->
            table.add(kind.get(0), kind.get(1), names.size(), kind.get(2), some(names)));
    return table.text();
  }

  private Map<String, List<Stimulus>> byLabel() {
    return stimuli.stream()
        .collect(Collectors.groupingBy(Stimulus::label, TreeMap::new, Collectors.toList()));
  }

  private String labels() {
    Map<String, List<Stimulus>> byLabel = byLabel();
    Table table = new Table("stimulus", "count", "first (s)", "last (s)");
    for (List<Stimulus> all : byLabel.values().stream().limit(MAX_LABELS).toList()) {
      String first = Terminal.format("%.3f", all.get(0).onset());
      String last = Terminal.format("%.3f", all.get(all.size() - 1).onset());
      table.add(all.get(0).label(), all.size(), first, last);
    }
    int more = byLabel.size() - MAX_LABELS;
    return table.text()
        + (more > 0 ? "and " + more + " more labels\n" : "")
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
    List<String> warnings = new ArrayList<>();
    for (Map.Entry<String, List<Stimulus>> echo : before.entrySet()) {
      List<Stimulus> leads = echo.getValue();
      int count = byLabel.getOrDefault(echo.getKey(), List.of()).size();
      if (leads.size() >= Math.max(MIN_ECHOES, 0.9 * count) && warnings.size() < MAX_LABELS) {
        String leaders = some(leads.stream().map(Stimulus::label).distinct().toList());
        double longest = leads.stream().mapToDouble(Stimulus::onset).max().orElse(0);
        warnings.add(
            Terminal.format(
                "the label %s seems to be an echo of %s, which it follows within %.0f ms; --drivers can leave it out",
                echo.getKey(), leaders, Math.ceil(1000 * longest)));
      }
    }
    return warnings;
  }

  public String json() {
    ObjectNode json =
        Json.object().put("sfreq", recording.layout().sfreq()).put("samples", recording.samples());
    json.put("began", began.isEmpty() ? null : began);
    ArrayNode channels = json.putArray("channels");
    recording.layout().channels().stream().map(SampleMessage.Start::toJson).forEach(channels::add);
    LocationRecords.put(json, recording.layout().geometry());
    ObjectNode notCoded = json.putObject("not_coded");
    List<String> reasons = reasons();
    IntStream.range(0, reasons.size())
        .filter(c -> !reasons.get(c).isEmpty())
        .forEach(c -> notCoded.put(recording.layout().channels().get(c).name(), reasons.get(c)));
    ArrayNode events = json.put("events_from", source.isEmpty() ? null : source).putArray("events");
    stimuli.forEach(one -> events.addObject().put("onset", one.onset()).put("label", one.label()));
    put(json.putArray("gaps"), recording.gaps());
    put(json.putArray("marked"), recording.marked());
    return json + "\n";
  }

  private static void put(ArrayNode list, List<Mask> spans) {
    spans.forEach(
        span -> list.addObject().put("onset", span.onset()).put("duration", span.duration()));
  }
}
