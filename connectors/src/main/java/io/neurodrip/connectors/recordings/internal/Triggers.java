package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.connectors.recordings.TriggerLine;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The stimuli in the trigger channels of a file. */
final class Triggers {
  /** These are the sum of the single lines that come with them. */
  private static final List<String> SUMS = List.of("STI101", "STI 014", "STI014");

  /** With more changes than this, a channel is analog. */
  private static final int MAX_CHANGES = 500_000;

  private final List<Stimulus> found = new ArrayList<>();
  private final String name;
  private final TriggerLine line;

  private Triggers(Layout layout, int channel) {
    name = layout.channels().get(channel).name();
    line = new TriggerLine(channel, layout.sfreq());
  }

  /** With several channels in use, each label starts with its channel's name. */
  static List<Stimulus> of(Reading reading, Layout layout, Contents contents) {
    List<String> names = layout.names();
    List<Triggers> all =
        IntStream.range(0, names.size())
            .filter(c -> layout.channels().get(c).type() == ChannelType.STIM)
            .mapToObj(c -> new Triggers(layout, c))
            .toList();
    long count = all.isEmpty() ? 0 : contents.frames().count();
    for (long frame = 0; frame < count; ) {
      int length =
          (int) Math.min((1 << 17) / names.size(), contents.spans().endOf(frame, count) - frame);
      Block block =
          new Block(
              contents.spans().sampleOf(frame),
              Double.NaN,
              names.size(),
              contents.frames().read(frame, length));
      all.stream()
          .filter(triggers -> !triggers.isAnalog())
          .forEach(triggers -> triggers.line.scan(block, triggers.found::add));
      frame += length;
    }
    all.stream()
        .filter(Triggers::isAnalog)
        .forEach(
            triggers ->
                reading.notice(
                    "has no trigger codes in "
                        + triggers.name
                        + ", which changes as a signal does; give the stimuli with --events"));
    List<Triggers> used =
        all.stream().filter(triggers -> !triggers.isAnalog() && !triggers.found.isEmpty()).toList();
    return SUMS.stream()
        .flatMap(sum -> used.stream().filter(triggers -> triggers.name.equals(sum)))
        .findFirst()
        .map(sum -> sum.found)
        .orElseGet(
            () ->
                used.stream()
                    .flatMap(
                        triggers ->
                            triggers.found.stream()
                                .map(
                                    one ->
                                        used.size() == 1
                                            ? one
                                            : new Stimulus(
                                                one.onset(), triggers.name + "/" + one.label())))
                    .toList());
  }

  private boolean isAnalog() {
    return line.isAnalog() || found.size() > MAX_CHANGES;
  }
}
