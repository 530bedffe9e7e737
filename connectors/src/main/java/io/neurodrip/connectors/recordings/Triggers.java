package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The stimuli in one trigger channel of a file. */
final class Triggers {
  /** Channels of these names hold the sum of the single trigger lines beside them. */
  private static final List<String> SUMS = List.of("STI101", "STI 014", "STI014");

  /** With more changes than this, a channel is analog. */
  private static final int MAX_CHANGES = 500_000;

  final String name;
  final List<Stimulus> found = new ArrayList<>();
  private final int channel;
  private TriggerCodes codes;

  private Triggers(Layout layout, int channel) {
    this.channel = channel;
    name = layout.channels().get(channel).name();
    codes = new TriggerCodes(layout.sfreq());
  }

  /** Reads some channels, twice: first to see how each rests. */
  static List<Triggers> read(Contents contents, IntStream channels) {
    List<Triggers> all = channels.mapToObj(c -> new Triggers(contents.layout(), c)).toList();
    forEachBlock(contents, all, (one, block) -> one.codes.scan(block, one.channel, early -> {}));
    all.forEach(one -> one.codes = one.codes.again());
    forEachBlock(contents, all, (one, block) -> one.codes.scan(block, one.channel, one.found::add));
    all.forEach(one -> one.codes.finish(one.found::add));
    return all;
  }

  private static void forEachBlock(
      Contents contents, List<Triggers> all, BiConsumer<Triggers, Block> visit) {
    int channels = contents.layout().channels().size();
    long count = contents.frames().count();
    for (long frame = 0; frame < count && !all.stream().allMatch(Triggers::isAnalog); ) {
      Block block = contents.block(frame, (1 << 17) / channels);
      all.stream().filter(one -> !one.isAnalog()).forEach(one -> visit.accept(one, block));
      frame += block.samples();
    }
  }

  /**
   * The lines that have stimuli, or only the one that sums the others. A notice says what was left
   * out.
   */
  static List<Triggers> used(Reading reading, List<Triggers> all) {
    for (Triggers one : all) {
      if (one.isAnalog()) {
        reading.notice(
            "has no trigger codes in %s, which changes as a signal does; give the stimuli with --events"
                .formatted(one.name));
      }
    }
    List<Triggers> coded =
        all.stream().filter(one -> !one.isAnalog() && !one.found.isEmpty()).toList();
    List<Triggers> used =
        SUMS.stream()
            .flatMap(sum -> coded.stream().filter(one -> one.name.equals(sum)))
            .findFirst()
            .map(List::of)
            .orElse(coded);
    for (Triggers one : used) {
      if (one.codes.rest() != 0) {
        reading.notice(
            "has " + one.name + " at rest at " + one.codes.rest() + ", which is no stimulus");
      }
      if (one.codes.skipped() > 0) {
        reading.notice(
            "has %s changes of %s that are no stimuli, as they only clear bits or lie between two codes for one sample"
                .formatted(one.codes.skipped(), one.name));
      }
    }
    return used;
  }

  /** With several channels, each label starts with its channel's name. */
  static List<Stimulus> stimuli(List<Triggers> used) {
    List<Stimulus> stimuli = new ArrayList<>();
    for (Triggers line : used) {
      String prefix = used.size() == 1 ? "" : line.name + "/";
      line.found.forEach(one -> stimuli.add(new Stimulus(one.onset(), prefix + one.label())));
    }
    return stimuli;
  }

  /** Whether it looks like a trigger line, whatever its name. */
  boolean pulses() {
    return codes.pulses() && codes.rest() == 0;
  }

  private boolean isAnalog() {
    return codes.isAnalog() || found.size() > MAX_CHANGES;
  }
}
