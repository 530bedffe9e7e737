package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.tables.EventColumns;
import io.neurodrip.connectors.tables.EventLog;
import io.neurodrip.connectors.tables.Events;
import io.neurodrip.connectors.tables.RecordingClock;
import io.neurodrip.connectors.wire.TimeOfDay;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Electrodes;
import io.neurodrip.core.conditioning.Projector;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A file's contents as a recording, with what its BIDS neighbours add. It gives the values as they
 * are stored, unless it is told to {@link #project} or to {@link #blank} them.
 */
@API(status = API.Status.INTERNAL)
public final class FileRecording implements Recording {
  /**
   * The start of 1985, in seconds since 1970, is what EDF has in place of a date that is unknown or
   * withheld.
   */
  private static final double NO_DATE = 473_385_600;

  private static final int MAX_VALUES = 1 << 26;

  private final Reading reading;
  private final Contents contents;
  private final long count;

  /** The bad spans and joins of the file itself, which hold whatever its stimuli are. */
  private final Events own;

  private EventColumns columns = EventColumns.LIKELIEST;
  private @Nullable FileStimuli found;
  private @Nullable List<Stimulus> stimuli;
  private @Nullable Events given;
  private @Nullable List<Mask> marked;
  private @Nullable Projector projector;
  private boolean blanks;

  /** The first of the marked spans that reading has not passed. */
  private int span;

  private long next;

  public FileRecording(Reading reading, Contents read) {
    this.reading = reading;
    count = read.frames().count();
    if (count <= 0) {
      throw reading.error("holds no samples");
    }
    contents =
        read.with(
            Sidecars.describe(reading, withoutOtherSignals(reading, withContacts(reading, read))));
    Sidecars.acquired(reading)
        .ifPresent(
            time ->
                reading.remarks.measured =
                    time
                        - (Double.isNaN(reading.remarks.firstSeconds)
                            ? 0
                            : reading.remarks.firstSeconds));
    for (Mask gap : gaps()) {
      if (gap.duration() > Limits.MAX_GAP_SECONDS) {
        throw reading.error(
            "has a gap of more than a day at %s s; it is damaged, or holds two recordings"
                .formatted(BadInputException.plain(gap.onset())));
      }
    }
    own = Events.of(read.markers(), reading.remarks.durations);
    reading.remarks.joins.addAll(own.joins());
    reading.remarks.joins.removeIf(join -> !(join > 0 && join < duration()));
    if (!reading.remarks.joins.isEmpty()) {
      reading.notice(
          "has %s segments, which are joined end to end; each join is masked"
              .formatted(reading.remarks.joins.size() + 1));
    }
    if (!reading.hints.scaled()) {
      Amplitudes.doubts(layout(), FileUnits.amplitudes(contents)).forEach(reading::notice);
    }
  }

  private static Contents withContacts(Reading reading, Contents contents) {
    Layout stated = contents.layout();
    List<Channel> typed = Electrodes.withContacts(stated.channels());
    if (reading.remarks.statesTypes
        || typed.equals(stated.channels())
        || Sidecars.channels(reading.path).isPresent()) {
      return contents;
    }
    reading.notice(
        "has channels that are numbered as contacts inside the skull are, so they are taken for sEEG or ECoG; a _channels.tsv can state their types");
    return contents.with(new Layout(stated.sfreq(), typed, stated.geometry()));
  }

  private static Layout withoutOtherSignals(Reading reading, Contents contents) {
    if (!reading.remarks.statesTypes) {
      OtherSignals.find(contents).forEach(reading.remarks.leftOut::putIfAbsent);
    }
    List<Channel> channels = new ArrayList<>(contents.layout().channels());
    for (int c : reading.remarks.leftOut.keySet()) {
      channels.set(
          c, new Channel(channels.get(c).name(), ChannelType.MISC, channels.get(c).unit()));
    }
    return new Layout(contents.layout().sfreq(), channels, contents.layout().geometry());
  }

  /** The file under a recording that a command has opened. */
  public static FileRecording under(Recording recording) {
    return recording instanceof DerivedRecording derived
        ? under(derived.recorded())
        : (FileRecording) recording;
  }

  /** Applies the file's projectors, if it has any, to what is read. */
  public void project() {
    projector = reading.remarks.projector;
    if (projector != null) {
      reading.notice(
          "has %s projectors, which are applied; --projectors off leaves them out"
              .formatted(projector.count()));
    }
  }

  /**
   * Makes the samples of {@link #marked} time read as missing, so that no filter, trial or learning
   * takes them in.
   */
  public void blank() {
    blanks = true;
  }

  /**
   * Sets how the table of events beside the file is read. Call it before asking for the stimuli.
   */
  public void readEventsBy(EventColumns chosen) {
    columns = chosen;
  }

  /**
   * Replaces the file's stimuli, and adds to its marked time. Call it before reading any samples.
   */
  public void replaceEvents(Events events) {
    given = events;
  }

  /** The {@link TimeOfDay} of its first sample; empty if the file does not tell. */
  public String began() {
    double measured = reading.remarks.measured;
    double first = Double.isNaN(reading.remarks.firstSeconds) ? 0 : reading.remarks.firstSeconds;
    return measured == NO_DATE ? "" : TimeOfDay.of(measured + first, ZoneOffset.UTC);
  }

  public RecordingClock clock() {
    return new RecordingClock(
        layout().sfreq(), reading.remarks.measured, reading.remarks.firstSeconds);
  }

  /** By name, why a channel is no brain signal. */
  public Map<String, String> leftOut() {
    Map<String, String> reasons = new LinkedHashMap<>();
    for (int c = 0; c < layout().channels().size(); c++) {
      Channel channel = layout().channels().get(c);
      if (channel.type() == ChannelType.STIM) {
        reasons.put(channel.name(), "it holds triggers or markers");
      } else if (!channel.type().isSignal()) {
        String usual =
            !reading.remarks.statesTypes && DeviceNames.of(channel.name()).isPresent()
                ? "its name says that it is no brain signal"
                : "its type or unit is not that of a brain signal";
        reasons.put(channel.name(), reading.remarks.leftOut.getOrDefault(c, usual));
      }
    }
    return reasons;
  }

  /** Where its stimuli are from, in words; empty if it has none. */
  public String stimulusSource() {
    return found().source();
  }

  @Override
  public Layout layout() {
    return contents.layout();
  }

  @Override
  public long samples() {
    return contents.spans().sampleOf(count - 1) + 1;
  }

  @Override
  public List<Mask> gaps() {
    return contents.spans().gaps(layout().sfreq(), count);
  }

  private FileStimuli found() {
    found = found != null ? found : FileStimuli.of(reading, contents, columns, clock());
    return found;
  }

  @Override
  public List<Stimulus> stimuli() {
    stimuli = stimuli != null ? stimuli : found().within(reading, duration());
    return stimuli;
  }

  @Override
  public List<Mask> marked() {
    if (marked == null) {
      Events beside = beside();
      Events events = given != null ? given : beside;
      List<Mask> bad = Stream.of(own, events, beside).flatMap(some -> some.bad().stream()).toList();
      List<Double> joins =
          Stream.concat(reading.remarks.joins.stream(), events.joins().stream()).toList();
      List<Mask> masks = new ArrayList<>(new Events(events.stimuli(), bad, joins).masks());
      masks.removeIf(mask -> mask.onset() >= duration());
      masks.replaceAll(
          one -> new Mask(one.onset(), Math.min(duration(), one.end()), one.reason(), List.of()));
      marked = List.copyOf(masks);
      if (!bad.isEmpty()) {
        reading.notice("has spans that are marked as bad, which are masked");
      }
    }
    return marked;
  }

  /**
   * The file's events, as far as its masks need them. A table beside it that cannot be read costs
   * only those.
   */
  private Events beside() {
    if (found != null) {
      return found.events();
    }
    Optional<Path> table = Sidecars.events(reading.path);
    try {
      if (table.isPresent()) {
        return EventLog.read(table.get(), columns, clock(), notice -> {});
      }
      boolean mayMask =
          !reading.remarks.joins.isEmpty() || Sidecars.bareEvents(reading.path).isPresent();
      return given == null && mayMask ? found().events() : Events.NONE;
    } catch (BadInputException e) {
      reading.notice(
          "has a table of events beside it that is not searched for bad spans: " + e.getMessage());
      return Events.NONE;
    }
  }

  @Override
  public @Nullable Block read(int most) {
    if (next == count || most == 0) {
      return null;
    }
    Block block = contents.block(next, Math.min(most, MAX_VALUES / layout().channels().size()));
    next += block.samples();
    if (projector != null) {
      projector.apply(block.values());
    }
    if (blanks) {
      blankIn(block);
    }
    return block;
  }

  private void blankIn(Block block) {
    List<Mask> spans = marked();
    double sfreq = layout().sfreq();
    while (span < spans.size() && (spans.get(span).end() + 1) * sfreq < (double) block.first()) {
      span++;
    }
    for (Mask mask : spans.subList(span, spans.size())) {
      long first = Math.round(mask.onset() * sfreq);
      if (first >= block.end()) {
        return;
      }
      long end = Math.max(first + 1, Math.round(mask.end() * sfreq));
      long from = Math.max(block.first(), first) - block.first();
      long to = Math.min(block.end(), end) - block.first();
      if (from < to) {
        Arrays.fill(
            block.values(), (int) from * block.channels(), (int) to * block.channels(), Float.NaN);
      }
    }
  }

  @Override
  public void close() {
    reading.close();
  }
}
