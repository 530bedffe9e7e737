package io.neurodrip.connectors.lsl;

import io.neurodrip.connectors.recordings.TriggerLine;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Stimulus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The stimuli in those channels of a live signal that were asked for. None is read unasked: a noisy
 * line would use up the recording's labels before it could be told from a real one.
 */
final class TriggerChannels {
  private final Map<String, TriggerLine> lines = new LinkedHashMap<>();
  private final Consumer<String> notices;
  private final boolean several;

  TriggerChannels(Layout layout, List<String> wanted, Consumer<String> notices) {
    this.notices = notices;
    for (int c = 0; c < layout.channels().size(); c++) {
      Channel channel = layout.channels().get(c);
      if (wanted.stream().anyMatch(channel.name()::equalsIgnoreCase)) {
        lines.put(channel.name(), new TriggerLine(c, layout.sfreq()));
        notices.accept("taking stimuli from channel " + channel.name());
      }
    }
    several = lines.size() > 1;
    layout.channels().stream()
        .filter(channel -> wanted.isEmpty() && channel.type() == ChannelType.STIM)
        .findFirst()
        .map(Channel::name)
        .map("the trigger channel %s gives stimuli only if --markers names it"::formatted)
        .ifPresent(notices);
  }

  /** With several channels, each label starts with its channel's name. */
  void scan(Block block, Consumer<Stimulus> found) {
    lines.forEach(
        (name, line) -> {
          if (line.isAnalog()) {
            return;
          }
          String prefix = several ? name + "/" : "";
          line.scan(
              block,
              one ->
                  found.accept(new Stimulus(one.onset(), Limits.shortened(prefix + one.label()))));
          if (line.isAnalog()) {
            notices.accept(
                "channel " + name + " changes as a signal does, so it gives no more stimuli");
          }
        });
  }
}
