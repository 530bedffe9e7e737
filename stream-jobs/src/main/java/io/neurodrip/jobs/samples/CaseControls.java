package io.neurodrip.jobs.samples;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.NoteRecord;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.Retakes;
import io.neurodrip.core.alerts.Switches;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analyses;
import io.neurodrip.jobs.analysis.Analysis;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Obeys what the user asks of a running take. Each change is confirmed in words on the topic {@code
 * notes}, with the sample at which it holds.
 */
@API(status = API.Status.INTERNAL)
public final class CaseControls {
  private static final int MAX_LABELS = 256;

  /** How many stimuli of a label have come, and the onset of the last. */
  public record Arrivals(int count, double last) {}

  private final SampleTake take;
  private final Map<String, Arrivals> arrivals = new TreeMap<>();

  /** By name, of the recording's own channels or of those that the montage makes. */
  private final Set<String> channelsOff = new TreeSet<>();

  private String shownChannel = "";

  CaseControls(SampleTake take) {
    this.take = take;
  }

  public Map<String, Arrivals> arrivals() {
    return arrivals;
  }

  public String shownChannel() {
    return shownChannel;
  }

  void count(Stimulus stimulus) {
    if (arrivals.size() < MAX_LABELS || arrivals.containsKey(stimulus.label())) {
      arrivals.merge(
          stimulus.label(),
          new Arrivals(1, stimulus.onset()),
          (old, one) -> new Arrivals(old.count + 1, Math.max(old.last, one.last)));
    }
  }

  /** A block of some layout, with the channels that are switched off missing. */
  Block withoutOff(Block block, Layout layout) {
    if (channelsOff.isEmpty()) {
      return block;
    }
    float[] values = block.values().clone();
    IntStream.range(0, block.channels())
        .filter(c -> channelsOff.contains(layout.channels().get(c).name()))
        .forEach(
            c ->
                IntStream.range(0, block.samples())
                    .forEach(t -> values[t * block.channels() + c] = Float.NaN));
    return new Block(block.first(), block.time(), block.channels(), values);
  }

  /** A refusal is told on the page too, since nobody there reads the topic {@code rejected}. */
  void obey(Instruction instruction) {
    try {
      carryOut(instruction);
    } catch (BadInputException e) {
      take.results.notice("controls", "refused: " + e.getMessage());
      throw e;
    }
  }

  private void carryOut(Instruction instruction) {
    Analyses analyses = take.analyses;
    AlertBoard board = take.results.alerts;
    double now = take.received();
    if (instruction instanceof Instruction.Acknowledge acknowledge) {
      board.acknowledge(acknowledge.alert(), now);
      take.findings().acknowledged.add(acknowledge.alert());
    } else if (instruction instanceof Instruction.Retake retake) {
      String label = retake.label().isEmpty() ? Retakes.ALL : known(retake.label());
      double onset = Math.max(retake.onset(), Math.ceil(now));
      analyses.forEach(analysis -> analysis.newBaseline(label, onset));
      confirm(
          label.isEmpty()
              ? "every baseline is taken again"
              : "the baseline of " + label + " is taken again",
          onset);
    } else if (instruction instanceof Instruction.Rule rule) {
      board.changeSwitches(now, switches -> switches.change(rule.rule(), rule.value(), now));
      confirm("the rule %s is now %s".formatted(rule.rule(), rule.value()), now);
    } else if (instruction instanceof Instruction.Switch toggle) {
      String name = toggle.label().isEmpty() ? channel(toggle.channel()) : known(toggle.label());
      board.changeSwitches(now, switches -> flip(toggle, name, switches));
      confirm(
          "the %s %s is switched %s"
              .formatted(
                  toggle.label().isEmpty() ? "channel" : "label", name, toggle.on() ? "on" : "off"),
          now);
    } else if (instruction instanceof Instruction.Show show) {
      shownChannel = show.channel();
    } else if (instruction instanceof Instruction.Note note) {
      String key = note.key().isEmpty() ? "n" + take.results.count(Topic.NOTES) : note.key();
      take.results.publish(
          Topic.NOTES,
          Binding.write(
              new NoteRecord(
                  key,
                  Double.isNaN(note.onset()) ? now : note.onset(),
                  note.text(),
                  false,
                  note.struck())));
    } else if (instruction instanceof Instruction.Relearn) {
      analyses.forEach(Analysis::newDictionary);
      confirm("the dictionary is learned again", now);
    } else if (instruction instanceof Instruction.MovePeak move) {
      analyses.forEach(analysis -> analysis.movePeak(move));
    } else if (instruction instanceof Instruction.Teach lesson) {
      analyses.forEach(analysis -> analysis.teach(lesson));
    } else {
      analyses.forEach(analysis -> analysis.train(instruction));
    }
  }

  private String known(String label) {
    if (!arrivals.containsKey(label)
        && !take.settings.windows().drivers().contains(label)
        && !take.settings.protocol().labels().contains(label)) {
      throw new BadInputException(
          "no stimulus has had the label "
              + label
              + (arrivals.isEmpty()
                  ? ""
                  : "; there are " + BadInputException.some(arrivals.keySet())));
    }
    return label;
  }

  private void flip(Instruction.Switch toggle, String name, Switches switches) {
    Set<String> off = toggle.label().isEmpty() ? channelsOff : switches.labelsOff;
    var unused = toggle.on() ? off.remove(name) : off.add(name);
    switches.channelsOff.clear();
    switches.channelsOff.addAll(channelsOff);
    switches.channelsOff.addAll(
        take.montage.madeOf(
            c -> channelsOff.contains(take.recordedLayout().channels().get(c).name())));
  }

  private String channel(String typed) {
    List<String> names =
        Stream.concat(take.recordedLayout().names().stream(), take.layout.names().stream())
            .distinct()
            .toList();
    int found = ChannelChoice.find(names, typed);
    if (found < 0) {
      throw new BadInputException(
          "there is no channel " + typed + "; there are " + BadInputException.some(names));
    }
    return names.get(found);
  }

  private void confirm(String words, double onset) {
    NoteRecord note =
        new NoteRecord("n" + take.results.count(Topic.NOTES), onset, words, true, false);
    take.results.publish(
        Topic.NOTES, Binding.write(note).put("sample", Math.round(onset * take.layout.sfreq())));
    take.results.publish(
        Topic.STATUS,
        "controls",
        new Status.Notice(String.format(Locale.ROOT, "%s, from %.1f s on", words, onset))
            .toJson()
            .put("confirms", note.note()));
    take.analyses.publishState();
  }

  /**
   * Adds what is switched off, and the rules that differ from their defaults, to a record of the
   * topic {@code watch}.
   */
  public void describe(ObjectNode state) {
    Switches switches = take.results.alerts.switches;
    channelsOff.forEach(state.putArray("channels_off")::add);
    switches.labelsOff.forEach(state.putArray("labels_off")::add);
    switches.newestRules().changes().forEach(state.putObject("rules")::put);
  }

  void transfer(StateTransfer state) {
    take.results.alerts.switches.transfer(state);
    state.items(channelsOff, () -> "", state::text);
    state.entries(
        arrivals,
        () -> new Arrivals(0, 0),
        one -> new Arrivals(state.integer(one.count), state.real(one.last)));
    shownChannel = state.text(shownChannel);
  }
}
