package io.neurodrip.connectors.recordings.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.neurodrip.connectors.recordings.ChannelNames;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Frames;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.nio.ByteBuffer;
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

/** EDF, EDF+ and BDF. Slower signals are interpolated to the rate of the fastest. */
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

  private final OpenFile file;
  private final EdfHeader header;
  private final List<EdfHeader.Signal> signals;
  private final int perRecord;
  private final Layout layout;
  private final Spans spans = new Spans();

  private EdfFile(Reading reading, OpenFile file) {
    this.file = file;
    header = EdfHeader.read(file, reading.notices);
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
            perRecord / header.recordSeconds(),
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
    EdfFile edf = new EdfFile(reading, file);
    EdfAnnotations annotations = EdfAnnotations.read(file, edf.header, edf.layout.sfreq());
    for (Map.Entry<Long, Double> jump : annotations.jumps().entrySet()) {
      long sample = Math.round(jump.getValue() * edf.layout.sfreq());
      edf.spans.place(jump.getKey() * edf.perRecord, sample);
    }
    reading.remarks.durations.putAll(annotations.durations());
    reading.remarks.measured = started(file) + annotations.origin();
    for (int c = 0; c < edf.signals.size(); c++) {
      double rate = edf.signals.get(c).count() / edf.header.recordSeconds();
      if (edf.layout.channels().get(c).type() == ChannelType.EEG
          && rate < SLOWEST_EEG_HZ
          && edf.layout.sfreq() >= SLOWEST_EEG_HZ) {
        reading.remarks.leftOut.put(c, "its rate is too low for EEG");
      }
    }
    return new Contents(edf.layout, edf, edf.spans, annotations.stimuli());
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
    boolean isStatus = header.sampleSize() == 3 && signal.label().equalsIgnoreCase("Status");
    double following =
        signal.count() < perRecord && piece.continues
            ? digital(samplesOf(signal, piece.record + 1, 0, 1), 0)
            : digital(bytes, to - from - 1);
    for (int r = 0; r < piece.rows; r++) {
      long place = (long) (piece.into + r) * signal.count();
      int index = (int) (place / perRecord) - from;
      double value = digital(bytes, index);
      if (!holds && place % perRecord != 0) {
        double next = index + from + 1 < to ? digital(bytes, index + 1) : following;
        value += (next - value) * (double) (place % perRecord) / perRecord;
      }
      out[at + r * signals.size()] =
          isStatus
              ? (float) ((int) value & 0xFFFF)
              : (float) (signal.gain() * value + signal.offset());
    }
  }

  private ByteBuffer samplesOf(EdfHeader.Signal signal, long record, int from, int to) {
    return file.read(
        header.position(record) + signal.at() + (long) from * header.sampleSize(),
        (to - from) * header.sampleSize());
  }

  private int digital(ByteBuffer bytes, int index) {
    int at = index * header.sampleSize();
    return header.sampleSize() == 2
        ? bytes.getShort(at)
        : (bytes.getShort(at) & 0xFFFF) | (bytes.get(at + 2) << 16);
  }
}
