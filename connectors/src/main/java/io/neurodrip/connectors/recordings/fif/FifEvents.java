package io.neurodrip.connectors.recordings.fif;

import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.tables.Events;
import io.neurodrip.connectors.tables.Numerals;
import io.neurodrip.connectors.tables.RecordingClock;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** MNE's annotations and events, in a file of their own or in that of a recording or of epochs. */
@API(status = API.Status.INTERNAL)
public final class FifEvents {
  private static final int EVENTS_BLOCK = 361;
  private static final int ANNOTATIONS_BLOCK = 3810;
  private static final int DATE = 204;
  private static final int COMMENT = 206;
  private static final int EVENT_LIST = 3561;
  private static final int ONSETS = 3568;
  private static final int ENDS = 3569;

  private double[] onsets = {};
  private double[] ends = {};
  private List<String> descriptions = List.of();

  /** What the annotations count from, in seconds since 1970; NaN if they do not say. */
  private double origin = Double.NaN;

  /** Three numbers for each event: its sample, the code before it, and its own. */
  private double[] events = {};

  private final Map<String, String> namesByCode = new HashMap<>();

  FifEvents() {}

  /**
   * Those of an {@code -annot.fif} or an {@code -eve.fif}, on a recording's clock; empty for a file
   * that holds more than these.
   */
  public static Optional<Events> read(
      Path path, RecordingClock clock, double offset, Consumer<String> notices) {
    try (Reading reading = new Reading(path, new Recordings.Hints(null, "", false), notices)) {
      OpenFile file = reading.open(path);
      FifEvents fif = new FifEvents();
      boolean[] isRecording = {!file.start().startsWith(FifFile.SIGNATURE)};
      boolean whole =
          isRecording[0]
              || FifTags.walk(
                  file,
                  tag -> {
                    isRecording[0] |= tag.block() == FifFile.INFO_BLOCK;
                    fif.add(tag);
                  });
      if (isRecording[0]) {
        return Optional.empty();
      }
      if (!whole) {
        throw reading.error("is cut short");
      }
      double shift = Double.isNaN(offset) ? 0 : offset;
      double first = Double.isNaN(clock.firstSeconds()) ? 0 : clock.firstSeconds();
      if (fif.events.length > 0 && Double.isNaN(clock.sfreq())) {
        throw reading.error(
            "counts its events in samples, so it needs the sampling rate; give it with --sfreq");
      }
      if (Double.isNaN(clock.firstSeconds())
          && Double.isNaN(offset)
          && (fif.events.length > 0 || !Double.isNaN(fif.origin))) {
        reading.notice(
            "counts from the start of the measurement; if the recording begins later, give --onset-offset");
      }
      // As in MNE, annotations with no origin count from the first sample.
      double lead =
          Double.isNaN(fif.origin)
              ? 0
              : first + (Double.isNaN(clock.measured()) ? 0 : clock.measured() - fif.origin);
      Map<Stimulus, Double> durations = new HashMap<>();
      List<Stimulus> markers = fif.annotations(lead - shift, durations);
      IntStream.range(0, fif.count())
          .forEach(
              i ->
                  markers.add(
                      new Stimulus(
                          fif.events[3 * i] / clock.sfreq() - first + shift, fif.label(i))));
      return Optional.of(Events.of(markers, durations));
    }
  }

  /** Takes any tag. */
  void add(FifTags.Tag tag) {
    if (tag.block() == ANNOTATIONS_BLOCK) {
      switch (tag.kind()) {
        case ONSETS -> onsets = tag.numbers();
        case ENDS -> ends = tag.numbers();
        case COMMENT -> descriptions = tag.names();
        case DATE ->
            origin = tag.number() + (tag.numbers().length > 1 ? tag.numbers()[1] / 1e6 : 0);
        default -> {}
      }
    } else if (tag.block() == EVENTS_BLOCK && tag.kind() == EVENT_LIST) {
      events = DoubleStream.concat(Arrays.stream(events), Arrays.stream(tag.numbers())).toArray();
    } else if (tag.block() == EVENTS_BLOCK && tag.kind() == COMMENT) {
      for (String pair : tag.text().split(";", -1)) {
        namesByCode.put(
            pair.substring(pair.lastIndexOf(':') + 1),
            pair.substring(0, Math.max(0, pair.lastIndexOf(':'))));
      }
    }
  }

  boolean isEmpty() {
    return onsets.length + events.length == 0;
  }

  /** The events. */
  int count() {
    return events.length / 3;
  }

  /** An event's name, or else its code. */
  String label(int event) {
    String code = Numerals.label(events[3 * event + 2]);
    return namesByCode.getOrDefault(code, code);
  }

  /**
   * The annotations, each so many seconds earlier. Their lengths are put into {@code durations}.
   */
  List<Stimulus> annotations(double earlier, Map<Stimulus, Double> durations) {
    List<Stimulus> markers = new ArrayList<>();
    for (int i = 0; i < Math.min(onsets.length, descriptions.size()); i++) {
      Stimulus marker = new Stimulus(onsets[i] - earlier, descriptions.get(i));
      markers.add(marker);
      durations.merge(marker, i < ends.length ? ends[i] - onsets[i] : 0, Math::max);
    }
    return markers;
  }
}
