package io.neurodrip.connectors.recordings.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.neurodrip.connectors.recordings.ChannelNames;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.FileUnits;
import io.neurodrip.connectors.recordings.Frames;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apiguardian.api.API;

/** EDF, EDF+, BDF and GDF. Slower signals are interpolated to the rate of the fastest. */
@API(status = API.Status.INTERNAL)
public final class EdfFile implements Frames {
  private static final DateTimeFormatter STARTED =
      new DateTimeFormatterBuilder()
          .appendPattern("dd.MM.")
          .appendValueReduced(ChronoField.YEAR, 2, 2, 1985)
          .appendPattern("HH.mm.ss")
          .toFormatter(Locale.ROOT);

  /** No EEG is recorded more slowly, if anything in its file is faster. */
  private static final double SLOWEST_EEG_HZ = 40;

  /** GDF often has a record per sample, so records under a 16th of this are read together. */
  private static final int AHEAD_BYTES = 1 << 16;

  private final OpenFile file;
  private final EdfHeader header;
  private final List<EdfHeader.Signal> signals;
  private final int perRecord;
  private final Layout layout;
  private final Spans spans = new Spans();

  /** Some short records that were read at once, and the first of them. */
  private ByteBuffer ahead = ByteBuffer.allocate(0);

  private long firstAhead;

  private EdfFile(Reading reading, OpenFile file, EdfHeader header) {
    this.file = file;
    this.header = header;
    signals =
        header.signals().stream()
            .filter(signal -> !signal.isAnnotations() && signal.count() > 0)
            .toList();
    if (signals.isEmpty()) {
      throw file.error("holds annotations but no signal; name the recording that they belong to");
    }
    perRecord = signals.stream().mapToInt(EdfHeader.Signal::count).max().orElseThrow();
    layout =
        reading.layout(
            header.rate(perRecord),
            signals.stream()
                .map(signal -> ChannelNames.describe(signal.label(), signal.unit()))
                .map(channel -> channel.type() == ChannelType.STIM ? channel.withUnit("") : channel)
                .toList());
  }

  /**
   * Emotiv writes a date where the version should be, but the size of the header fits its signals.
   */
  public static boolean hasHeader(OpenFile file) {
    String fields = file.size() < 256 ? "" : ISO_8859_1.decode(file.read(184, 72)).toString();
    return fields.matches("(?s)\\d{3,7} +.{60}\\d[\\d ]{3}")
        && fields.substring(0, 8).strip().matches("\\d+")
        && fields.substring(68).strip().matches("\\d+")
        && Integer.parseInt(fields.substring(0, 8).strip())
            == 256 * (1 + Integer.parseInt(fields.substring(68).strip()));
  }

  /** Its start date and time, in seconds since 1970; NaN if they are none. */
  private static double started(OpenFile file) {
    try {
      return (double)
          LocalDateTime.parse(ISO_8859_1.decode(file.read(168, 16)), STARTED)
              .toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      return Double.NaN;
    }
  }

  public static Contents read(Reading reading, OpenFile file) {
    EdfFile edf = new EdfFile(reading, file, EdfHeader.read(file, reading.notices));
    EdfAnnotations annotations = EdfAnnotations.read(file, edf.header, edf.layout.sfreq());
    for (Map.Entry<Long, Double> jump : annotations.jumps().entrySet()) {
      long sample = Math.round(jump.getValue() * edf.layout.sfreq());
      edf.spans.place(jump.getKey() * edf.perRecord, sample);
    }
    reading.remarks.durations.putAll(annotations.durations());
    reading.remarks.measured = started(file) + annotations.origin();
    return edf.contents(reading, annotations.stimuli());
  }

  public static Contents readGdf(Reading reading, OpenFile file) {
    Gdf gdf = new Gdf(file);
    EdfFile edf = new EdfFile(reading, file, gdf.header(reading));
    return FileUnits.withUnits(
        reading, edf.contents(reading, gdf.events(reading, edf.header, edf.layout.sfreq())));
  }

  private Contents contents(Reading reading, List<Stimulus> markers) {
    for (int c = 0; c < signals.size(); c++) {
      if (layout.channels().get(c).type() == ChannelType.EEG
          && header.rate(signals.get(c).count()) < SLOWEST_EEG_HZ
          && layout.sfreq() >= SLOWEST_EEG_HZ) {
        reading.remarks.leftOut.put(c, "its rate is too low for EEG");
      }
    }
    return new Contents(layout, this, spans, markers);
  }

  @Override
  public long count() {
    return header.records() * perRecord;
  }

  @Override
  public float[] read(long from, int length) {
    long stop = spans.endOf(from, count()) / perRecord;
    float[] values = new float[length * signals.size()];
    for (int done = 0; done < length; ) {
      long record = (from + done) / perRecord;
      int into = (int) ((from + done) % perRecord);
      int rows = Math.min(length - done, perRecord - into);
      for (int c = 0; c < signals.size(); c++) {
        decode(
            c, new Piece(record, into, rows, record + 1 < stop), values, done * signals.size() + c);
      }
      done += rows;
    }
    return values;
  }

  /** Some frames of one record, which the next may continue. */
  private record Piece(long record, int into, int rows, boolean continues) {}

  private void decode(int channel, Piece piece, float[] out, int at) {
    EdfHeader.Signal signal = signals.get(channel);
    int from = (int) ((long) piece.into * signal.count() / perRecord);
    long last = (piece.into + piece.rows - 1L) * signal.count() / perRecord;
    int to = (int) Math.min(signal.count(), last + 2);
    ByteBuffer bytes = samplesOf(signal, piece.record, from, to);
    boolean holds = layout.channels().get(channel).type() == ChannelType.STIM;
    // The upper bits of BioSemi's Status tell the amplifier's state.
    boolean isStatus =
        signal.encoding() == Encoding.INT24 && signal.label().equalsIgnoreCase("Status");
    double following =
        signal.count() < perRecord && piece.continues
            ? digital(signal, samplesOf(signal, piece.record + 1, 0, 1), 0)
            : digital(signal, bytes, to - from - 1);
    for (int r = 0; r < piece.rows; r++) {
      long place = (long) (piece.into + r) * signal.count();
      int index = (int) (place / perRecord) - from;
      double value = digital(signal, bytes, index);
      if (!holds && place % perRecord != 0) {
        double next = index + from + 1 < to ? digital(signal, bytes, index + 1) : following;
        value += (next - value) * (double) (place % perRecord) / perRecord;
      }
      out[at + r * signals.size()] =
          isStatus
              ? (float) ((int) value & 0xFFFF)
              : (float) (signal.gain() * value + signal.offset());
    }
  }

  private ByteBuffer samplesOf(EdfHeader.Signal signal, long record, int from, int to) {
    int at = signal.at() + from * signal.encoding().size;
    int length = (to - from) * signal.encoding().size;
    int size = header.recordSize();
    if (size > AHEAD_BYTES / 16) {
      return file.read(header.position(record) + at, length);
    }
    if (record < firstAhead || (record + 1 - firstAhead) * size > ahead.limit()) {
      firstAhead = Math.max(0, record - 1);
      ahead =
          file.read(
              header.position(firstAhead),
              (int) Math.min(AHEAD_BYTES / size, header.records() - firstAhead) * size);
    }
    return ahead
        .slice((int) (record - firstAhead) * size + at, length)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private static double digital(EdfHeader.Signal signal, ByteBuffer bytes, int index) {
    return signal.encoding().get(bytes, index * signal.encoding().size);
  }
}
