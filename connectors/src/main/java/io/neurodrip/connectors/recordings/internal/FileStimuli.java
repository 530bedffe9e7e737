package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.connectors.tables.internal.EventColumns;
import io.neurodrip.connectors.tables.internal.EventLog;
import io.neurodrip.connectors.tables.internal.Events;
import io.neurodrip.connectors.tables.internal.RecordingClock;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A file's own stimuli.
 *
 * @param source where they are from, in words; empty if there are none
 */
public record FileStimuli(Events events, String source) {
  /** A stimulus that lies further than this before the first sample is on another clock. */
  private static final double EARLY_SECONDS = 600;

  /** From the table beside the file, or else from its markers and trigger channels. */
  static FileStimuli of(
      Reading reading, Contents contents, EventColumns columns, RecordingClock clock) {
    Function<Path, FileStimuli> ofTable =
        table -> {
          reading.notices.accept("the stimuli are those of " + table);
          return new FileStimuli(
              EventLog.read(table, columns, clock, reading.notices), table.toString());
        };
    return Sidecars.events(reading)
        .map(ofTable)
        .orElseGet(
            () -> {
              if (!columns.label().isEmpty()
                  && (Sidecars.bareEvents(reading).isEmpty()
                      || ChannelChoice.find(contents.layout().names(), columns.label()) >= 0)) {
                return inChannel(reading, contents, columns.label()).later(columns.offset());
              }
              FileStimuli own = inFile(reading, contents);
              return own.source.isEmpty()
                  ? Sidecars.bareEvents(reading)
                      .map(ofTable)
                      .orElseGet(() -> inPulses(reading, contents).later(columns.offset()))
                  : own.later(columns.offset());
            });
  }

  private FileStimuli later(double seconds) {
    return Double.isNaN(seconds)
        ? this
        : new FileStimuli(
            new Events(
                events.stimuli().stream()
                    .map(one -> new Stimulus(one.onset() + seconds, one.label()))
                    .toList(),
                events.bad(),
                events.joins()),
            source);
  }

  private static FileStimuli inFile(Reading reading, Contents contents) {
    List<Channel> channels = contents.layout().channels();
    return joined(
        reading,
        Events.of(contents.markers(), reading.remarks.durations).stimuli(),
        Triggers.used(
            reading,
            Triggers.read(
                contents,
                IntStream.range(0, channels.size())
                    .filter(
                        c ->
                            channels.get(c).type() == ChannelType.STIM
                                && !reading.remarks.markerChannels.get(c)))));
  }

  private static FileStimuli inChannel(Reading reading, Contents contents, String name) {
    int channel = ChannelChoice.find(contents.layout().names(), name);
    if (channel < 0) {
      throw reading.error(
          "has no table of events, and no channel "
              + name
              + " for --label-column (it has "
              + BadInputException.some(contents.layout().names())
              + ")");
    }
    String column = contents.layout().names().get(channel);
    if (reading.remarks.markersByColumn.containsKey(column)) {
      return new FileStimuli(
          Events.of(reading.remarks.markersByColumn.getOrDefault(column, List.of()), Map.of()),
          "the column " + column);
    }
    return joined(
        reading, List.of(), Triggers.used(reading, Triggers.read(contents, IntStream.of(channel))));
  }

  /** A file with no other stimuli may have them in a channel whose name does not say so. */
  private static FileStimuli inPulses(Reading reading, Contents contents) {
    List<Channel> channels = contents.layout().channels();
    List<Triggers> pulsing =
        Triggers.read(
                contents,
                IntStream.range(0, channels.size())
                    .filter(
                        c ->
                            OtherSignals.HOLDS_VALUES.equals(reading.remarks.leftOut.get(c))
                                || (channels.get(c).type() == ChannelType.MISC
                                    && DeviceNames.mayPulse(channels.get(c).name()))))
            .stream()
            .filter(Triggers::pulses)
            .toList();
    pulsing.forEach(
        one -> reading.notice("has pulses in " + one.name + ", which are taken for stimuli"));
    return joined(reading, List.of(), pulsing);
  }

  private static FileStimuli joined(Reading reading, List<Stimulus> markers, List<Triggers> lines) {
    return new FileStimuli(
        Events.of(
            Stream.concat(markers.stream(), Triggers.stimuli(lines).stream()).toList(), Map.of()),
        Stream.concat(
                markers.isEmpty() ? Stream.empty() : Stream.of(reading.remarks.markersFrom),
                lines.stream().map(line -> "the trigger channel " + line.name))
            .collect(Collectors.joining(" and ")));
  }

  /** Those that lie in a recording of some length. It says what is left out. */
  List<Stimulus> within(Reading reading, double duration) {
    List<Stimulus> all = events.stimuli();
    long early = all.stream().filter(one -> one.onset() < -EARLY_SECONDS).count();
    long late = all.stream().filter(one -> one.onset() > Seconds.rounded(duration)).count();
    if (early > 0) {
      reading.notice(
          "begins long after "
              + early
              + " of its "
              + all.size()
              + " stimuli, which are left out; they seem to be on another clock");
    }
    if (late > 0) {
      reading.notice(
          "ends before "
              + late
              + " of its "
              + all.size()
              + " stimuli, which are left out"
              + (late == all.size() ? "; they may be on another clock" : ""));
    }
    return all.subList((int) early, all.size() - (int) late);
  }
}
