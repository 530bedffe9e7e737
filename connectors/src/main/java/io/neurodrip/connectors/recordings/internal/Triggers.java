package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The stimuli in one trigger channel of a file. */
final class Triggers {
  /** These are the sum of the single lines that come with them. */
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
      int length =
          (int) Math.min((1 << 17) / channels, contents.spans().endOf(frame, count) - frame);
      Block block =
          new Block(
              contents.spans().sampleOf(frame),
              Double.NaN,
              channels,
              contents.frames().read(frame, length));
      all.stream().filter(one -> !one.isAnalog()).forEach(one -> visit.accept(one, block));
      frame += length;
    }
  }

  /**
   * Those that have stimuli, or of these the one that sums the others. It says what was left out.
   */
  static List<Triggers> used(Reading reading, List<Triggers> all) {
    all.stream()
        .filter(Triggers::isAnalog)
        .forEach(
            one ->
                reading.notice(
                    "has no trigger codes in "
                        + one.name
                        + ", which changes as a signal does; give the stimuli with --events"));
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
            "has "
                + one.codes.skipped()
                + " changes of "
                + one.name
                + " that are no stimuli, as they only clear bits or lie between two codes for one sample");
      }
    }
    return used;
  }

  /** With several channels, each label starts with its channel's name. */
  static List<Stimulus> stimuli(List<Triggers> used) {
    return used.stream()
        .flatMap(
            line ->
                line.found.stream()
                    .map(
                        one ->
                            used.size() == 1
                                ? one
                                : new Stimulus(one.onset(), line.name + "/" + one.label())))
        .toList();
  }

  /** Whether it looks like a trigger line, whatever its name. */
  boolean pulses() {
    return codes.pulses() && codes.rest() == 0;
  }

  private boolean isAnalog() {
    return codes.isAnalog() || found.size() > MAX_CHANGES;
  }
}
