package io.neurodrip.connectors.recordings.xdf;

import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.FileUnits;
import io.neurodrip.connectors.recordings.Matrix;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spool;
import io.neurodrip.connectors.recordings.Stamps;
import io.neurodrip.connectors.recordings.StreamInfo;
import io.neurodrip.connectors.recordings.StreamValues;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apiguardian.api.API;

/** An XDF file: one of its signals, and all of its markers. */
@API(status = API.Status.INTERNAL)
public final class XdfFile {
  private static final int HEADER = 2;
  private static final int SAMPLES = 3;
  private static final int OFFSET = 4;
  private static final int MAX_STREAMS = 1000;

  private static final int MAX_MARKERS = 500_000;

  /** Markers that all lie further than this from the signal are on another clock. */
  private static final double STRANGE_SECONDS = 30;

  private static final class Track {
    final StreamInfo info;
    final XdfClock clock = new XdfClock();
    final Function<List<String>, Optional<String>> labeller;
    final List<Stimulus> markers = new ArrayList<>();
    long bytes;
    double stamp;

    Track(StreamInfo info) {
      this.info = info;
      labeller = info.labeller();
    }
  }

  private interface Visitor {
    void chunk(int tag, int stream, long from, long to) throws IOException;
  }

  private final Reading reading;
  private final OpenFile file;
  private final Map<Integer, Track> tracks = new LinkedHashMap<>();
  private int markers;
  private final Spool values;
  private final Spool stamps;

  private XdfFile(Reading reading, OpenFile file) {
    this.reading = reading;
    this.file = file;
    values = reading.spool();
    stamps = reading.spool();
  }

  public static Contents read(Reading reading, OpenFile file) {
    XdfFile xdf = new XdfFile(reading, file);
    xdf.walk(xdf::survey);
    Track signal = xdf.choose();
    int channels = reading.channels(signal.info.channels());
    Visitor reader =
        (tag, stream, from, to) -> {
          Track track = xdf.tracks.get(stream);
          if (tag == SAMPLES && track != null && (track.equals(signal) || track.info.isMarkers())) {
            xdf.samples(track, file.stream(from, to));
          }
        };
    if (!xdf.walk(reader)) {
      reading.notice("is cut short or damaged, and is read as far as it goes");
    }
    Stamps stamps = new Stamps(xdf.stamps.finish(), 1);
    Stamps.Timing timing = stamps.timing(reading, signal.info.rate(), frame -> 0);
    Layout layout = reading.layout(timing.sfreq(), signal.info.described());
    Matrix frames = Matrix.ofFloats(xdf.values.finish(), channels);
    List<Stimulus> markers = stamps.place(xdf.markers(stamps), timing);
    return FileUnits.withUnits(reading, new Contents(layout, frames, timing.spans(), markers));
  }

  /** The markers of the streams that hold any, and are on the signal's clock. */
  private List<Stimulus> markers(Stamps signal) {
    List<String> sources = new ArrayList<>();
    List<Stimulus> used = new ArrayList<>();
    for (Track track : tracks.values()) {
      String name = "the stream " + track.info.name();
      double apart =
          track.markers.stream().mapToDouble(one -> signal.distance(one.onset())).min().orElse(0);
      if ((track.info.isMeasurements() && track.bytes > 0)
          || track.markers.stream().map(Stimulus::label).anyMatch(track.info.measurementTest())) {
        reading.notice(
            "has " + name + ", which holds measurements and no markers, and is left out");
      } else if (apart > STRANGE_SECONDS) {
        reading.notice(
            "has %s on another clock: its markers lie %s s from the signal, and are left out"
                .formatted(name, Math.round(apart)));
      } else if (!track.markers.isEmpty()) {
        sources.add(name);
        used.addAll(track.markers);
      }
    }
    reading.remarks.markersFrom = String.join(" and ", sources);
    return used;
  }

  /** Returns whether the file is whole. */
  private boolean walk(Visitor visitor) {
    try {
      for (long at = 4; at < file.size(); ) {
        ByteBuffer head = file.read(at, (int) Math.min(15, file.size() - at));
        int width = head.get();
        long length =
            width == 1
                ? Byte.toUnsignedInt(head.get())
                : width == 4
                    ? Integer.toUnsignedLong(head.getInt())
                    : width == 8 ? head.getLong() : -1;
        if (length < 2 || length > Long.MAX_VALUE / 2) {
          return false;
        }
        long end = at + 1 + width + length;
        if (length >= 6) {
          visitor.chunk(head.getShort(), head.getInt(), at + 7 + width, end);
        }
        at = end;
        if (at > file.size()) {
          return false;
        }
      }
      return true;
    } catch (IOException | BufferUnderflowException e) {
      return false;
    }
  }

  private void survey(int tag, int stream, long from, long to) {
    Track track = tracks.get(stream);
    if (tag == HEADER
        && track == null
        && tracks.size() < MAX_STREAMS
        && to - from <= StreamInfo.MAX_BYTES
        && to <= file.size()) {
      byte[] xml = file.bytes(from, (int) (to - from));
      tracks.put(stream, new Track(new StreamInfo(xml, reading.path.toString())));
    } else if (tag == SAMPLES && track != null) {
      track.bytes += Math.max(0, to - from - 5);
    } else if (tag == OFFSET && track != null && from + 16 <= file.size()) {
      ByteBuffer offset = file.read(from, 16);
      track.clock.add(offset.getDouble(), offset.getDouble());
    }
  }

  private Track choose() {
    List<Track> signals =
        tracks.values().stream().filter(track -> track.info.isSignal() && track.bytes > 0).toList();
    String names =
        BadInputException.some(signals.stream().map(track -> track.info.name()).toList());
    String wanted = reading.hints.stream();
    if (signals.isEmpty()) {
      throw reading.error("holds no numeric stream with a regular rate and samples");
    }
    Comparator<Track> brainFirst = Comparator.comparing(track -> track.info.isBrain());
    Track chosen =
        signals.stream()
            .filter(track -> wanted.isEmpty() || track.info.name().equalsIgnoreCase(wanted))
            .max(brainFirst.thenComparingLong(track -> track.bytes))
            .orElseThrow(
                () -> reading.error("has no signal named " + wanted + " (it has " + names + ")"));
    if (wanted.isEmpty() && signals.size() > 1) {
      reading.notice(
          "has the signals %s; %s is read, unless --stream names another"
              .formatted(names, chosen.info.name()));
    }
    return chosen;
  }

  private void samples(Track track, InputStream in) throws IOException {
    Encoding encoding = track.info.encoding();
    for (long left = StreamValues.count(in, ByteOrder.LITTLE_ENDIAN); left > 0; left--) {
      int stampSize = StreamValues.bytes(in, 1, ByteOrder.LITTLE_ENDIAN).get();
      track.stamp =
          stampSize == Double.BYTES
              ? StreamValues.bytes(in, Double.BYTES, ByteOrder.LITTLE_ENDIAN).getDouble()
              : track.stamp + (track.info.rate() > 0 ? 1 / track.info.rate() : 0);
      if ((stampSize != 0 && stampSize != Double.BYTES)
          || !(Math.abs(track.stamp) < 1e13)
          || markers > MAX_MARKERS) {
        throw new IOException("a sample is damaged");
      }
      double time = track.clock.corrected(track.stamp);
      if (encoding == null || track.info.isMarkers()) {
        List<String> texts = StreamValues.texts(in, track.info, ByteOrder.LITTLE_ENDIAN);
        Optional<String> label = track.labeller.apply(texts);
        label.ifPresent(one -> track.markers.add(new Stimulus(time, one)));
        markers += label.isPresent() ? 1 : 0;
      } else {
        Arrays.stream(
                StreamValues.numbers(in, encoding, track.info.channels(), ByteOrder.LITTLE_ENDIAN))
            .forEach(values::addFloat);
        stamps.addDouble(time);
      }
    }
  }
}
