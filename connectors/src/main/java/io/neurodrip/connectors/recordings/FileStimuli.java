package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.tables.EventColumns;
import io.neurodrip.connectors.tables.EventLog;
import io.neurodrip.connectors.tables.Events;
import io.neurodrip.connectors.tables.RecordingClock;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A file's own stimuli.
 *
 * @param source where they are from, in words; empty if there are none
 */
record FileStimuli(Events events, String source) {
  /** A stimulus that lies further than this before the first sample is on another clock. */
  private static final double EARLY_SECONDS = 600;

  /**
   * Takes the stimuli from the table beside the file, or else from its markers and trigger
   * channels.
   */
  static FileStimuli of(
      Reading reading, Contents contents, EventColumns columns, RecordingClock clock) {
    Optional<Path> table = Sidecars.events(reading.path);
    if (table.isEmpty()) {
      table = Sidecars.bareEvents(reading.path);
      boolean isChannel = ChannelChoice.find(columnsOf(reading, contents), columns.label()) >= 0;
      if (!columns.label().isEmpty() && (table.isEmpty() || isChannel)) {
        return inChannel(reading, contents, columns.label()).later(columns.offset());
      }
      FileStimuli own = inFile(reading, contents);
      if (!own.source.isEmpty() || table.isEmpty()) {
        return (own.source.isEmpty() ? inPulses(reading, contents) : own).later(columns.offset());
      }
    }
    reading.notices.accept("the stimuli are those of " + table.get());
    return new FileStimuli(
        EventLog.read(table.get(), columns, clock, reading.notices), table.get().toString());
  }

  private FileStimuli later(double seconds) {
    if (Double.isNaN(seconds)) {
      return this;
    }
    List<Stimulus> moved = new ArrayList<>(events.stimuli());
    moved.replaceAll(one -> one.at(one.onset() + seconds));
    return new FileStimuli(new Events(moved, events.bad(), events.joins()), source);
  }

  private static FileStimuli inFile(Reading reading, Contents contents) {
    List<Channel> channels = contents.layout().channels();
    IntStream lines =
        IntStream.range(0, channels.size())
            .filter(c -> channels.get(c).type() == ChannelType.STIM)
            .filter(c -> !reading.remarks.markerChannels.get(c));
    List<Stimulus> markers = Events.of(contents.markers(), reading.remarks.durations).stimuli();
    return joined(reading, markers, Triggers.used(reading, Triggers.read(contents, lines)));
  }

  /** The names of a file's channels, and then of its other columns or states with markers. */
  private static List<String> columnsOf(Reading reading, Contents contents) {
    List<String> names = contents.layout().names();
    return Stream.concat(
            names.stream(),
            reading.remarks.markersByColumn.keySet().stream()
                .filter(name -> !names.contains(name))
                .sorted())
        .toList();
  }

  private static FileStimuli inChannel(Reading reading, Contents contents, String name) {
    List<String> columns = columnsOf(reading, contents);
    int channel = ChannelChoice.find(columns, name);
    if (channel < 0) {
      throw reading.error(
          "has no table of events, and no channel %s for --label-column (it has %s)"
              .formatted(name, BadInputException.some(columns)));
    }
    String column = columns.get(channel);
    List<Stimulus> markers = reading.remarks.markersByColumn.get(column);
    if (markers != null) {
      return new FileStimuli(Events.of(markers, Map.of()), "the column " + column);
    }
    return joined(
        reading, List.of(), Triggers.used(reading, Triggers.read(contents, IntStream.of(channel))));
  }

  /** A file with no other stimuli may have them in a channel whose name does not say so. */
  private static FileStimuli inPulses(Reading reading, Contents contents) {
    List<Channel> channels = contents.layout().channels();
    IntPredicate mayPulse =
        c ->
            OtherSignals.HOLDS_VALUES.equals(reading.remarks.leftOut.get(c))
                || (channels.get(c).type() == ChannelType.MISC
                    && DeviceNames.mayPulse(channels.get(c).name()));
    List<Triggers> read =
        Triggers.read(contents, IntStream.range(0, channels.size()).filter(mayPulse));
    List<Triggers> pulsing = read.stream().filter(Triggers::pulses).toList();
    pulsing.forEach(
        one -> reading.notice("has pulses in " + one.name + ", which are taken for stimuli"));
    return joined(reading, List.of(), pulsing);
  }

  private static FileStimuli joined(Reading reading, List<Stimulus> markers, List<Triggers> lines) {
    List<Stimulus> all = new ArrayList<>(markers);
    all.addAll(Triggers.stimuli(lines));
    List<String> sources =
        new ArrayList<>(markers.isEmpty() ? List.of() : List.of(reading.remarks.markersFrom));
    lines.forEach(line -> sources.add("the trigger channel " + line.name));
    return new FileStimuli(Events.of(all, Map.of()), String.join(" and ", sources));
  }

  /** The stimuli that lie in a recording of some length. A notice says what is left out. */
  List<Stimulus> within(Reading reading, double duration) {
    List<Stimulus> all = events.stimuli();
    long early = all.stream().filter(one -> one.onset() < -EARLY_SECONDS).count();
    long late = all.stream().filter(one -> one.onset() > Seconds.rounded(duration)).count();
    if (early > 0) {
      reading.notice(
          "begins long after %s of its %s stimuli, which are left out; they seem to be on another clock"
              .formatted(early, all.size()));
    }
    if (late > 0) {
      reading.notice(
          "ends before %s of its %s stimuli, which are left out%s"
              .formatted(
                  late, all.size(), late == all.size() ? "; they may be on another clock" : ""));
    }
    return all.subList((int) early, all.size() - (int) late);
  }
}
