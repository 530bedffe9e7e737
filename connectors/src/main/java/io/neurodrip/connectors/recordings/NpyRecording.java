package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.numpy.NpyHeader;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A NumPy array of channels × samples, or of one channel, in SI units. */
final class NpyRecording implements Recording {
  private final OpenFile file;
  private final NpyHeader header;
  private final Layout layout;
  private final long samples;
  private long next;

  NpyRecording(OpenFile file, @Nullable Double sfreq) {
    this.file = file;
    try {
      header =
          NpyHeader.read(
              new ByteArrayInputStream(file.bytes(0, (int) Math.min(1 << 17, file.size()))),
              file.path.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    long[] shape = header.shape();
    // alphacsc keeps a recording as its only trial.
    boolean fits = shape.length == 1 || shape.length == 2 || (shape.length == 3 && shape[0] == 1);
    if (header.isText() || !fits || header.count() == 0) {
      throw file.error(
          "must hold numbers as channels × samples, but "
              + (header.isText() ? "it holds text" : "its shape is " + header.shapeText()));
    }
    samples = shape[shape.length - 1];
    long channels = header.count() / samples;
    if (channels > Layout.MAX_CHANNELS) {
      throw file.error(
          "must be channels × samples, but its shape is "
              + header.shapeText()
              + "; save its transpose");
    }
    file.read(header.offset() + header.count() * header.itemSize(), 0);
    if (sfreq == null) {
      throw file.error("does not hold its sampling rate; give it with --sfreq");
    }
    layout =
        new Layout(sfreq, IntStream.range(0, (int) channels).mapToObj(Channel::unnamed).toList());
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public long samples() {
    return samples;
  }

  @Override
  public List<Stimulus> stimuli() {
    return List.of();
  }

  @Override
  public @Nullable Block read(int most) {
    int count = (int) Math.min(most, samples - next);
    if (count == 0) {
      return null;
    }
    int channels = layout.channels().size();
    float[] values = new float[count * channels];
    if (header.fortran()) {
      copy(next * channels, values.length, values, 0, 1);
    } else {
      for (int c = 0; c < channels; c++) {
        copy(c * samples + next, count, values, c, channels);
      }
    }
    next += count;
    return new Block(next - count, Double.NaN, channels, values);
  }

  private void copy(long from, int count, float[] out, int at, int stride) {
    ByteBuffer bytes =
        file.read(header.offset() + from * header.itemSize(), count * header.itemSize())
            .order(header.order());
    for (int i = 0; i < count; i++) {
      out[at + i * stride] = (float) header.number(bytes, i);
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
