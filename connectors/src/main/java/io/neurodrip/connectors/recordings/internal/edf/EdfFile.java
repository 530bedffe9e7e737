package io.neurodrip.connectors.recordings.internal.edf;

import io.neurodrip.connectors.recordings.internal.ChannelNames;
import io.neurodrip.connectors.recordings.internal.Contents;
import io.neurodrip.connectors.recordings.internal.Frames;
import io.neurodrip.connectors.recordings.internal.OpenFile;
import io.neurodrip.connectors.recordings.internal.Reading;
import io.neurodrip.connectors.recordings.internal.Spans;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.nio.ByteBuffer;
import java.util.List;

/** EDF, EDF+ and BDF. Slower signals are interpolated to the rate of the fastest. */
public final class EdfFile implements Frames {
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

  public static Contents read(Reading reading, OpenFile file) {
    EdfFile edf = new EdfFile(reading, file);
    EdfAnnotations annotations = EdfAnnotations.read(file, edf.header, edf.layout.sfreq());
    annotations
        .jumps()
        .forEach(
            (record, time) ->
                edf.spans.place(record * edf.perRecord, Math.round(time * edf.layout.sfreq())));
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
    int to =
        (int)
            Math.min(
                signal.count(), (piece.into + piece.rows - 1L) * signal.count() / perRecord + 2);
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
        value +=
            ((index + from + 1 < to ? digital(bytes, index + 1) : following) - value)
                * (double) (place % perRecord)
                / perRecord;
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
