package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.connectors.recordings.Amplitudes;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's contents as a recording, with what its BIDS neighbours add. */
public final class FileRecording implements Recording {
  private static final int MAX_VALUES = 1 << 26;

  private final Reading reading;
  private final Contents contents;
  private final Layout layout;
  private final long count;
  private @Nullable List<Stimulus> stimuli;
  private long next;

  public FileRecording(Reading reading, Contents contents) {
    this.reading = reading;
    this.contents = contents;
    count = contents.frames().count();
    if (count <= 0) {
      throw reading.error("holds no samples");
    }
    for (Mask gap : gaps()) {
      if (gap.duration() > Limits.MAX_GAP_SECONDS) {
        throw reading.error(
            "has a gap of more than a day at "
                + BadInputException.plain(gap.onset())
                + " s; it is damaged, or holds two recordings");
      }
    }
    layout = Sidecars.describe(reading, contents.layout());
    if (!reading.hints.scaled()) {
      Amplitudes.doubts(layout, FileUnits.amplitudes(contents)).forEach(reading::notice);
    }
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public long samples() {
    return contents.spans().sampleOf(count - 1) + 1;
  }

  @Override
  public List<Mask> gaps() {
    return contents.spans().gaps(contents.layout().sfreq(), count);
  }

  @Override
  public List<Stimulus> stimuli() {
    if (stimuli == null) {
      List<Stimulus> all =
          Sidecars.events(reading).orElseGet(this::markers).stream()
              .map(stimulus -> new Stimulus(stimulus.onset(), Limits.shortened(stimulus.label())))
              .filter(stimulus -> Double.isFinite(stimulus.onset()) && !stimulus.label().isBlank())
              .sorted(Comparator.comparingDouble(Stimulus::onset))
              .toList();
      stimuli =
          all.stream().filter(stimulus -> stimulus.onset() <= Seconds.rounded(duration())).toList();
      List<String> bad =
          stimuli.stream()
              .map(Stimulus::label)
              .filter(label -> label.matches("(?is)bad[_ ].*"))
              .distinct()
              .toList();
      if (!bad.isEmpty()) {
        reading.notice(
            "has spans marked "
                + BadInputException.some(bad)
                + ", which count as stimuli and are not left out; fit --masks can leave them out");
      }
      if (stimuli.size() < all.size()) {
        reading.notice(
            "ends before "
                + (all.size() - stimuli.size())
                + " of its "
                + all.size()
                + " stimuli, which are left out");
      }
    }
    return stimuli;
  }

  private List<Stimulus> markers() {
    List<Stimulus> own = new ArrayList<>(contents.markers());
    if (!contents.marksTriggers()) {
      own.addAll(Triggers.of(reading, layout, contents));
    }
    return own.isEmpty() ? Sidecars.bareEvents(reading) : own;
  }

  @Override
  public @Nullable Block read(int most) {
    int channels = layout.channels().size();
    int length =
        (int)
            Math.min(
                Math.min(most, MAX_VALUES / channels), contents.spans().endOf(next, count) - next);
    if (length == 0) {
      return null;
    }
    Block block =
        new Block(
            contents.spans().sampleOf(next),
            Double.NaN,
            channels,
            contents.frames().read(next, length));
    next += length;
    return block;
  }

  @Override
  public void close() {
    reading.close();
  }
}
