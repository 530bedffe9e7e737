package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The stimuli in trigger channels: each change to a code other than 0, labelled with that code. */
final class Triggers {
  /** These are the sum of the single lines that come with them. */
  private static final List<String> SUMS = List.of("STI101", "STI 014", "STI014");

  /** With more codes than this, a channel is analog. */
  private static final int MAX_CODES = 1000;

  private static final int MAX_CHANGES = 500_000;

  private final List<Stimulus> found = new ArrayList<>();
  private final Map<Long, String> labels = new HashMap<>();
  private final int channel;
  private float previous = Float.NaN;
  private boolean analog;

  private Triggers(int channel) {
    this.channel = channel;
  }

  /** With several channels in use, each label starts with its channel's name. */
  static List<Stimulus> of(Reading reading, Layout layout, Contents contents) {
    List<String> names = layout.names();
    List<Triggers> all =
        IntStream.range(0, names.size())
            .filter(c -> layout.channels().get(c).type() == ChannelType.STIM)
            .mapToObj(Triggers::new)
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
      all.forEach(triggers -> triggers.scan(block, layout.sfreq()));
      frame += length;
    }
    all.stream()
        .filter(triggers -> triggers.analog)
        .forEach(
            triggers ->
                reading.notice(
                    "has no trigger codes in "
                        + names.get(triggers.channel)
                        + ", which changes as a signal does; give the stimuli with --events"));
    List<Triggers> used =
        all.stream().filter(triggers -> !triggers.analog && !triggers.found.isEmpty()).toList();
    return SUMS.stream()
        .flatMap(sum -> used.stream().filter(triggers -> names.get(triggers.channel).equals(sum)))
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
                                                one.onset(),
                                                names.get(triggers.channel) + "/" + one.label())))
                    .toList());
  }

  private void scan(Block block, double sfreq) {
    for (int t = 0; t < block.samples() && !analog; t++) {
      float code = (float) Math.rint(block.values()[t * block.channels() + channel]);
      if (code != previous && code != 0 && Float.isFinite(code) && !Float.isNaN(previous)) {
        found.add(
            new Stimulus(
                (double) (block.first() + t) / sfreq,
                labels.computeIfAbsent((long) code, Object::toString)));
        analog = labels.size() > MAX_CODES || found.size() > MAX_CHANGES;
      }
      previous = Float.isFinite(code) ? code : previous;
    }
  }
}
