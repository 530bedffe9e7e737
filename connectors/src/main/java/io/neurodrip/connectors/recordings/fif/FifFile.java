package io.neurodrip.connectors.recordings.fif;

import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Frames;
import io.neurodrip.connectors.recordings.Matrix;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * A FIF file of raw data or of epochs, with the files that continue it. Time counts from its first
 * sample.
 */
@API(status = API.Status.INTERNAL)
public final class FifFile implements Frames {
  /** Its first bytes. */
  public static final String SIGNATURE = "\0\0\0d\0\0\0\u001f";

  static final int DATA_BUFFER = 300;

  static final int INFO_BLOCK = 101;
  private static final Set<Integer> RAW_BLOCKS = Set.of(102, 112, 119);
  private static final int NAMES_BLOCK = 113;
  private static final int REFERENCE_BLOCK = 118;
  private static final int BAD_BLOCK = 359;

  private static final int REFERENCE_ROLE = 115;
  private static final int REFERENCE_NUMBER = 117;
  private static final int REFERENCE_NAME = 118;
  private static final int DATE = 204;
  private static final int SFREQ = 201;
  private static final int CHANNEL = 203;

  private static final int FIRST_SAMPLE = 208;
  private static final int TRANSFORM = 222;
  private static final int LONG_NAME = 258;
  private static final int SKIP_BUFFERS = 301;
  private static final int SKIP_SAMPLES = 303;
  private static final int NAME_LIST = 3507;

  private static final int NEXT_FILE = 2;

  private final FifChannels channels = new FifChannels();
  private final FifProjectors projectors = new FifProjectors();
  private final Spans spans = new Spans();
  private final FifEvents events = new FifEvents();
  private final FifEpochs epochs = new FifEpochs();

  /** The buffers of samples, by their first frame. */
  private final NavigableMap<Long, FifTags.Tag> buffers = new TreeMap<>();

  private double[] gains = {};
  private double sfreq = Double.NaN;

  private double measured = Double.NaN;
  private long nextNumber = -1;

  private long count;
  private double firstSample;
  private double skippedBuffers;
  private double skippedSamples;
  private boolean namesNext;
  private String next = "";

  public static Contents read(Reading reading, OpenFile first) {
    FifFile fif = new FifFile();
    Set<Path> seen = new HashSet<>(Set.of(reading.path));
    Consumer<FifTags.Tag> describe = fif::describe;
    boolean whole = FifTags.walk(first, describe.andThen(fif::extend));
    while (!fif.next.isEmpty() || fif.nextNumber >= 0) {
      fif.next = fif.next.isEmpty() ? numbered(reading.path, fif.nextNumber) : fif.next;
      fif.nextNumber = -1;
      Optional<Path> part = reading.beside(fif.next).filter(seen::add);
      if (part.isEmpty()) {
        reading.notice("goes on in " + fif.next + ", which is missing");
      }
      fif.next = "";
      whole &= part.isEmpty() || FifTags.walk(reading.open(part.get()), fif::extend);
    }
    if (fif.count == 0 && (fif.epochs.isEmpty() || !whole)) {
      throw reading.error(
          !whole
              ? "is cut off before its samples"
              : Double.isNaN(fif.sfreq) && !fif.events.isEmpty()
                  ? "holds events and no signal; give it with --events, beside its recording"
                  : "holds no raw data and no epochs; averages cannot be streamed");
    }
    if (!whole) {
      reading.notice("is cut short: it holds " + fif.count + " samples");
    }
    Layout bare = reading.layout(fif.sfreq, fif.channels.channels());
    List<Geometry.Sensor> sensors = fif.channels.sensors(bare.names());
    Geometry geometry = fif.channels.geometry.with(sensors, fif.projectors.byName(bare.channels()));
    Layout layout = new Layout(bare.sfreq(), bare.channels(), geometry);
    reading.remarks.statesTypes = true;
    reading.remarks.projector = fif.projectors.on(layout.channels());
    if (fif.count == 0) {
      return fif.epochs.contents(reading, layout, fif.channels.calibrations(), fif.events);
    }
    reading.remarks.measured = fif.measured;
    reading.remarks.firstSeconds = fif.firstSample / fif.sfreq;
    List<Stimulus> markers =
        fif.events.annotations(reading.remarks.firstSeconds, reading.remarks.durations);
    // What the recorder skipped is a gap already.
    markers.removeIf(
        marker ->
            marker.label().equals("BAD_ACQ_SKIP") && fif.spans.endOf(0, fif.count) < fif.count);
    return new Contents(layout, fif, fif.spans, markers);
  }

  /** The name of a part that is told only by its number, as raw-1.fif follows raw.fif. */
  private static String numbered(Path first, long number) {
    return String.valueOf(first.getFileName())
        .replaceFirst(
            number == 1 ? "(?i)(\\.fif(\\.gz)?)?$" : "(?i)(?:-\\d{1,2})?(\\.fif(\\.gz)?)?$",
            "-" + number + "$1");
  }

  private void describe(FifTags.Tag tag) {
    int block = tag.block();
    int kind = tag.kind();
    if (block == INFO_BLOCK && kind == SFREQ) {
      sfreq = tag.number();
    } else if (block == INFO_BLOCK && kind == CHANNEL && buffers.isEmpty()) {
      channels.add(tag);
    } else if (block == INFO_BLOCK && kind == TRANSFORM) {
      channels.geometry.addTransform(tag);
    } else if (block == FifGeometry.POINTS_BLOCK) {
      channels.geometry.addPoint(tag);
    } else if (block == FifCompensation.GRADE_BLOCK || block == FifCompensation.MATRIX_BLOCK) {
      channels.geometry.compensation.add(tag);
    } else if (block == NAMES_BLOCK && kind == LONG_NAME) {
      channels.longNames.add(tag.text());
    } else if (block == BAD_BLOCK && kind == NAME_LIST) {
      channels.bad.addAll(tag.names());

    } else if (block == FifProjectors.ITEM_BLOCK) {
      projectors.add(tag);
    } else if (block == INFO_BLOCK && kind == DATE && tag.size() == 8) {
      ByteBuffer date = tag.data(8);
      measured = date.getInt() + date.getInt() / 1e6;

    } else if (RAW_BLOCKS.contains(block) && kind == FIRST_SAMPLE) {
      firstSample = tag.number();
    }
  }

  private void extend(FifTags.Tag tag) {
    events.add(tag);
    epochs.add(tag);
    boolean raw = RAW_BLOCKS.contains(tag.block());
    if (tag.block() == REFERENCE_BLOCK && tag.kind() == REFERENCE_ROLE) {
      namesNext = tag.number() == NEXT_FILE;
    } else if (tag.block() == REFERENCE_BLOCK && tag.kind() == REFERENCE_NAME && namesNext) {
      next = tag.text();
    } else if (tag.block() == REFERENCE_BLOCK && tag.kind() == REFERENCE_NUMBER && namesNext) {
      nextNumber = (long) tag.number();
    } else if (raw && tag.kind() == SKIP_BUFFERS) {
      skippedBuffers += tag.number();
    } else if (raw && tag.kind() == SKIP_SAMPLES) {
      skippedSamples += tag.number();
    } else if (raw && tag.kind() == DATA_BUFFER) {
      addBuffer(tag);
    }
  }

  private void addBuffer(FifTags.Tag tag) {
    gains = buffers.isEmpty() ? channels.gains() : gains;
    int frameSize = gains.length * tag.encoding().size;
    if (frameSize == 0
        || (tag.size() % frameSize != 0 && tag.position() + tag.size() < tag.file().size())) {
      throw tag.file().error("is damaged: its data does not fit its " + gains.length + " channels");
    }
    int frames = tag.size() / frameSize;
    long skipped = (long) Math.min(1e13, skippedBuffers * frames + skippedSamples);
    skippedBuffers = 0;
    skippedSamples = 0;
    if (count == 0) {
      firstSample += (double) skipped;
    } else {
      spans.place(count, spans.sampleOf(count) + skipped);
    }
    buffers.put(count, tag);
    count += frames;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public float[] read(long from, int length) {
    float[] values = new float[length * gains.length];
    for (long at = from; at < from + length; ) {
      Map.Entry<Long, FifTags.Tag> buffer = Objects.requireNonNull(buffers.floorEntry(at));
      long end = Math.min(from + length, Objects.requireNonNullElse(buffers.higherKey(at), count));
      FifTags.Tag tag = buffer.getValue();
      float[] part =
          new Matrix(
                  tag.file(), tag.position(), tag.encoding(), ByteOrder.BIG_ENDIAN, false, 0, gains)
              .read(at - buffer.getKey(), (int) (end - at));
      System.arraycopy(part, 0, values, (int) (at - from) * gains.length, part.length);
      at = end;
    }
    return values;
  }
}
