package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** EDF, EDF+ and BDF. Slower signals are interpolated to the rate of the fastest. */
final class EdfRecording implements Recording {
  private final OpenFile file;
  private final EdfHeader header;
  private final List<EdfHeader.Signal> signals;
  private final int perRecord;
  private final Layout layout;
  private final EdfAnnotations annotations;
  private long record;
  private int intoRecord;

  EdfRecording(OpenFile file, Consumer<String> notices) {
    this.file = file;
    header = EdfHeader.read(file, notices);
    signals =
        header.signals().stream()
            .filter(signal -> !signal.isAnnotations() && signal.count() > 0)
            .toList();
    if (signals.isEmpty()) {
      throw file.error("holds annotations but no signal; name the recording that they belong to");
    }
    perRecord = signals.stream().mapToInt(EdfHeader.Signal::count).max().orElseThrow();
    double sfreq = perRecord / header.recordSeconds();
    Layout.checkRate("the sampling rate of " + file.path, sfreq);
    layout =
        new Layout(
            sfreq,
            ChannelNames.distinct(
                signals.stream()
                    .map(signal -> ChannelNames.describe(signal.label(), signal.unit()))
                    .toList()));
    annotations = EdfAnnotations.read(file, header, sfreq);
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public long samples() {
    return firstSample(header.records());
  }

  @Override
  public List<Stimulus> stimuli() {
    return annotations.stimuli();
  }

  private long firstSample(long ofRecord) {
    Map.Entry<Long, Double> jump = Objects.requireNonNull(annotations.jumps().floorEntry(ofRecord));
    return Math.round(jump.getValue() * layout.sfreq()) + (ofRecord - jump.getKey()) * perRecord;
  }

  @Override
  public @Nullable Block read(int most) {
    long stop = Objects.requireNonNullElse(annotations.jumps().higherKey(record), header.records());
    int count = (int) Math.min(most, (stop - record) * perRecord - intoRecord);
    if (count == 0) {
      return null;
    }
    long first = firstSample(record) + intoRecord;
    float[] values = new float[count * signals.size()];
    for (int done = 0; done < count; ) {
      int rows = Math.min(count - done, perRecord - intoRecord);
      for (int c = 0; c < signals.size(); c++) {
        decode(c, rows, record + 1 < stop, values, done * signals.size() + c);
      }
      done += rows;
      intoRecord = (intoRecord + rows) % perRecord;
      record += intoRecord == 0 ? 1 : 0;
    }
    return new Block(first, Double.NaN, signals.size(), values);
  }

  private void decode(int channel, int rows, boolean continues, float[] out, int at) {
    EdfHeader.Signal signal = signals.get(channel);
    int from = (int) ((long) intoRecord * signal.count() / perRecord);
    int to =
        (int) Math.min(signal.count(), (intoRecord + rows - 1L) * signal.count() / perRecord + 2);
    ByteBuffer bytes = samplesOf(signal, record, from, to);
    boolean holds = layout.channels().get(channel).type() == ChannelType.STIM;
    double following =
        signal.count() < perRecord && continues
            ? digital(samplesOf(signal, record + 1, 0, 1), 0)
            : digital(bytes, to - from - 1);
    for (int r = 0; r < rows; r++) {
      long place = (long) (intoRecord + r) * signal.count();
      int index = (int) (place / perRecord) - from;
      double value = digital(bytes, index);
      if (!holds && place % perRecord != 0) {
        value +=
            ((index + from + 1 < to ? digital(bytes, index + 1) : following) - value)
                * (double) (place % perRecord)
                / perRecord;
      }
      out[at + r * signals.size()] = (float) (signal.gain() * value + signal.offset());
    }
  }

  private ByteBuffer samplesOf(EdfHeader.Signal signal, long ofRecord, int from, int to) {
    return file.read(
        header.position(ofRecord) + signal.at() + (long) from * header.sampleSize(),
        (to - from) * header.sampleSize());
  }

  private int digital(ByteBuffer bytes, int index) {
    int at = index * header.sampleSize();
    return header.sampleSize() == 2
        ? bytes.getShort(at)
        : (bytes.getShort(at) & 0xFFFF) | (bytes.get(at + 2) << 16);
  }

  @Override
  public void close() {
    file.close();
  }
}
